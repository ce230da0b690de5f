import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The folders of the packages that were bundled. Each worker is a build of its own, and adds to the same set. */
const folders = new Set();

/** Notes which packages a build takes code or data from. Vite's own list leaves out those of workers. */
export const notePackages = () => ({
  name: "note-packages",
  renderChunk(_, { moduleIds }) {
    for (const id of moduleIds) {
      const folder = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
      if (folder) folders.add(folder);
    }
  },
});

/** Writes their licences beside the page, as those licences ask. */
export const writeLicences = () => ({
  name: "write-licences",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "licences.txt", source: [...folders].sort().map(noticeOf).join("\n\n") });
  },
});

function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), "utf8");
  const { name, version, license } = JSON.parse(read("package.json"));
  const texts = readdirSync(folder).filter((file) => /^(un)?licen[cs]e/i.test(file));
  return [`== ${name} ${version} (${license}) ==\n`, ...texts.map(read)].join("\n");
}
