// Which stored answers a batch keeps. Each has a seal: a digest of its line, the line's number, the batch's options and
// the answer itself. So neither a changed input nor a write torn by a crash can pass an old answer off as a new line's.
import { digestOf } from "../encoding.js";
import { type Answer, isOurFault, type Line, readAnswer } from "./chunk.js";
import { MOST_HELD } from "./in-order.js";
import type { Entry, StoredBatch } from "./stored.js";

export class Journal {
  /** By line number: the answers not yet in the output, and those of them that are in no file at all. */
  private readonly unwritten = new Map<number, Entry>();
  private readonly unsaved = new Map<number, Entry>();
  /** Stored answers that may fit lines still to come. `null` while the output has fitted the input line for line. */
  private spare: Map<number, Entry> | null = null;
  private isClosed = false;

  constructor(
    private readonly stored: StoredBatch,
    private readonly defaults: string,
  ) {}

  /** The lines that the output still lacks, with any answer that is known. `onKept` hears of the answers that it has. */
  async *resume(lines: AsyncIterable<Line>, onKept: (answer: Answer) => void): AsyncGenerator<Line> {
    const written = this.stored.written();
    try {
      for await (const line of lines) {
        if (!this.spare) {
          const next = (await written.next()).value;
          if (this.isClosed) return;
          const answer = next && this.fits(line, next) && readAnswer(line.number, next.text);
          if (answer && this.stored.keep(next)) {
            onKept(answer);
            continue;
          }
          const spare = await gather(line.number, this.stored.ahead(), next ? [next] : [], written);
          if (this.isClosed) return;
          this.stored.cutBack(spare.values());
          this.spare = spare;
        }
        const entry = this.spare.get(line.number);
        this.spare.delete(line.number);
        yield entry && this.fits(line, entry) ? { ...line, known: entry.text } : line;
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
      // The input may be shorter than it was.
      if (isWhole && !this.spare) this.stored.cutBack([]);
      this.saveAhead();
    } finally {
      this.stored.close(isWhole);
    }
  }

  private sealOf({ number, text }: Line, answer: string): string {
    return digestOf(String(number), this.defaults, answer, text);
  }

  private fits(line: Line, { seal, text }: Entry): boolean {
    return seal === this.sealOf(line, text) && (line.known ?? text) === text;
  }
}

/** The entries from a line on, as many as a running batch could have had ahead and as many again. */
async function gather(from: number, ...sources: (AsyncIterable<Entry> | Entry[])[]): Promise<Map<number, Entry>> {
  const entries = new Map<number, Entry>();
  let room = 2 * MOST_HELD;
  for (const source of sources) {
    for await (const entry of source) {
      if (!(entry.number >= from)) continue;
      entries.set(entry.number, entry);
      room -= entry.text.length;
      if (room < 0) return entries;
    }
  }
  return entries;
}
