// The reference data lives in a `shared` folder beside the checkout. Tests that read it are skipped without it.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, it } from "vitest";
import { isQuick } from "./tier.js";

export const sharedPath = (name = "") => fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));

const hasShared = existsSync(sharedPath("cases.json"));

/** A suite whose body runs only if the reference data is there. */
export function describeShared(title, body) {
  if (isQuick) return it.skip(title, () => {});
  if (hasShared) return describe(title, body);
  console.warn(`Skipped, because ../shared is absent: ${title}`);
  return it.skip(`${title} (needs ../shared)`, () => {});
}

/** The rows of a tab-separated file, as objects keyed by its header. */
export function sharedTable(name) {
  const lines = readFileSync(sharedPath(name), "utf8").split("\n");
  const [header, ...rows] = lines.filter((line) => line && !line.startsWith("#")).map((line) => line.split("\t"));
  return rows.map((row) => Object.fromEntries(header.map((key, i) => [key, row[i]])));
}
