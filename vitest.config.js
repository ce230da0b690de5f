import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { normalizePath } from "vite";
import { defineConfig } from "vitest/config";

const source = normalizePath(fileURLToPath(new URL("src/", import.meta.url)));

/** Kernels and the worker's script are found from a module's own place, so the source looks where the build does. */
const besideTheBuild = {
  name: "beside-the-build",
  enforce: "pre",
  transform(code, id) {
    if (!id.startsWith(source)) return null;
    const built = new URL(`dist/${id.slice(source.length)}`, import.meta.url);
    return code.replaceAll(/import\.meta\.url/g, () => JSON.stringify(built.href));
  },
};

const files = readdirSync(new URL("test", import.meta.url), { recursive: true })
  .map((name) => normalizePath(`test/${name}`))
  .filter((path) => path.endsWith(".test.js") && !path.startsWith("test/integration/"));
const matching = (pattern) =>
  files.filter((path) => pattern.test(readFileSync(new URL(path, import.meta.url), "utf8")));

/**
 * A file that mocks, or that runs the built library with its threads, gets a process of its own. The others share one for
 * each core, and so load and warm up the source once.
 */
const isolated = matching(/\bvi\.|\/dist\//);
/** The quick tier leaves out a file that has this line. test/support/tier.js has the rest of its rule. */
const slow = matching(/^\/\/ Slow: /m);

export default defineConfig(({ mode }) => {
  const isQuick = mode === "quick";
  const project = (name, isolate) => ({
    plugins: [besideTheBuild],
    test: {
      name,
      isolate,
      include: files.filter((path) => isolated.includes(path) === isolate && !(isQuick && slow.includes(path))),
      env: { TIER: isQuick ? "quick" : "full" },
      testTimeout: 120_000,
      hookTimeout: 120_000,
      // Tests of workers, the command and the page run the built files as Node does.
      server: { deps: { external: [/\/dist\//] } },
    },
  });
  return {
    test: {
      globalSetup: "scripts/kernels.js",
      maxWorkers: "100%",
      projects: [project("isolated", true), project("shared", false)],
    },
  };
});
