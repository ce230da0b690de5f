// The version by which workers and their coordinators know that they mean the same by a job.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";

/** All that the library is built from, beside package.json, which fixes the compilers and the dependencies. */
const FOLDERS = ["src", "kernel", "scripts"];

/** The release, and a digest of the names and the text of its source files. Line endings do not count. */
export function sourceVersion(root = ".") {
  const textOf = (path) => readFileSync(join(root, path), "utf8").replaceAll("\r", "");
  const paths = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((path) => `${folder}/${path.replaceAll(sep, "/")}`),
  );
  const sources = ["package.json", ...paths.filter((path) => /\.([cm]?[jt]s|json)$/.test(path)).sort()];
  const hash = createHash("sha256").update(JSON.stringify(sources.map((path) => [path, textOf(path)])));
  return `${JSON.parse(textOf("package.json")).version}+${hash.digest("hex").slice(0, 12)}`;
}
