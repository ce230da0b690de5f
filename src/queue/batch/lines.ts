// A batch's lines, in and out: how the input is split into them, their ids, and the text of an answer.

import { isUtf8 } from "node:buffer";
import { LIMITS, refuseForeign } from "../../formats/bytes/refusals.js";
import { utf16Of } from "../../formats/bytes/text.js";
import { type Diagnostic, inputError, say } from "../../model/diagnostics.js";
import type { Status } from "../../model/types.js";

export interface Line {
  /** Its place in the input, from 1. */
  readonly number: number;
  readonly text: string;
  /** The text of its answer, if that is known without solving. */
  readonly known?: string;
}

export type Outcome = Status | "error";
export const OUTCOMES: Outcome[] = ["optimal", "feasible", "infeasible", "unknown", "error"];

export interface Answer {
  readonly number: number;
  /** One line of JSON: `{ id, result }` or `{ id, error, code }`. An error that an earlier release stored has no code. */
  readonly text: string;
  readonly outcome: Outcome;
}

type Fault = Pick<Diagnostic, "code" | "message">;

/** `id` is JSON text. A line that has none goes by its number. */
export function errorText(number: number, { code, message }: Fault, id = String(number)): string {
  const error = `line ${number}${message.startsWith("column ") ? "," : ":"} ${message}`;
  return `{"id":${id},"error":${JSON.stringify(error)},"code":"${code}"}`;
}

/** The fault of a line that failed through no fault of its own. */
export function jobFailed(cause: string): Fault {
  return { code: "job-failed", message: `it could not be solved: ${cause}` };
}

export function isOurFault({ text, outcome }: Answer): boolean {
  return outcome === "error" && JSON.parse(text).code === "job-failed";
}

/** `null` if the text is no answer. */
export function readAnswer(number: number, text: unknown): Answer | null {
  if (typeof text !== "string" || /[\r\n]/.test(text)) return null;
  try {
    const { id, result, error, code, ...others } = JSON.parse(text);
    if (id === undefined || Object.keys(others).length > 0) return null;
    if (result === undefined) return typeof error === "string" ? { number, text, outcome: "error" } : null;
    const isResult = OUTCOMES.slice(0, -1).includes(result.status) && Array.isArray(result.tour);
    return isResult && error === undefined && code === undefined ? { number, text, outcome: result.status } : null;
  } catch {
    return null;
  }
}

const [LF, CR] = [10, 13];
/** Enough bytes to tell an encoding or a foreign format by. */
const HEAD = 20;

/** The lines that are not blank, from UTF-8 or UTF-16. One that cannot be read comes with its error as its answer. */
export async function* readLines(blocks: AsyncIterable<Buffer>, mostBytes = LIMITS.bytes): AsyncGenerator<Line> {
  let [number, size, wasCr] = [0, 0, false];
  let pieces: Buffer[] = [];
  const finish = (isLast = false): Line | null => {
    const bytes = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    const raw = bytes.toString();
    // Joined files have a byte-order mark each, JSON sequences a record separator, and DOS ends a file with Ctrl-Z.
    // biome-ignore lint/suspicious/noControlCharactersInRegex: those are the characters meant
    const text = raw.replace(/^[\ufeff\x1e\x1a\0]+/, "");
    const hasText = /\S/.test(text);
    let fault: Fault | undefined;
    if (size > mostBytes) {
      const limit = mostBytes.toLocaleString("en-US");
      fault = { code: "too-large", message: `it has more than ${limit} bytes, which is the limit` };
    } else if (!isUtf8(bytes)) fault = { code: "unreadable-file", message: "it is not UTF-8; save the file as that" };
    else if (!hasText && /\S/.test(raw) && !(isLast && raw === "\x1a"))
      fault = { code: "unreadable-file", message: "it has only NUL bytes or other control characters" };
    [number, size, pieces] = [number + 1, 0, []];
    if (fault) return { number, text: "", known: errorText(number, fault, leadingId(text)) };
    return hasText ? { number, text } : null;
  };
  for await (const block of asUtf8(blocks)) {
    let cr = block.indexOf(CR);
    for (let from = 0; from < block.length; ) {
      if (cr >= 0 && cr < from) cr = block.indexOf(CR, from);
      const lf = block.indexOf(LF, from);
      const to = Math.min(lf < 0 ? block.length : lf, cr < 0 ? block.length : cr);
      const endsCrLf = wasCr && to === from && to === lf;
      size += to - from;
      if (size > mostBytes) pieces.length = Math.min(pieces.length, 1);
      else if (to > from) pieces.push(block.subarray(from, to));
      [wasCr, from] = [to === cr, to + 1];
      const line = to < block.length && !endsCrLf && finish();
      if (line) yield line;
    }
  }
  const last = finish(true);
  if (last) yield last;
}

async function* asUtf8(blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | null = Buffer.alloc(0);
  let decoder: TextDecoder | undefined;
  const convert = (bytes: Buffer): Buffer => {
    if (head) {
      refuseForeign("binary", bytes.toString("latin1", 0, HEAD));
      if (/^PK[^ -~]{2}/.test(bytes.toString("latin1", 0, 4)))
        throw inputError(
          "unreadable-file",
          "it is a workbook or an archive; a batch is text, with one JSON object on each line",
        );
      if (bytes[0] === 0x1f && bytes[1] === 0x8b)
        throw inputError("unreadable-file", say`it is compressed; unpack it${{ advice: "pipe-to-batch", words: "" }}`);
      const encoding = utf16Of(bytes);
      decoder = encoding ? new TextDecoder(encoding) : undefined;
      head = null;
    }
    return decoder ? Buffer.from(decoder.decode(bytes, { stream: true })) : bytes;
  };
  for await (const block of blocks) {
    if (head) head = Buffer.concat([head, block]);
    if (!head || head.length >= HEAD || head.includes(LF)) yield convert(head ?? block);
  }
  if (head) yield convert(head);
}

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
