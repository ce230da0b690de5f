import { defineConfig } from "vite";
import { notePackages, writeLicences } from "./licences.js";

/** The formats load lazily for the command's sake. */
const HARMLESS = /INEFFECTIVE_DYNAMIC_IMPORT/;

function onLog(level, log, report) {
  if (!HARMLESS.test(`${log.code} ${log.message}`)) report(level, log);
}

// "hulltour" resolves through the package's own exports, so the library must be built first.
export default defineConfig({
  base: "./",
  logLevel: "warn",
  plugins: [notePackages(), writeLicences()],
  worker: { format: "es", plugins: () => [notePackages()] },
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    // The page's content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    // The first versions with light-dark().
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    modulePreload: { polyfill: false },
    rolldownOptions: { onLog, checks: { bundlerTimings: false } },
    reportCompressedSize: false,
  },
});
