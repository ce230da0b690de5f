// A batch's output file, and beside it what a later run needs to take it up:
//
//   OUT                  the answers, in order
//   .OUT.batch/seals     a heading, then "NUMBER SEAL" for each line of OUT
//   .OUT.batch/ahead     "NUMBER SEAL ANSWER" for answers that wait for an earlier line; gone once the batch is whole
//
// A seal is a digest of a line, its number, the batch's options and the answer. An answer is kept only if its seal
// fits, so neither a changed input nor a write torn by a crash can pass an old answer off as a new line's.
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../problem/input-error.js";
import { digestOf } from "../digest.js";
import { type Answer, type Line, readAnswer } from "./chunk.js";
import { MOST_HELD } from "./in-order.js";
import { takeLock } from "./lock.js";
import { readLines } from "./read-lines.js";

const HEADING = "hulltour batch 1";

interface Entry {
  readonly seal: string;
  readonly text: string;
}

export class Journal {
  /** The output had answers with no seals, which cannot be told from another input's. */
  readonly isUnsealed: boolean;
  private readonly paths: Record<"out" | "seals" | "ahead", string>;
  private readonly files: Record<"out" | "seals" | "ahead", number>;
  private readonly unlock: () => void;
  /** By line number: seals of answers not yet in the output, and those answers that are in no file at all. */
  private readonly seals = new Map<number, string>();
  private readonly unsaved = new Map<number, Entry>();

  constructor(
    out: string,
    private readonly defaults: string,
  ) {
    const folder = join(dirname(out), `.${basename(out)}.batch`);
    this.paths = { out, seals: join(folder, "seals"), ahead: join(folder, "ahead") };
    const [start, heading] = [headOf(out), headOf(this.paths.seals).split("\n")[0]];
    if (/^hulltour batch \d+$/.test(heading) && heading !== HEADING && start)
      throw new InputError("it was begun by a later hulltour; use that, or delete the file to start afresh");
    if (!isOutput(start)) throw new InputError("it holds something other than a batch's answers; give another name");
    this.isUnsealed = start !== "" && heading !== HEADING;
    if (!fs.existsSync(folder)) fs.mkdirSync(folder);
    this.unlock = takeLock(join(folder, "lock"));
    if (heading !== HEADING || !fs.existsSync(out)) {
      fs.writeFileSync(this.paths.ahead, "");
      fs.writeFileSync(this.paths.seals, `${HEADING}\n`);
    }
    const open = (path: string): number => fs.openSync(path, "a+");
    this.files = { out: open(out), seals: open(this.paths.seals), ahead: open(this.paths.ahead) };
  }

  /** The lines that the output still lacks, with any answer that is known. `onKept` hears of the answers that it has. */
  async *resume(lines: AsyncIterable<Line>, onKept: (answer: Answer) => void): AsyncGenerator<Line> {
    const written = this.written();
    const sizes = { out: 0, seals: HEADING.length + 1 };
    let next = (await written.next()).value;
    let spare: Map<number, Entry> | undefined;
    try {
      for await (const line of lines) {
        const answer = !spare && next && this.fits(line, next[1]) && readAnswer(line.number, next[1].text);
        if (answer && next && this.endsLine(sizes, answer, next[1].seal)) {
          onKept(answer);
          next = (await written.next()).value;
          continue;
        }
        spare ??= await this.setAside(line.number, next, written, sizes);
        const entry = spare.get(line.number);
        spare.delete(line.number);
        yield entry && this.fits(line, entry) ? { ...line, known: entry.text } : line;
      }
      if (!spare) this.truncate(sizes);
    } finally {
      await written.return(undefined);
    }
  }

  /** Call it for each answer as soon as there is one. */
  note(line: Line, { number, text }: Answer): void {
    const seal = this.sealOf(line, text);
    this.seals.set(number, seal);
    if (line.known === undefined) this.unsaved.set(number, { seal, text });
  }

  /** Adds the next answers to the output. A write that fails is taken back, so that no line is left half written. */
  write(answers: Answer[]): void {
    const { size } = fs.fstatSync(this.files.out);
    fs.writeFileSync(this.files.seals, answers.map(({ number }) => `${number} ${this.seals.get(number)}\n`).join(""));
    try {
      fs.writeFileSync(this.files.out, answers.map(({ text }) => `${text}\n`).join(""));
    } catch (error) {
      fs.ftruncateSync(this.files.out, size);
      throw error;
    }
    for (const { number } of answers) for (const map of [this.seals, this.unsaved]) map.delete(number);
  }

