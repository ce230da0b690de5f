import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const codes = [...read("src/model/codes.ts").matchAll(/"([a-z-]+)"/g)].map(([, code]) => code);

it("the manual lists every code, and no other", () => {
  const [, tables] = read("docs/reference/diagnostics.md").split(/\n## A problem or an option\n/);
  const listed = [...tables.matchAll(/^\| `([a-z-]+)` /gm)].map(([, code]) => code);
  expect(codes.length).toBeGreaterThan(30);
  expect(listed.toSorted()).toEqual(codes.toSorted());
});

it("every code is used", () => {
  const names = readdirSync(new URL("../../src", import.meta.url), { recursive: true });
  const source = names.flatMap((name) => (/(?<!codes)\.ts$/.test(name) ? read(`src/${name}`) : [])).join("");
  expect(codes.filter((code) => !source.includes(`"${code}"`))).toEqual([]);
});
