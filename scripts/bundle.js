// Bundles the source for browsers and for Node. Loading its modules one by one takes longer than a small solve.
//
//   dist/index.js, dist/*/index.js   browsers, and whatever is not Node; their chunks are in dist/browser/
//   dist/cjs/                        Node's `require`, and Jest's
//   dist/node/                       Node's `import`, which gives the same objects
//   dist/bin/                        the command, whose chunks are those of dist/cjs/
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { build } from "rolldown";
import { notePackages, writeLicences } from "../web/licences.js";
import { addCodeCache } from "./code-cache.js";
import { buildParts, embed } from "./embed.js";
import { everydayChunk } from "./everyday.js";
import { sourceVersion } from "./version.js";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
/** Each export's path under dist/ and src/, such as "formats/index". Batches are for Node alone, and not among them. */
const ENTRIES = Object.values(manifest.exports).flatMap((to) => to.default?.match(/^\.\/dist\/(.*)\.js$/)[1] ?? []);
const LIBRARY = [...ENTRIES, "queue/index"];
/** Of the dependencies, Node's bundle holds only those that every start needs, and those that are ES modules only. */
const BUNDLED = ["commander", "robust-predicates"];

const packageOf = (id) => id.split("/", id.startsWith("@") ? 2 : 1).join("/");
const isInstalled = (id) => packageOf(id) in manifest.dependencies && !BUNDLED.includes(packageOf(id));

/** In Node an everyday solve is one file, engines and kernels included: parsing them costs less than finding them. */
const oneSolver = () => ({ groups: [everydayChunk("solver", resolve("src/index.ts"))] });

/** In a browser, what every solve needs is one file, and what starts a thread is another. Engines come when they run. */
const FEW_ROUND_TRIPS = {
  groups: [
    { name: "model", test: /[\\/]src[\\/]model[\\/]/ },
    { name: "solve", test: /[\\/]src[\\/]solve[\\/]solve\.ts$/ },
    { name: "threads", test: /[\\/]src[\\/](solve[\\/]host|runtime)[\\/]/ },
  ],
};

/** CommonJS has no `import.meta`. Each module is told where the compiler puts it, and finds files from there. */
const keepModuleUrls = {
  name: "keep-module-urls",
  transform: {
    filter: { code: "import.meta.url" },
    handler(code, id) {
      const path = JSON.stringify(`../${relative("src", id).replaceAll(sep, "/")}`);
      const here = 'process.getBuiltinModule("url").pathToFileURL(__filename)';
      return code.replaceAll("import.meta.url", `new URL(${path}, ${here}).href`);
    },
  },
};

/** Gives workers and their coordinators a version that changes with whatever might change a job's meaning. */
const stampVersion = {
  name: "stamp-version",
  transform: {
    filter: { id: /queue[\\/]redis[\\/]runs\.ts$/ },
    handler: (code) => code.replace("unbuilt", sourceVersion()),
  },
};

/** As CommonJS, which Jest needs, V8 can cache, and Node can start without its loader of ES modules. */
async function forNode() {
  const library = LIBRARY.map((entry) => [`cjs/${entry.split("/")[0]}`, `src/${entry}.ts`]);
  const { output } = await build({
    input: {
      ...Object.fromEntries(library),
      "bin/hulltour": "src/cli/main.ts",
      "cjs/queue-thread": "src/queue/thread-main.ts",
    },
    platform: "node",
    external: isInstalled,
    checks: { ineffectiveDynamicImport: false },
    plugins: [embed({ extension: "cjs" }), notePackages(), keepModuleUrls, stampVersion],
    output: {
      dir: "dist",
      format: "cjs",
      strict: true,
      dynamicImportInCjs: false,
      entryFileNames: "[name].cjs",
      chunkFileNames: "cjs/[name]-[hash].cjs",
      codeSplitting: oneSolver(),
      // Names and lines are kept, for a stack trace's sake: Node prints the whole line that an uncaught error came from.
      minify: { mangle: { keepNames: true }, codegen: { removeWhitespace: false } },
      comments: false,
    },
  });
  chmodSync(manifest.bin.hulltour, 0o755);
  mkdirSync("dist/node", { recursive: true });
  for (const [name] of library) {
    const { exports } = output.find((chunk) => chunk.name === name);
    const facade = `import library from "../${name}.cjs";\nexport const { ${exports.join(", ")} } = library;\n`;
    writeFileSync(`dist/node/${basename(name)}.js`, facade);
  }
  addCodeCache(`dist/${output.find(({ name }) => name === "solver").fileName.replace(/\.cjs$/, "")}`);
}

/** With no bare import left, so that a page can load it from static files. */
function forBrowsers(files) {
  return build({
    input: Object.fromEntries(ENTRIES.map((entry) => [entry, `src/${entry}.ts`])),
    platform: "browser",
    checks: { ineffectiveDynamicImport: false },
    plugins: [embed({ extension: "js", files }), notePackages(), writeLicences()],
    output: {
      dir: "dist",
      // Some static hosts hide a file whose name begins with an underscore.
      chunkFileNames: ({ name }) => `browser/${name.replace(/^_/, "")}-[hash].js`,
      codeSplitting: FEW_ROUND_TRIPS,
      minify: true,
      comments: false,
    },
  });
}

/**
 * Keeps the declarations that the exports lead to, and copies them for `require`. TypeScript takes a declaration for
 * CommonJS if the package.json above it says so.
 */
function declareExports() {
  const reached = new Set(LIBRARY.map((entry) => join(`${entry}.d.ts`)));
  for (const path of reached) {
    for (const [, next] of readFileSync(`dist/${path}`, "utf8").matchAll(/"(\.\.?\/[^"]*)\.js"/g))
      reached.add(join(dirname(path), `${next}.d.ts`));
  }
  for (const path of readdirSync("dist", { recursive: true })) {
    if (reached.has(path)) cpSync(`dist/${path}`, `dist/cjs/${path}`);
    else if (path.endsWith(".d.ts")) rmSync(`dist/${path}`);
  }
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');
}

export async function bundle() {
  const files = await buildParts();
  await forNode();
  // Last, since it writes the licences of all that has been bundled.
  await forBrowsers(files);
  declareExports();
}
