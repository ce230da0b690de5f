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

export default defineConfig(({ mode }) => ({
  plugins: [besideTheBuild],
  test: {
    include: ["test/**/*.test.js"],
    exclude: ["test/integration/**"],
    globalSetup: "scripts/kernels.js",
    // test/support/tier.js says what the quick tier leaves out.
    env: { TIER: mode === "quick" ? "quick" : "full" },
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests of workers, the command and the page run the built files as Node does.
    server: { deps: { external: [/\/dist\//] } },
  },
}));
