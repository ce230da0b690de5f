import { createHash } from "node:crypto";
import { isList } from "../model/read-values.js";

/** SHA-256 of some lines of text. */
export function digestOf(...lines: string[]): string {
  const hash = createHash("sha256");
  for (const line of lines) hash.update(line).update("\n");
  return hash.digest("base64url");
}

/** As `JSON.stringify`, but a typed array is a list, and infinity is a number too large, which parses back as infinity. */
export function toJson(value: unknown): string {
  if (value === Infinity || value === -Infinity) return value > 0 ? "1e999" : "-1e999";
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  if (isList(value)) {
    const list = Array.isArray(value) ? value : Array.from(value);
    return list.every(Number.isFinite) ? JSON.stringify(list) : `[${Array.from(list, toJson)}]`;
  }
  const fields = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return `{${fields.map(([field, entry]) => `${JSON.stringify(field)}:${toJson(entry)}`)}}`;
}
