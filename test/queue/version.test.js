import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { sourceVersion } from "../../scripts/version.js";

const SOURCE = {
  "package.json": '{ "version": "1.2.3", "devDependencies": { "assemblyscript": "1" } }',
  "kernel/simplex/index.ts": "kernel\n",
  "scripts/kernels.js": "flags\n",
  "src/formats/json.ts": "parser\n",
  "src/model/a.ts": "one\n",
  "src/model/b.ts": "two\n",
};

/** Of the source with these changes, in which `null` removes a file. */
function versionWith(changes) {
  const root = mkdtempSync(join(tmpdir(), "hulltour-"));
  for (const [path, text] of Object.entries({ ...SOURCE, ...changes })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (text !== null) writeFileSync(join(root, path), text);
  }
  const version = sourceVersion(root);
  rmSync(root, { recursive: true });
  return version;
}

it.each([
  ["a kernel", { "kernel/simplex/index.ts": "another\n" }],
  ["how kernels are compiled", { "scripts/kernels.js": "another\n" }],
  ["the compiler", { "package.json": SOURCE["package.json"].replace('"1"', '"2"') }],
  ["the parser of a batch's lines", { "src/formats/json.ts": "another\n" }],
  ["a file's name", { "kernel/simplex/index.ts": null, "kernel/subsets/index.ts": "kernel\n" }],
  ["the file in which a line stands", { "src/model/a.ts": "", "src/model/b.ts": "one\ntwo\n" }],
])("the version changes with %s", (_, changes) => {
  expect(versionWith(changes)).not.toBe(versionWith({}));
});

it("the version does not change with line endings, an editor's files or the docs", () => {
  const changes = { "src/model/a.ts": "one\r\n", "src/model/a.ts~": "old", "docs/guide.md": "new" };
  expect(versionWith(changes)).toBe(versionWith({}));
});

it("the build stamps a version on the bundle", () => {
  const folder = new URL("../../dist/cjs/", import.meta.url);
  const chunks = readdirSync(folder).filter((name) => name.endsWith(".cjs"));
  const text = chunks.map((name) => readFileSync(new URL(name, folder), "utf8")).join();
  expect([/\d\+[\da-f]{12}\b/.test(text), text.includes("unbuilt")]).toEqual([true, false]);
});
