import { say, show } from "../../model/diagnostics.js";
import { fileError, give, listNotes, type Warned, warn } from "../source/messages.js";

import { refuseForeign } from "./refusals.js";

interface Decoded extends Warned {
  /** Without a byte-order mark, and with `\n` ending every line. */
  text: string;
  notes: string[];
}

/** Text from bytes: by the caller's word, a byte-order mark, strict UTF-8, an XML declaration, or else a guess. */
export async function decodeText(bytes: Uint8Array, given?: string): Promise<Decoded> {
  refuseForeign("binary", String.fromCharCode(...bytes.subarray(0, 20)));
  const { text, ...about } = await decode(bytes, given ?? utf16Of(bytes));
  // Fixed-width exports pad with NULs, DOS ends with Ctrl-Z, and text copied from Markdown keeps its fences.
  const tidy = text
    .replace(/\r\n?/g, "\n")
    .replaceAll("\0", "")
    .replaceAll("\x1a", "")
    .replace(/^\ufeff+/, "")
    .replace(/^```\w*$/gm, "");
  if (!/\S/.test(tidy)) throw fileError("no-stops", "the file is empty");
  return { text: tidy, ...about };
}

async function decode(bytes: Uint8Array, encoding?: string): Promise<Decoded> {
  if (encoding) {
    const text = tryDecode(bytes, encoding);
    if (text !== null && !isBinary(text)) return { text, notes: [`Encoding: ${encoding}.`] };
    throw fileError(
      "unreadable-file",
      say`the file cannot be read as ${show(encoding)}; ${give("encoding")}, such as utf-8 or windows-1252`,
    );
  }
  const head = String.fromCharCode(...bytes.subarray(0, 1000));
  if (isBinary(head))
    throw fileError("unreadable-file", "the file is neither text nor an xlsx workbook; if it is compressed, unpack it");
  const text = tryDecode(bytes, "utf-8");
  if (text !== null) return { text, notes: [] };
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1];
  if (declared && !/^utf/i.test(declared)) return decode(bytes, declared);
  return decodeLegacy(bytes);
}

async function decodeLegacy(bytes: Uint8Array): Promise<Decoded> {
  const remedy = say`If names look wrong, ${give("encoding")}.`;
  // Every byte is one character here, so positions in it are positions in the file.
  const western = tryDecode(bytes, "windows-1252") ?? "";
  const utf8 = new TextDecoder();
  let [runs, sound] = [0, 0];
  const mixed = western.replace(/[\u0080-\uffff]+/g, (run, at) => {
    const text = utf8.decode(bytes.subarray(at, at + run.length));
    runs++;
    if (text.includes("\ufffd")) return run;
    sound++;
    return text;
  });
  if (sound >= runs / 2)
    return { text: mixed, notes: listNotes([say`Encoding: UTF-8, with some of windows-1252 in it. ${remedy}`]) };
  const { likelyCodePages } = await import("./code-page.js");
  const { names, isWeak } = likelyCodePages(bytes);
  const [guess = "windows-1252", rival] = [...new Set(names)].filter((name) => tryDecode(bytes, name) !== null);
  const decoded = {
    text: tryDecode(bytes, guess) ?? western,
    notes: listNotes([say`Encoding: not UTF-8, so guessed to be ${guess}. ${remedy}`]),
    warnings: [],
  };
  if (isWeak) {
    const at = decoded.text.search(/[\u0080-\uffff]/);
    const word = /[A-Za-z]*[\u0080-\uffff][^\s,;"]*/.exec(decoded.text.slice(Math.max(0, at - 20), at + 20))?.[0];
    warn(
      decoded,
      "guessed-reading",
      say`The encoding, ${guess}, is a weak guess. If ${show(word)} is misspelt, ${give("encoding", rival)}, or save the file as UTF-8.`,
      { remedy: rival ? { label: `Read as ${rival}`, options: { encoding: rival } } : null },
    );
  }
  return decoded;
}

/** Text has next to none of the control characters below the tab, NUL apart. */
function isBinary(text: string): boolean {
  const head = [...text.slice(0, 1000)];
  return head.filter((character) => character > "\0" && character < "\t").length > Math.max(1, head.length / 100);
}

export function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark: digits and separators have a zero byte each, always on the same side.
  const zeros = [0, 0];
  const head = bytes.subarray(0, 1000);
  for (const [i, byte] of head.entries()) if (byte === 0) zeros[i & 1]++;
  if (Math.max(...zeros) < head.length / 5 || Math.min(...zeros) > head.length / 50) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : zeros[0] > 0 ? "utf-16be" : undefined;
}

function tryDecode(bytes: Uint8Array, encoding: string): string | null {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Node 20 takes windows-1252 for Latin-1 unless it is streaming.
    const streaming = decoder.encoding === "windows-1252";
    return decoder.decode(bytes, { stream: streaming });
  } catch {
    return null;
  }
}

/** How often `part` stands in `text` before `end`. */
export function countOf(part: string, text: string, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0 && at < end; at = text.indexOf(part, at + 1)) count++;
  return count;
}

/** The line, counted from 1, that holds a position of the text. */
export function lineAt(text: string, position: number): number {
  return 1 + countOf("\n", text, position);
}
