// Which stored answers a batch keeps. Each has a seal: a digest of its line, the line's number, the batch's options and
// the answer itself. So neither a changed input nor a write torn by a crash can pass an old answer off as a new line's.
// No result is ever dropped without a backup. Errors are, as they cost nothing to find again.
import { inputError } from "../../model/diagnostics.js";
import { digestOf } from "../encoding.js";
import { MOST_HELD } from "./in-order.js";
import { type Answer, isOurFault, type Line, readAnswer } from "./lines.js";
import type { Entry, StoredBatch } from "./stored.js";

/** An input with no problem among this many lines is taken for the wrong file. */
const MOST_BEFORE_A_PROBLEM = 100;

export interface ResumeCallbacks {
  /** For each answer that the output already has in its place. */
  onKept(answer: Answer): void;
  /** Results that do not fit the input are in this file. With `isUnsealed`, the record did not say what they answer. */
  onBackup(path: string, isUnsealed: boolean): void;
}

export class Journal {
  /** By line number: the answers not yet in the output, and those of them that are in no file at all. */
  private readonly unwritten = new Map<number, Entry>();
  private readonly unsaved = new Map<number, Entry>();
  private isClosed = false;

  constructor(
    private readonly stored: StoredBatch,
    private readonly defaults: string,
  ) {}

  /** The lines that the output still lacks, with any answer that is known. */
  async *resume(input: AsyncGenerator<Line>, { onKept, onBackup }: ResumeCallbacks): AsyncGenerator<Line> {
    const { last, line, rest } = await this.keepMatching(input, onKept);
    const head = line ? [line] : [];
    if (last === 0 && rest.hasResults) await readUpToAProblem(head, input);
    if (this.isClosed) return;

    const spare = rest.entries;
    let isBackedUp = false;
    const backUp = (cut?: Entry[]): void => {
      isBackedUp = true;
      onBackup(this.stored.backUp(cut), rest.isUnsealed);
    };
    const drop = (entry: Entry | undefined): void => {
      if (!isBackedUp && entry && isResult(entry)) backUp([...spare.values()].sort((a, b) => a.number - b.number));
    };
    if (rest.isUnsealed || rest.isTooLarge) backUp();
    this.stored.cutBack(spare.values());

    let passed = last;
    for (const lines of [head, input]) {
      for await (const line of lines) {
        if (this.isClosed) return;
        // The lines between have become blank.
        while (++passed < line.number) drop(spare.get(passed));
        const entry = spare.get(line.number);
        const fits = entry && this.fits(line, entry);
        if (!fits) drop(entry);
        yield fits ? { ...line, known: line.known ?? entry.text } : line;
      }
    }
    if (this.isClosed) return;
    for (const entry of spare.values()) if (entry.number > passed) drop(entry);
  }

  /** Keeps the output as far as it fits the input line for line. Gives the number of the `last` that did, and what follows. */
  private async keepMatching(
    input: AsyncGenerator<Line>,
    onKept: ResumeCallbacks["onKept"],
  ): Promise<{ last: number; line: Line | undefined; rest: Rest }> {
    const written = this.stored.written();
    try {
      for (let last = 0; ; ) {
        const line: Line | undefined = (await input.next()).value;
        const entry = (await written.next()).value;
        const answer = line && entry && this.fits(line, entry) && readAnswer(line.number, entry.text);
        if (!answer || this.isClosed || !this.stored.keep(entry))
          return { last, line, rest: await gather(last, this.stored.ahead(), entry ? [entry] : [], written) };
        onKept(answer);
        last = line.number;
      }
    } finally {
      await written.return(undefined);
    }
  }

  /** Call it for each answer as soon as there is one. A fault of ours gets no seal, so that the next run tries again. */
  note(line: Line, answer: Answer): void {
    const { number, text } = answer;
    const entry = { number, text, seal: isOurFault(answer) ? "none" : this.sealOf(line, text) };
    this.unwritten.set(number, entry);
    if (line.known === undefined) this.unsaved.set(number, entry);
  }

  /** Adds the next answers to the output. */
  write(answers: Answer[]): void {
    this.stored.append(answers.map(({ number }) => this.unwritten.get(number) as Entry));
    for (const { number } of answers) for (const map of [this.unwritten, this.unsaved]) map.delete(number);
  }

  /** Saves the answers that wait for an earlier line. */
  saveAhead(): void {
    this.stored.addAhead([...this.unsaved.values()]);
    this.unsaved.clear();
  }

  close(isWhole: boolean): void {
    this.isClosed = true;
    try {
      this.saveAhead();
    } finally {
      this.stored.close(isWhole);
    }
  }

  private sealOf({ number, text }: Line, answer: string): string {
    return digestOf(String(number), this.defaults, answer, text);
  }

  /** The seal does not cover the bytes of a line that cannot be read, so its error must be the same as well. */
  private fits(line: Line, { seal, text }: Entry): boolean {
    if (seal !== this.sealOf(line, text)) return false;
    return line.known === undefined || line.known.startsWith(text.slice(0, -"}".length));
  }
}

function isResult({ number, text }: Entry): boolean {
  return (readAnswer(number, text)?.outcome ?? "error") !== "error";
}

/** What is stored past the part of the output that fits. */
interface Rest {
  /** By line number. They may fit lines that are still to come. */
  readonly entries: Map<number, Entry>;
  hasResults: boolean;
  /** Each says that some are left out of `entries`. */
  isUnsealed: boolean;
  isTooLarge: boolean;
}

/** The entries past a line: as many as a running batch could have had ahead, and as many again. */
async function gather(last: number, ...sources: (AsyncIterable<Entry> | Entry[])[]): Promise<Rest> {
  const rest: Rest = { entries: new Map(), hasResults: false, isUnsealed: false, isTooLarge: false };
  let room = 2 * MOST_HELD;
  for (const source of sources) {
    for await (const entry of source) {
      if (entry.seal && entry.number <= last) continue;
      rest.hasResults ||= isResult(entry);
      if (entry.seal && entry.number > last) rest.entries.set(entry.number, entry);
      // A line that was torn by a crash has nothing to lose.
      else rest.isUnsealed ||= /"result"\s*:.*\}\s*$/.test(entry.text);
      room -= entry.text.length;
      if (room < 0) return { ...rest, isTooLarge: true };
    }
  }
  return rest;
}

/** Adds lines to `head` until one has a problem. Refuses an input that is empty, or that is no batch at all. */
async function readUpToAProblem(head: Line[], input: AsyncGenerator<Line>): Promise<void> {
  const refuse = (cause: string): Error =>
    inputError("unreadable-file", `${cause}, so the output's answers are left as they are; delete it to start afresh`);
  if (head.length === 0) throw refuse("it is empty");
  while (!/"problem"\s*:/.test(head[head.length - 1].text)) {
    const { done, value } = await input.next();
    if (done || head.length === MOST_BEFORE_A_PROBLEM)
      throw refuse(`${done ? "none of its lines" : `none of its first ${head.length} lines`} is like {"problem": …}`);
    head.push(value);
  }
}
