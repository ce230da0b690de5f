import { isUtf8 } from "node:buffer";
import { LIMITS, refuseForeign } from "../../formats/bytes/refusals.js";
import { utf16Of } from "../../formats/bytes/text.js";
import { InputError } from "../../model/diagnostics.js";
import { errorText, type Line } from "./chunk.js";
import { leadingId } from "./id.js";

const [LF, CR] = [10, 13];
/** Enough bytes to tell an encoding or a foreign format by. */
const HEAD = 20;

/** The lines that are not blank, from UTF-8 or UTF-16. One that cannot be read comes with its error as its answer. */
export async function* readLines(blocks: AsyncIterable<Buffer>, mostBytes = LIMITS.bytes): AsyncGenerator<Line> {
  let [number, size, wasCr] = [0, 0, false];
  let pieces: Buffer[] = [];
  const finish = (): Line | null => {
    const bytes = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    // Joined files have a byte-order mark each, JSON sequences a record separator, and DOS ends with Ctrl-Z.
    // biome-ignore lint/suspicious/noControlCharactersInRegex: those are the characters meant
    const text = bytes.toString().replace(/^[\ufeff\x1e\x1a\0]+/, "");
    let fault = isUtf8(bytes) ? null : "it is not UTF-8; save the file as that";
    if (size > mostBytes) fault = `it has more than ${mostBytes.toLocaleString("en-US")} bytes, which is the limit`;
    [number, size, pieces] = [number + 1, 0, []];
    if (fault) return { number, text: "", known: errorText(number, fault, leadingId(text)) };
    return /\S/.test(text) ? { number, text } : null;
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
  const last = finish();
  if (last) yield last;
}

async function* asUtf8(blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | null = Buffer.alloc(0);
  let decoder: TextDecoder | undefined;
  const convert = (bytes: Buffer): Buffer => {
    if (head) {
      refuseForeign("binary", bytes.toString("latin1", 0, HEAD));
      if (/^PK[^ -~]{2}/.test(bytes.toString("latin1", 0, 4)))
        throw new InputError("it is a workbook or an archive; a batch is text, with one JSON object on each line");
      if (bytes[0] === 0x1f && bytes[1] === 0x8b)
        throw new InputError("it is compressed; unpack it, as in: gunzip -c FILE | hulltour batch -");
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
