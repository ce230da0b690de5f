import { InputError, show } from "../problem/input-error.js";

export interface Decoded {
  /** Without a byte-order mark, and with `\n` ending every line. */
  text: string;
  notes: string[];
}

/** Text from bytes: by the caller's word, a byte-order mark, strict UTF-8, an XML declaration, or else a guess. */
export async function decodeText(bytes: Uint8Array, given?: string): Promise<Decoded> {
  const unicode = given ?? utf16Of(bytes);
  if (unicode) return { text: decodeAs(bytes, unicode), notes: [`Encoding: ${unicode}.`] };
  if (bytes.includes(0)) {
    throw new InputError("the file is neither text nor an xlsx workbook; if it is text, give its --encoding");
  }
  const text = tryDecode(bytes, "utf-8");
  if (text !== null) return { text, notes: [] };
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 100)))?.[1];
  if (declared && !/^utf/i.test(declared)) return decodeText(bytes, declared);
  const guess = await guessCodePage(bytes);
  return {
    text: decodeAs(bytes, guess),
    notes: [`Encoding: not UTF-8, so guessed to be ${guess}. If names look wrong, give --encoding.`],
  };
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

async function guessCodePage(bytes: Uint8Array): Promise<string> {
  const { analyse } = await import("chardet");
  const from = Math.max(0, bytes.findIndex((byte) => byte > 127) - 1000);
  const matches = analyse(bytes.subarray(from, from + 50_000));
  return matches.find(({ name }) => tryDecode(bytes, name) !== null)?.name ?? "windows-1252";
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  const text = tryDecode(bytes, encoding);
  if (text !== null && !text.includes("\0")) return text;
  throw new InputError(
    `the file cannot be read as ${show(encoding)}; give an --encoding such as utf-8 or windows-1252`,
  );
}

function tryDecode(bytes: Uint8Array, encoding: string): string | null {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Node 20 takes windows-1252 for Latin-1 unless it is streaming.
    const streaming = decoder.encoding === "windows-1252";
    return decoder.decode(bytes, { stream: streaming }).replace(/\r\n?/g, "\n");
  } catch {
    return null;
  }
}

/** How often `character` stands in `text` before `end`. */
export function countOf(character: string, text: string, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && at < end; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** The line, counted from 1, that holds a position of the text. */
export function lineAt(text: string, position: number): number {
  return 1 + countOf("\n", text, position);
}