  /** Saves the answers that wait for an earlier line. */
  saveAhead(): void {
    if (this.unsaved.size > 0) fs.writeFileSync(this.files.ahead, textOf(this.unsaved));
    this.unsaved.clear();
  }

  close(isWhole: boolean): void {
    try {
      this.saveAhead();
      fs.fsyncSync(this.files.out);
    } finally {
      for (const file of Object.values(this.files)) fs.closeSync(file);
      if (isWhole) fs.rmSync(this.paths.ahead, { force: true });
      this.unlock();
    }
  }

  private sealOf({ number, text }: Line, answer: string): string {
    return digestOf(String(number), this.defaults, answer, text);
  }

  private fits(line: Line, { seal, text }: Entry): boolean {
    return seal === this.sealOf(line, text) && (line.known ?? text) === text;
  }

  private async *written(): AsyncGenerator<[number, Entry], undefined> {
    const [answers, seals] = [linesOf(this.paths.out), linesOf(this.paths.seals)];
    try {
      await seals.next();
      for await (const { text } of answers) {
        const [number, seal] = (await seals.next()).value?.text.split(" ") ?? [];
        if (!seal) return;
        yield [Number(number), { seal, text }];
      }
    } finally {
      await seals.return(null);
    }
  }

  /** Moves `sizes` past an answer, if its line ends in both files where it should. */
  private endsLine(sizes: Sizes, { number, text }: Answer, seal: string): boolean {
    const after = { out: sizes.out + Buffer.byteLength(text) + 1, seals: sizes.seals + `${number} ${seal}\n`.length };
    const byte = Buffer.alloc(1);
    const ends = (name: keyof Sizes): boolean =>
      fs.readSync(this.files[name], byte, 0, 1, after[name] - 1) === 1 && byte[0] === 10;
    return ends("out") && ends("seals") && !!Object.assign(sizes, after);
  }

  /** Cuts the output back to what fits the input. Answers past that may fit later lines, so they join those ahead. */
  private async setAside(
    from: number,
    next: [number, Entry] | undefined,
    rest: AsyncIterable<[number, Entry]>,
    sizes: Sizes,
  ): Promise<Map<number, Entry>> {
    const spare = new Map<number, Entry>();
    let room = 2 * MOST_HELD;
    const keep = (number: number, entry: Entry): void => {
      if (!(number >= from) || room < 0) return;
      spare.set(number, entry);
      room -= entry.text.length;
    };
    for await (const line of linesOf(this.paths.ahead)) {
      const [, number, seal, text] = /^(\d+) (\S+) (.*)$/s.exec(line.text) ?? [];
      keep(Number(number), { seal, text });
    }
    if (next) keep(...next);
    for await (const [number, entry] of rest) keep(number, entry);
    fs.writeFileSync(`${this.paths.ahead}.new`, textOf(spare));
    fs.closeSync(this.files.ahead);
    fs.renameSync(`${this.paths.ahead}.new`, this.paths.ahead);
    this.files.ahead = fs.openSync(this.paths.ahead, "a");
    this.truncate(sizes);
    return spare;
  }

  private truncate(sizes: Sizes): void {
    for (const name of ["out", "seals"] as const) fs.truncateSync(this.paths[name], sizes[name]);
  }
}

type Sizes = Record<"out" | "seals", number>;

const linesOf = (path: string): AsyncGenerator<Line> => readLines(fs.createReadStream(path), Infinity);

const textOf = (entries: Map<number, Entry>): string =>
  Array.from(entries, ([number, { seal, text }]) => `${number} ${seal} ${text}\n`).join("");

function headOf(path: string): string {
  if (!fs.existsSync(path)) return "";
  const [file, head] = [fs.openSync(path, "r"), Buffer.alloc(4096)];
  const size = fs.readSync(file, head);
  fs.closeSync(file);
  return head.toString("utf8", 0, size).replaceAll("\0", "");
}

/** Whether a file begins as a batch's output does, or as one that was torn in its first line. */
function isOutput(head: string): boolean {
  if (!head.includes("\n") && !head.includes('"problem"') && '{"id":'.startsWith(head.slice(0, 6))) return true;
  return /^\s*\{\s*"id"\s*:.*?,\s*"(result|error)"\s*:/.test(head);
}
