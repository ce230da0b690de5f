// The promise to users: every export and every flag of each release is still there. A new release adds its own to the
// fixture, and nothing is ever taken out of it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { inProject, manifest, workspace } from "./cli/run.js";

const { run } = workspace();
const RELEASES = JSON.parse(readFileSync(inProject("test/fixtures/released.json"), "utf8"));
const missing = (released, present) => released.split(" ").filter((name) => name && !present.includes(name));

/** The files that an entry of package.json leads to, under any condition. */
const filesOf = (target) => (typeof target === "string" ? [target] : Object.values(target).flatMap(filesOf));

async function namesIn(file) {
  const path = inProject(file);
  if (file.endsWith(".d.ts")) return readFileSync(path, "utf8").match(/(?<=^export [^;(=]*)\w+/gm);
  return Object.keys(file.endsWith(".cjs") ? createRequire(path)(path) : await import(pathToFileURL(path).href));
}

/** `--flag` takes no value, `--flag=` takes any, and `--flag=word` takes that one. */
function offers(help, usage) {
  const [flag, word] = usage.split("=");
  const entry = help.split(/\n(?= {2}-|\n)/).find((text) => new RegExp(`^ {2}(-\\w, )?${flag}[, ]`).test(text)) ?? "";
  const takesValue = /^ {2}(-\w, )?\S+ </.test(entry);
  return entry && takesValue === (word !== undefined) && (!entry.includes("(choices:") || entry.includes(`"${word}"`));
}

describe.each(Object.entries(RELEASES))("the release %s", (_, { entries, commands }) => {
  it.each(Object.entries(entries))("still has every export of %s", async (entry, { values, types }) => {
    for (const file of new Set(filesOf(manifest.exports[entry])))
      expect(missing(file.endsWith(".d.ts") ? `${values} ${types}` : values, await namesIn(file)), file).toEqual([]);
  });

  it.each(Object.entries(commands))("still has every flag of %s", async (name, flags) => {
    const { stdout } = await run(...(name === "hulltour" ? [] : [name]), "--help");
    expect(stdout).toContain(`Usage: hulltour ${name === "hulltour" ? "" : name}`);
    expect(flags.split(" ").filter((usage) => !offers(stdout, usage))).toEqual([]);
  });
});
