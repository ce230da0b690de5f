import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { serveFolder } from "../../../bench/browser.js";
import { expectAll, expectProved, expectStopped, INPUTS } from "./expected.js";
import { inProject, run, start, tool } from "./project.js";
import { expectAllInTab, openTab } from "./tab.js";

const node = process.execPath;
const VITES = [
  [7, tool("vite7/bin/vite.js")],
  [8, fileURLToPath(new URL("../../../node_modules/vite/bin/vite.js", import.meta.url))],
];
/** Under these a page may share memory, which `threads` needs. */
const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
const policy = (rest) => ({ "Content-Security-Policy": `default-src 'self'; img-src data:; ${rest}`, ...ISOLATED });
const STRICT = "script-src 'self' 'wasm-unsafe-eval'";

/** Every solve downloads the model, with all its rules and messages: once for the page, and once more in a worker. */
function expectLight({ tiny, sixty }) {
  expect(tiny).toBeLessThan(55_000);
  expect(sixty).toBeLessThan(170_000);
}

/** Gives a folder with page.js in it a page. */
function siteOf(folder, type = "module") {
  const html = readFileSync(inProject("index.html"), "utf8").replace('"module"', `"${type}"`);
  writeFileSync(inProject(folder, "index.html"), html);
  return inProject(folder);
}

async function esbuild(folder, ...flags) {
  const { stderr } = await run([tool(".bin/esbuild"), "page.js", "--bundle", `--outdir=${folder}`, ...flags]);
  expect(stderr).not.toMatch(/warning/i);
  return siteOf(folder, flags.includes("--format=esm") ? "module" : "text/javascript");
}

/** The project's own files, importing the package's by their paths. */
function staticSite() {
  for (const path of ["page.js", "steps.js", "node_modules/hulltour/dist"]) {
    cpSync(inProject(path), inProject("plain", path.replace("node_modules/", "")), { recursive: true });
  }
  const byPath = readFileSync(inProject("take.js"), "utf8").replaceAll(
    /"hulltour(.*?)"/g,
    '"./hulltour/dist$1/index.js"',
  );
  writeFileSync(inProject("plain/take.js"), byPath);
  return siteOf("plain");
}

export function testBrowsers() {
  it("a plain module script from static files, under a strict policy", async () => {
    expectLight(await expectAllInTab(await serveFolder(staticSite(), policy(STRICT))));
  });

  it("a plain module script from another origin", async () => {
    const other = await serveFolder(staticSite(), { "Access-Control-Allow-Origin": "*" });
    onTestFinished(other.close);
    mkdirSync(inProject("elsewhere"));
    writeFileSync(inProject("elsewhere/page.js"), `import "${other.address}page.js";`);
    await expectAllInTab(await serveFolder(siteOf("elsewhere")));
  });

  it("webpack 5", async () => {
    const config = {
      mode: "production",
      entry: "./page.js",
      output: { path: inProject("webpack"), filename: "page.js" },
    };
    const script = `require(${JSON.stringify(tool("webpack"))})(${JSON.stringify({ ...config, performance: false })},
      (error, stats) => console.log(error ?? stats.toString("errors-warnings")))`;
    expect((await run([node, "-e", script])).stdout).toMatch(/^(webpack .* successfully.*)?\s*$/);
    expectLight(await expectAllInTab(await serveFolder(siteOf("webpack", "text/javascript"), policy(STRICT))));
  });

  it("esbuild, as one classic script", async () => {
    await expectAllInTab(await serveFolder(await esbuild("classic"), ISOLATED));
  });

  it("esbuild, as split modules", async () => {
    const site = await esbuild("split", "--format=esm", "--splitting", "--minify");
    expectLight(await expectAllInTab(await serveFolder(site)));
  });

  describe.each(VITES)("Vite %i", (version, vite) => {
    it("builds", async () => {
      await run([node, vite, "build", "--outDir", `vite-${version}`]);
      expectLight(await expectAllInTab(await serveFolder(inProject(`vite-${version}`), policy(STRICT))));
    });

    it("serves", async () => {
      await expectAllInTab(await start([node, vite, "--host", "127.0.0.1", "--port", `${5170 + version}`, "--force"]));
    });
  });

  it("Next.js, in a route handler and in a client component", async () => {
    const next = tool("next/dist/bin/next");
    await run([node, next, "build"]);
    const server = await start([node, next, "start", "--hostname", "127.0.0.1", "--port", "0"]);
    await expectAllInTab(server, { path: "client" });
    const response = await fetch(`${server.address}api/steps`, { method: "POST", body: JSON.stringify(INPUTS) });
    await expectAll(await response.json());
  });

  it("a policy that allows a worker made of text, and no other script", async () => {
    const server = await serveFolder(await esbuild("classic"), policy(`${STRICT}; worker-src blob:`));
    await expectAllInTab(server, { faults: /blob:/, isWhole: true });
  });

  it.each([
    ["a policy forbids them", policy(`${STRICT}; worker-src 'none'`), "", "worker-src"],
    ["there is no such thing", {}, "delete globalThis.Worker", "no Worker"],
  ])("proves and stops without workers where %s, and says why", async (_, headers, before, words) => {
    const { take } = await openTab(await serveFolder(staticSite(), headers), "", before);
    expect(await take("worker")).toMatchObject({ available: false, reason: expect.stringContaining(words) });
    for (const step of ["sixty", "threads"]) await expectProved(step, await take(step));
    for (const step of ["limited", "aborted"]) expectStopped(step, await take(step));
  });

  it("names the setting that WebAssembly needs", async () => {
    const { take } = await openTab(await serveFolder(staticSite(), policy("script-src 'self'")));
    await expect(take("sixty")).rejects.toThrow("must have 'wasm-unsafe-eval' in script-src");
  });
}
