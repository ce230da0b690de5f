import { createHash } from "node:crypto";

/** SHA-256 of some lines of text. */
export function digestOf(...lines: string[]): string {
  const hash = createHash("sha256");
  for (const line of lines) hash.update(line).update("\n");
  return hash.digest("base64url");
}
