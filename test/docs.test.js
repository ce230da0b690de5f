// Runs the examples of the README and the manual as they are written.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, it } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (name) => readFileSync(join(root, name), "utf8");
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true }).flatMap((name) =>
    name.endsWith(".md") ? `docs/${name}` : [],
  ),
];

const project = mkdtempSync(join(tmpdir(), "hulltour-docs-"));
mkdirSync(join(project, "node_modules"));
symlinkSync(root, join(project, "node_modules/hulltour"), "junction");
cpSync(join(root, "examples"), join(project, "examples"), { recursive: true });
afterAll(() => rmSync(project, { recursive: true }));

const node = (args) => execFileSync(process.execPath, args, { cwd: project, encoding: "utf8", env: { NO_COLOR: "1" } });

const scripts = pages.flatMap((page) =>
  [...read(page).matchAll(/```js\n([^`]*)```(?:\s*```text\n([^`]*)```)?/g)].map(([, code, output = ""]) => ({
    page,
    code,
    output,
  })),
);

it.each(scripts)("the script in $page prints what the page shows", ({ code, output }) => {
  expect(node(["--input-type=module", "-e", code])).toBe(output);
});

const commands = [...read("README.md").matchAll(/npx hulltour ((?:solve|inspect) .*)/g)].map(([, line]) => line);

it.each(commands)("hulltour %s", (line) => {
  const args = line.split(" ");
  const output = node([join(root, JSON.parse(read("package.json")).bin.hulltour), ...args]);
  expect(output).toMatch(args[0] === "solve" ? /proved optimal/ : /subsets/);
  for (const file of args.filter((_, i) => args[i - 1] === "--out")) expect(existsSync(join(project, file))).toBe(true);
});

it("links only to files that exist", () => {
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/(?:\]\(|src=")([\w./-]+)[)"#]/g)].map(([, target]) => join(dirname(page), target)),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((target) => !existsSync(join(root, target)))).toEqual([]);
});
