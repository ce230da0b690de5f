// Bundles the worker as classic scripts, which every kind of worker can run: one that it starts with, and one of the
// engines that it may ask for later. Each is a table of CommonJS chunks.
import { resolve } from "node:path";
import { rolldown } from "rolldown";
import { notePackages } from "../web/licences.js";
import { everydayChunk, SELDOM } from "./everyday.js";

const ENTRY = "\0entry";
/** A browser downloads the worker, so the subset engines wait too. What helpers run cannot: their parent is busy. */
const LATER = new RegExp(`${SELDOM.source}|subsets.(arcs.)?index|embedded:subsets`);

/** The text with which a script leaves its exports for src/runtime/embedded/parts.ts. */
const exporting = (name, value) => `(globalThis.hulltourScripts ??= {})["${name}"] = ${value};\n`;

const tableOf = (chunks) =>
  `{ ${chunks.map(({ fileName, code }) => `"./${fileName}"(exports, require) { ${code} }`).join(",\n")} }`;

/**
 * Runs the entry. The bundler writes `import()` as a `require` within `then`, so that of a late chunk may give a promise.
 * Exports are copied, since they are getters, which would slow every call.
 */
function run(chunks) {
  const loaded = {};
  const require = (name) => {
    if (!chunks[name]) {
      return loaded["./entry.js"].importScript("engines").then((late) => Object.assign(chunks, late) && require(name));
    }
    if (!loaded[name]) {
      const exports = {};
      chunks[name](exports, require);
      loaded[name] = { ...exports };
    }
    return loaded[name];
  };
  require("./entry.js");
}

const from = (path) => JSON.stringify(resolve(path));

const entry = {
  name: "entry",
  resolveId: { filter: { id: /^entry$/ }, handler: () => ENTRY },
  load: {
    filter: { id: /^.entry$/ },
    handler: () => `import { checkScripts } from ${from("src/runtime/embedded/parts.ts")};
      import { serve } from ${from("src/solve/host/worker.ts")};
      export { importScript } from ${from("src/runtime/embedded/parts.ts")};
      checkScripts();
      serve();`,
  },
};

export async function workerScripts(plugins) {
  const bundle = await rolldown({
    input: { entry: "entry" },
    checks: { ineffectiveDynamicImport: false },
    plugins: [entry, ...plugins, notePackages()],
  });
  const { output } = await bundle.generate({
    format: "cjs",
    exports: "named",
    strict: true,
    dynamicImportInCjs: false,
    chunkFileNames: "[name].js",
    codeSplitting: { groups: [everydayChunk("everyday", ENTRY, LATER), { name: "late" }] },
    minify: true,
    comments: false,
  });
  const first = new Set(["entry.js"]);
  for (const name of first)
    for (const next of output.find(({ fileName }) => fileName === name).imports) first.add(next);
  return {
    worker: `(${run})(${tableOf(output.filter(({ fileName }) => first.has(fileName)))});\n`,
    engines: exporting("engines", tableOf(output.filter(({ fileName }) => !first.has(fileName)))),
  };
}
