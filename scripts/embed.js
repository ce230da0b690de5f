// Makes the heavy parts into modules that export a string, in dist/parts/, and gives each bundle its table of them.
// src/runtime/embedded/parts.ts says why.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { rolldown } from "rolldown";
import { notePackages } from "../web/licences.js";
import { exporting, workerScripts } from "./worker.js";

const find = createRequire(import.meta.url).resolve;
const PARTS = ["worker", "engines", "highs-script", "highs-wasm"];
const HIGHS_NOTICE = "/*! HiGHS and highs-js, under the MIT licence: see licences.txt in the hulltour package. */\n";

/**
 * Puts src/runtime/embedded/ in the place of what reads files. `extension` is that of the parts which the bundle
 * imports; the worker imports none. `files` names the scripts that lie beside it.
 */
export function embed({ extension, files = {} }) {
  const standIn = (name) => resolve(`src/runtime/embedded/${name}.ts`);
  return {
    name: "embed",
    resolveId: {
      filter: { id: /^(embedded:|highs$|\.\.\/parts\/)|\/parts\.js$/ },
      handler(id, importer) {
        if (id.startsWith("embedded:")) return `\0${id}`;
        if (id === "highs") return standIn("highs");
        if (importer === "\0embedded:table") return { id, external: true };
        return resolve(dirname(importer), id) === resolve("src/runtime/parts.js") ? standIn("parts") : null;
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
    export const FILES = { ${urls} };
    export const importHighs = ${extension ? part("highs") : null};`;
}

/** HiGHS is handed its WebAssembly, so it has no use for Node's modules, at which a browser's bundler would stop. */
const withoutNode = {
  name: "without-node",
  transform: {
    filter: { id: /highs\.mjs$/ },
    handler: (code) =>
      code
        .replaceAll(/var ENVIRONMENT_IS_\w+=[^;]*;/g, "")
        .replaceAll(/ENVIRONMENT_IS_\w+/g, "false")
        .replaceAll("import.meta.url", "undefined"),
  },
};

/** An expression whose value is the function that starts HiGHS. */
async function highsExpression() {
  const bundle = await rolldown({ input: find("highs").replace(/js$/, "mjs"), plugins: [withoutNode, notePackages()] });
  const [{ code }] = (await bundle.generate({ format: "iife", name: "start", minify: true, comments: false })).output;
  if (/\b(require|import)\(/.test(code)) throw new Error("HiGHS loads a module that withoutNode has missed");
  return `(() => { "use strict"; ${code}; return start; })()`;
}

function writePart(name, expression, notice = "") {
  writeFileSync(`dist/parts/${name}.js`, `${notice}export default ${expression};\n`);
  writeFileSync(`dist/parts/${name}.cjs`, `${notice}module.exports = ${expression};\n`);
}

/** Its name changes with its text, so that no cache pairs it with another release's library. */
function writeScript(name, text) {
  const file = `hulltour-${name}-${createHash("sha256").update(text).digest("hex").slice(0, 8)}.js`;
  writeFileSync(`dist/browser/${file}`, text);
  writePart(name, JSON.stringify(text));
  return [name, file];
}

/** Returns the names of the scripts that it left in dist/browser/. */
export async function buildParts() {
  for (const folder of ["dist/parts", "dist/browser"]) mkdirSync(folder, { recursive: true });
  const [{ worker, engines }, start] = await Promise.all([workerScripts([embed({})]), highsExpression()]);
  writePart("highs", start, HIGHS_NOTICE);
  // Packed, it is a third of the size in a bundle, and to a server that compresses nothing.
  writePart("highs-wasm", `"${gzipSync(readFileSync(find("highs/runtime"))).toString("base64")}"`, HIGHS_NOTICE);
  return Object.fromEntries([
    writeScript("worker", worker),
    writeScript("engines", engines),
    writeScript("highs-script", HIGHS_NOTICE + exporting("highs-script", start)),
  ]);
}
