// Makes the heavy parts into modules that export a string, in dist/parts/, and gives each bundle its table of them.
// src/runtime/embedded/parts.ts says why.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { workerScripts } from "./worker.js";

const PARTS = ["worker", "engines"];

/**
 * Puts src/runtime/embedded/ in the place of what reads files. `extension` is that of the parts which the bundle
 * imports; the worker imports none. `files` names the scripts that lie beside it.
 */
export function embed({ extension, files = {} }) {
  return {
    name: "embed",
    resolveId: {
      filter: { id: /^(embedded:|\.\.\/parts\/)|\/parts\.js$/ },
      handler(id, importer) {
        if (id.startsWith("embedded:")) return `\0${id}`;
        if (importer === "\0embedded:table") return { id, external: true };
        const isParts = resolve(dirname(importer), id) === resolve("src/runtime/parts.js");
        return isParts ? resolve("src/runtime/embedded/parts.ts") : null;
      },
    },
    load: {
      filter: { id: /embedded:/ },
      handler(id) {
        const name = id.slice("\0embedded:".length);
        if (name === "table") return tableOf(extension, files);
        return `export default "${readFileSync(`dist/kernel/${name}.wasm`, "base64")}";`;
      },
    },
  };
}

function tableOf(extension, files) {
  const part = (name) =>
    extension === "cjs"
      ? `async () => ({ default: require("../parts/${name}.cjs") })`
      : `() => import("../parts/${name}.js")`;
  const texts = [
    ...readdirSync("kernel").map((name) => `"${name}.wasm": () => import("embedded:${name}")`),
    ...(extension ? PARTS.map((name) => `"${name}": ${part(name)}`) : []),
  ];
  // Bundlers that copy files look for just this expression.
  const urls = Object.entries(files).map(
    ([part, name]) => `"${part}": { name: "${name}", url: () => new URL("./${name}", import.meta.url) }`,
  );
  return `export const TEXTS = { ${texts} };
    export const FILES = { ${urls} };`;
}

/** Its name changes with its text, so that no cache pairs it with another release's library. */
function writeScript(name, text) {
  const file = `hulltour-${name}-${createHash("sha256").update(text).digest("hex").slice(0, 8)}.js`;
  writeFileSync(`dist/browser/${file}`, text);
  writeFileSync(`dist/parts/${name}.js`, `export default ${JSON.stringify(text)};\n`);
  writeFileSync(`dist/parts/${name}.cjs`, `module.exports = ${JSON.stringify(text)};\n`);
  return [name, file];
}

/** Returns the names of the scripts that it left in dist/browser/. */
export async function buildParts() {
  for (const folder of ["dist/parts", "dist/browser"]) mkdirSync(folder, { recursive: true });
  const scripts = await workerScripts([embed({})]);
  return Object.fromEntries(PARTS.map((name) => writeScript(name, scripts[name])));
}
