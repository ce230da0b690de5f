// A batch's output file, and beside it what a later run needs to take it up:
//
//   OUT                  the answers, in order
//   .OUT.batch/seals     a heading, then "NUMBER SEAL" for each line of OUT
//   .OUT.batch/ahead     "NUMBER SEAL ANSWER" for answers that wait for an earlier line; gone once the batch is whole
//   .OUT.batch/lock      while a batch is running
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../model/diagnostics.js";
import type { Line } from "./chunk.js";
import { type Lock, takeLock } from "./lock.js";
import { readLines } from "./read-lines.js";

const HEADING = "hulltour batch 1";

export interface Entry {
  readonly number: number;
  readonly seal: string;
  readonly text: string;
}

const sealLine = ({ number, seal }: Entry): string => `${number} ${seal}\n`;
const aheadLine = ({ number, seal, text }: Entry): string => `${number} ${seal} ${text}\n`;
const linesOf = (path: string): AsyncGenerator<Line> => readLines(fs.createReadStream(path), Infinity);

export class StoredBatch {
  /** The output had answers with no seals, which cannot be told from another input's. */
  readonly isUnsealed: boolean;
  private readonly paths: Record<"out" | "seals" | "ahead", string>;
  private readonly files: Record<"out" | "seals", number>;
  private readonly lock: Lock;
  /** The bytes of each file that are known to be good. */
  private kept = { out: 0, seals: HEADING.length + 1 };

  constructor(out: string) {
    const folder = join(dirname(out), `.${basename(out)}.batch`);
    this.paths = { out, seals: join(folder, "seals"), ahead: join(folder, "ahead") };
    const [start, [heading]] = [headOf(out), headOf(this.paths.seals).split("\n")];
    if (/^hulltour batch \d+$/.test(heading) && heading !== HEADING && start)
      throw new InputError("it was begun by a later hulltour; use that, or delete the file to start afresh");
    if (!isOutput(start)) throw new InputError("it holds something other than a batch's answers; give another name");
    this.isUnsealed = start !== "" && heading !== HEADING;
    if (!fs.existsSync(folder)) fs.mkdirSync(folder);
    this.lock = takeLock(join(folder, "lock"));
    if (heading !== HEADING || !fs.existsSync(out)) {
      fs.rmSync(this.paths.ahead, { force: true });
      fs.writeFileSync(this.paths.seals, `${HEADING}\n`);
    }
    this.files = { out: fs.openSync(out, "a+"), seals: fs.openSync(this.paths.seals, "a+") };
  }

  async *written(): AsyncGenerator<Entry, undefined> {
    const seals = linesOf(this.paths.seals);
    try {
      await seals.next();
      for await (const { text } of linesOf(this.paths.out)) {
        const [number, seal] = (await seals.next()).value?.text.split(" ") ?? [];
        if (!seal) return;
        yield { number: Number(number), seal, text };
      }
    } finally {
      await seals.return(null);
    }
  }

  async *ahead(): AsyncGenerator<Entry> {
    for await (const line of fs.existsSync(this.paths.ahead) ? linesOf(this.paths.ahead) : []) {
      const [, number, seal, text] = /^(\d+) (\S+) (.*)$/s.exec(line.text) ?? [];
      if (seal) yield { number: Number(number), seal, text };
    }
  }

  /** Keeps the next entry that is written, unless its line does not end in both files where it should. */
  keep(entry: Entry): boolean {
    const { out, seals } = this.kept;
    const after = { out: out + Buffer.byteLength(entry.text) + 1, seals: seals + sealLine(entry).length };
    const byte = Buffer.alloc(1);
    const ends = (name: "out" | "seals"): boolean =>
      fs.readSync(this.files[name], byte, 0, 1, after[name] - 1) === 1 && byte.toString() === "\n";
    if (!ends("out") || !ends("seals")) return false;
    this.kept = after;
    return true;
  }

  /** Drops whatever is written and not kept, and leaves just these entries ahead. */
  cutBack(ahead: Iterable<Entry>): void {
    this.lock.confirm();
    fs.writeFileSync(`${this.paths.ahead}.new`, Array.from(ahead, aheadLine).join(""));
    fs.renameSync(`${this.paths.ahead}.new`, this.paths.ahead);
    for (const name of ["out", "seals"] as const) fs.truncateSync(this.paths[name], this.kept[name]);
  }

  /** A write that fails is taken back, so that no line is left half written. */
  append(entries: Entry[]): void {
    this.lock.confirm();
    const { size } = fs.fstatSync(this.files.out);
    fs.writeFileSync(this.files.seals, entries.map(sealLine).join(""));
    try {
      fs.writeFileSync(this.files.out, entries.map(({ text }) => `${text}\n`).join(""));
    } catch (error) {
      fs.truncateSync(this.paths.out, size);
      throw error;
    }
  }

  addAhead(entries: Entry[]): void {
    if (entries.length === 0) return;
    this.lock.confirm();
    fs.appendFileSync(this.paths.ahead, entries.map(aheadLine).join(""));
  }

  close(isWhole: boolean): void {
    try {
      for (const file of Object.values(this.files)) fs.fsyncSync(file);
      if (isWhole) fs.rmSync(this.paths.ahead, { force: true });
    } finally {
      for (const file of Object.values(this.files)) fs.closeSync(file);
      this.lock.release();
    }
  }
}

/** Without the zeros that a power cut can leave. */
function headOf(path: string): string {
  if (!fs.existsSync(path)) return "";
  const [file, head] = [fs.openSync(path, "r"), Buffer.alloc(4096)];
  const size = fs.readSync(file, head);
  fs.closeSync(file);
  return head.toString("utf8", 0, size).replaceAll("\0", "").trimStart();
}

/** Whether a file begins as a batch's output does, or as one that was torn in its first line. */
function isOutput(head: string): boolean {
  if (!head.includes("\n") && !head.includes('"problem"') && '{"id":'.startsWith(head.slice(0, 6))) return true;
  return /^\{\s*"id"\s*:.*?,\s*"(result|error)"\s*:/.test(head);
}
