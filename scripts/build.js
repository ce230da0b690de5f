// Builds dist/: each module and its types with tsc, WebAssembly for each folder of kernel/, the bundles that are
// shipped, and the page with Vite. With --if-stale it does nothing if dist/ is what this source was last built into.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import buildKernels from "./kernels.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// `npx hulltour` in a clone runs `prepare` each time, and should not wait even for the digests.
if (process.env.npm_command === "exec" && existsSync("dist/web/index.html")) process.exit(0);

/** All that the build reads. The bundles are warmed up on problems from bench/. */
const SOURCE = ["src", "kernel", "web", "scripts", "bench", "package.json", "package-lock.json", "tsconfig.json"];
const STAMP = "dist/.stamp";

/** By names and contents, since times change with a copy or a checkout. */
function digestOf(paths, hash = createHash("sha256")) {
  for (const path of paths.filter((path) => path !== STAMP && existsSync(path))) {
    if (statSync(path).isFile()) hash.update(`${path}\0`).update(readFileSync(path));
    else
      digestOf(
        readdirSync(path)
          .sort()
          .map((name) => `${path}/${name}`),
        hash,
      );
  }
  return hash;
}

// The source is digested first, so that an edit during the build leaves it stale.
const source = digestOf(SOURCE).digest("hex");
const stamp = () => `${process.version} ${source} ${digestOf(["dist"]).digest("hex")}\n`;
if (process.argv.includes("--if-stale") && existsSync(STAMP) && readFileSync(STAMP, "utf8") === stamp())
  process.exit(0);

const run = (script, ...args) => execFileSync(process.execPath, [script, ...args], { stdio: "inherit" });

for (const name of existsSync("dist") ? readdirSync("dist") : []) {
  if (name !== "kernel") rmSync(`dist/${name}`, { recursive: true });
}
run("node_modules/typescript/bin/tsc");
buildKernels();
await (await import("./bundle.js")).bundle();
run("node_modules/vite/bin/vite.js", "build", "web");
// The page holds the library, which holds packages of its own.
appendFileSync("dist/web/licences.txt", `\n\n${readFileSync("dist/licences.txt", "utf8")}`);
writeFileSync(STAMP, stamp());
