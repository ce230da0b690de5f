export const EXIT = { ok: 0, ourFault: 1, badInput: 2, noTour: 3 };

/** A file's text, without the control characters that could move the cursor or reorder the line. */
export function printable(text: string): string {
  return text.replace(/[^ -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g, (character) =>
    /\s/.test(character) ? " " : "\ufffd",
  );
}

export function print(lines: string[], stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(`${lines.map(printable).join("\n")}\n`);
}

/** JSON has no infinity, so a missing length or bound is `null`. */
export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** A server's address may hold a key, so a message that repeats what was typed keeps only its host. */
export function withoutKeys(message: string): string {
  return message
    .replace(/(rediss?:\/\/).*@/gis, "$1")
    .replace(/(rediss?:\/\/[^\s?']*)\?[^\s']*/gi, "$1")
    .replace(/(https?:\/\/)(?:[^\s/]*@)?([^\s/?#']+)[^\s']*?(?=:?(?:[\s']|$))/gi, "$1$2");
}
