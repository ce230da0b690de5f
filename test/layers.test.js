import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";

/** A folder imports from itself and from those after it. */
const LAYERS = [
  "cli",
  "queue",
  "formats",
  "roads",
  "index.ts",
  "solve",
  "portfolio",
  "presolve",
  "engines",
  "bounds",
  "backbone",
  "graph",
  "run",
  "model",
  "runtime",
  "verify",
];

const root = new URL("../src/", import.meta.url);
const names = readdirSync(root, { recursive: true }).flatMap((name) =>
  name.endsWith(".ts") ? name.replaceAll("\\", "/") : [],
);
const text = (name) => readFileSync(new URL(name, root), "utf8");
const importsOf = (name) =>
  [...text(name).matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g)].map(
    ([, path]) => `${posix.join(posix.dirname(name), path)}.ts`,
  );
const layerOf = (name) => LAYERS.indexOf(name.split("/")[0]);

it("imports point only downwards", () => {
  expect(names.filter((name) => layerOf(name) < 0)).toEqual([]);
  const upwards = names.flatMap((name) =>
    importsOf(name).flatMap((to) => (layerOf(to) < layerOf(name) ? `${name} → ${to}` : [])),
  );
  expect(upwards).toEqual([]);
});

it("the checker imports nothing from outside its folder", () => {
  const sources = names.filter((name) => name.startsWith("verify/")).map(text);
  const paths = sources.flatMap((source) => [...source.matchAll(/(?:from |import\(? ?)"([^"]*)"/g)]);
  expect(paths.length).toBeGreaterThan(0);
  expect(paths.map(([, path]) => path).filter((path) => !/^\.\/[\w-]+\.js$/.test(path))).toEqual([]);
});

it("imports form no cycle", () => {
  const done = new Set();
  const visit = (name, path) => {
    expect(path, `a cycle through ${name}`).not.toContain(name);
    if (done.has(name)) return;
    for (const next of importsOf(name)) visit(next, [...path, name]);
    done.add(name);
  };
  for (const name of names) visit(name, []);
});

it("only runtime/, roads/node/ and what is for Node alone ask whether this is Node or a browser", () => {
  const asks = (name) => /\bnode\b.*runtime\/environment|globalThis|from "node:|unref/.test(text(name));
  expect(names.filter((name) => !/^(runtime|cli|queue|roads\/node)\//.test(name) && asks(name))).toEqual([]);
});
