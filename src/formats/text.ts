import { InputError, show } from "../problem/input-error.js";

export interface Decoded {
  /** Without a byte-order mark, and with `\n` ending every line. */
  text: string;
  notes: string[];
}

/** Text from bytes: by the caller's word, a byte-order mark, strict UTF-8, an XML declaration, or else a guess. */
export async function decodeText(bytes: Uint8Array, given?: string): Promise<Decoded> {
  const { text, notes } = await decode(bytes, given ?? utf16Of(bytes));
  // Fixed-width exports pad with NULs, DOS ends with Ctrl-Z, and text copied from Markdown keeps its fences.
  const tidy = text
    .replace(/\r\n?/g, "\n")
    .replaceAll("\0", "")
    .replaceAll("\x1a", "")
    .replace(/^\ufeff+/, "")
    .replace(/^```\w*$/gm, "");
  if (!/\S/.test(tidy)) throw new InputError("the file is empty");
  return { text: tidy, notes };
}

async function decode(bytes: Uint8Array, encoding?: string): Promise<Decoded> {
  if (encoding) {
    const text = tryDecode(bytes, encoding);
    if (text !== null && !isBinary(text)) return { text, notes: [`Encoding: ${encoding}.`] };
    throw new InputError(
      `the file cannot be read as ${show(encoding)}; give an --encoding such as utf-8 or windows-1252`,
    );
  }
  const head = String.fromCharCode(...bytes.subarray(0, 1000));
  if (head.startsWith("\xd0\xcf\x11\xe0")) {
    throw new InputError("the file is an old xls workbook, or has a password; save it as plain xlsx or CSV");
  }
  if (isBinary(head))
    throw new InputError("the file is neither text nor an xlsx workbook; if it is compressed, unpack it");
  const text = tryDecode(bytes, "utf-8");
  if (text !== null) return { text, notes: [] };
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1];
  if (declared && !/^utf/i.test(declared)) return decode(bytes, declared);
  const lenient = new TextDecoder().decode(bytes);
  const damaged = countOf("\ufffd", lenient);
  // Every sound character beyond ASCII is at least one byte shorter as text than in the file.
  if (bytes.length - lenient.length > 2 * damaged) {
    const line = lineAt(lenient, lenient.indexOf("\ufffd"));
    return { text: lenient, notes: [`Encoding: UTF-8, but with damaged characters (${damaged}, from line ${line}).`] };
  }
  const guess = await guessCodePage(bytes);
  const note = `Encoding: not UTF-8, so guessed to be ${guess}. If names look wrong, give --encoding.`;
  return { text: tryDecode(bytes, guess) ?? lenient, notes: [note] };
}

/** Text has next to none of the control characters below the tab, NUL apart. */
function isBinary(text: string): boolean {
  const head = [...text.slice(0, 1000)];
  return head.filter((character) => character > "\0" && character < "\t").length > Math.max(1, head.length / 100);
}

function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark: digits and separators have a zero byte each, always on the same side.
  const zeros = [0, 0];
  const head = bytes.subarray(0, 1000);
  for (const [i, byte] of head.entries()) if (byte === 0) zeros[i & 1]++;
  if (Math.max(...zeros) < head.length / 5 || Math.min(...zeros) > head.length / 50) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : zeros[0] > 0 ? "utf-16be" : undefined;
}

/** Detection is weak on a few names, so it is given only the words beyond ASCII, and Western Europe has the benefit of the doubt. */
async function guessCodePage(bytes: Uint8Array): Promise<string> {
  const from = Math.max(0, bytes.findIndex((byte) => byte > 127) - 100);
  const sample = String.fromCharCode(...bytes.subarray(from, from + 50_000));
  const words = sample
    .split(/[^A-Za-z\x80-\xff@[-`{-~]+/)
    .filter((word) => /[\x80-\xff]/.test(word))
    .join(" ");
  const isLatin =
    words.replace(/[^\x80-\xff]/g, "").length <= words.replace(/[^A-Za-z]/g, "").length ||
    !/[\x80-\xff]{3}/.test(words);
  // In Central Europe these bytes are ś, ť, ź, Ł, Ą, ł, ą and ľ; in the West they are signs that no word has in it.
  if (isLatin)
    return /[a-z][\x8f\x9d\x9f\xa3\xa5\xb9\xbe]|[\x8c\x8d\x8f\xa3\xb3\xb9][a-z\xf3]/.test(words)
      ? "windows-1250"
      : "windows-1252";
  const { analyse } = await import("chardet");
  const matches = analyse(Uint8Array.from(` ${words} `.repeat(3), (character) => character.charCodeAt(0)));
  const fits = (name: string): boolean =>
    !/^(?:utf|ascii|iso-8859-[129]$|windows-125[024])/i.test(name) && tryDecode(bytes, name) !== null;
  return matches.find(({ name }) => fits(name))?.name ?? "windows-1252";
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
