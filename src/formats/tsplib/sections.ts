import { show } from "../../model/diagnostics.js";
import { lineAt } from "../bytes/text.js";
import { fileError, lineError } from "../source/messages.js";

/** `KEY : value`, or a section: its keyword and the numbers that follow. */
export interface Entry {
  key: string;
  /** What follows the key, up to the next one. */
  body: string;
  line: number;
}

/** Cuts a TSPLIB file at its keywords, up to `EOF`. Of the comments, only the last is kept. */
export function readEntries(text: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const keyword = /^[ \t]*(?:([A-Z]\w{0,40}_SECTION|EOF)\b[ \t]*:?|([A-Z]\w{0,40})[ \t]*:)/gim;
  let [line, counted] = [1, 0];
  for (let match = keyword.exec(text); match; ) {
    const key = (match[1] ?? match[2]).toUpperCase();
    if (key === "EOF") break;
    line += lineAt(text.slice(counted, match.index), Infinity) - 1;
    counted = match.index;
    if (key !== "COMMENT" && entries.has(key)) throw lineError(line, `${key} is given twice`);
    const from = keyword.lastIndex;
    match = keyword.exec(text);
    entries.set(key, { key, body: text.slice(from, match?.index), line });
  }
  return entries;
}

/** A field's first word, in capitals: some files put a remark after it. */
export function wordOf(entry: Entry | undefined): string | undefined {
  return entry && /\S*/.exec(entry.body.trimStart())?.[0].toUpperCase();
}

/** Calls `visit` with each number of a section and its line. */
export function eachNumber({ key, body, line }: Entry, visit: (value: number, line: number) => void): void {
  const tokens = /\n|\S+/g;
  let at = line;
  for (let match = tokens.exec(body); match; match = tokens.exec(body)) {
    if (match[0] === "\n") {
      at++;
      continue;
    }
    const value = Number(match[0]);
    if (!Number.isFinite(value)) throw lineError(at, `${show(match[0])} in ${key} is not a number`);
    visit(value, at);
  }
}

export function required(entries: Map<string, Entry>, key: string): Entry {
  const entry = entries.get(key);
  if (!entry) throw fileError("malformed-file", `the TSPLIB file has no ${key}`);
  return entry;
}
