const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?`;

/** A line's id as JSON text, if it has one. A number keeps its digits, since a database's key may not fit a double. */
export function idOf(text: string, id: unknown): string | undefined {
  if (id == null) return undefined;
  if (typeof id !== "number" || Number.isSafeInteger(id)) return JSON.stringify(id);
  const quoted = text.replace(new RegExp(`${STRING}|(${NUMBER})`, "g"), (token, digits) =>
    digits ? `"${digits}"` : token,
  );
  return JSON.parse(quoted).id;
}

/** The id of a line that cannot be parsed, if the line begins with it. */
export function leadingId(text: string): string | undefined {
  const id = new RegExp(String.raw`^\s*\{\s*"id"\s*:\s*(${STRING}|${NUMBER})\s*,`).exec(text.slice(0, 1000))?.[1];
  try {
    return id?.includes("\ufffd") || JSON.parse(id ?? "null") === null ? undefined : id;
  } catch {
    return undefined;
  }
}
