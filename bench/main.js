// npm run bench -- [--write] [section …]
// Prints each section as Markdown. With --write, it also replaces that section's figures and plot in docs/.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { CONCORDE, LINKERN } from "./solvers.js";

/** Every export of a file in sections/ is a section. */
const SECTIONS = {};
for (const name of readdirSync(new URL("sections", import.meta.url)))
  Object.assign(SECTIONS, await import(`./sections/${name}`));
const pages = ["benchmarks", "benchmarks-more"].map((name) => new URL(`../docs/reference/${name}.md`, import.meta.url));

const { values, positionals } = parseArgs({ options: { write: { type: "boolean" } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown}". The sections are ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
if (!CONCORDE) console.log("Concorde is not run: CONCORDE does not name its binary.");
if (!LINKERN) console.log("linkern is not run: LINKERN does not name its binary.");

for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  console.log(`\n## ${name}\n`);
  const figures = await SECTIONS[name](
    (svg) => values.write && writeFileSync(new URL(`bench-${name}.svg`, pages[0]), svg),
  );
  console.log(figures);
  if (values.write) {
    const block = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`);
    const filled = (_, open, close) => `${open}\n${figures}\n${close}`;
    for (const page of pages) writeFileSync(page, readFileSync(page, "utf8").replace(block, filled));
  }
}

if (values.write) {
  const biome = fileURLToPath(import.meta.resolve("@biomejs/biome/bin/biome"));
  execFileSync(process.execPath, [biome, "format", "--write", ...pages.map((page) => fileURLToPath(page))]);
}
