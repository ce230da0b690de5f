import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests run the built files as Node does: workers start from them, and transformed code is several times slower.
    server: { deps: { external: [/\/dist\//] } },
  },
});
