import * as fs from "node:fs";
import { relative } from "node:path";
import { countText } from "../formats/source/wording.js";
import { defaultsText } from "../queue/batch/chunk.js";
import { answerInOrder } from "../queue/batch/in-order.js";
import { Journal } from "../queue/batch/journal.js";
import { type Answer, type Line, OUTCOMES, type Outcome, readLines } from "../queue/batch/lines.js";
import { StoredBatch } from "../queue/batch/stored.js";
import { openPool } from "../queue/thread-pool.js";
import { checkWritable, concerning, realPathOf } from "./files.js";
import type { Flags } from "./flags.js";
import { abortOnSignals, EXIT, noticesOn, print, statusLine } from "./terminal.js";

type BatchFlags = Pick<Flags, "algorithm" | "timeLimit" | "gap" | "seed" | "threads" | "redis"> & { out?: string };

/** Milliseconds between saves of the answers that wait for a slow line. */
const SAVE_INTERVAL = 1000;

export async function runBatch(file: string, flags: BatchFlags): Promise<void> {
  const { algorithm, timeLimit, gap, seed, threads, redis } = flags;
  const out = flags.out === "-" ? undefined : flags.out;
  const defaults = defaultsText({ algorithm, timeLimit, gap, seed });
  const input = await concerning(file, () => openInput(file));
  if (out) await concerning(`--out ${out}`, () => checkWritable(out, file));
  const status = statusLine(true);
  const notice = noticesOn(status);
  const tally = new Tally();
  const stop = abortOnSignals();
  let journal: Journal | undefined;
  let isWhole = false;
  // If this fails, so will the next write of the output, which reports it.
  const saving = setInterval(() => concerning("", () => journal?.saveAhead()).catch(() => {}), SAVE_INTERVAL).unref();
  const pool = await openPool({ threads, redis, notice }).catch((error) => {
    status?.end();
    throw error;
  });
  try {
    const stored = out ? await concerning(`--out ${out}`, () => new StoredBatch(realPathOf(out), out)) : undefined;
    journal = stored && new Journal(stored, defaults);
    const count = (answer: Answer, isKept: boolean): void => {
      tally.add(answer, isKept);
      status?.show(`${tally}${input.share()}  (Ctrl-C stops here)`);
    };
    const onAnswer = (line: Line, answer: Answer): void => {
      journal?.note(line, answer);
      count(answer, line.known !== undefined && line.text !== "");
    };
    const onBackup = (path: string, isUnsealed: boolean): void => {
      const cause = isUnsealed
        ? `Nothing shows which input ${out} answers, so it is written afresh`
        : `${out} has results that do not match this input and these options`;
      notice(`Warning: ${cause}. The old file is kept as ${relative("", path)}.`);
    };
    const lines = journal?.resume(input.lines, { onKept: (answer) => count(answer, true), onBackup }) ?? input.lines;
    for await (const answers of answerInOrder(named(file, lines), { pool, defaults, signal: stop.signal, onAnswer })) {
      if (journal) await concerning(`--out ${out}`, () => journal?.write(answers));
      else {
        status?.erase();
        if (!(await printAnswers(answers))) return;
      }
    }
    isWhole = !stop.signal.aborted;
  } finally {
    clearInterval(saving);
    status?.end();
    input.close();
    await concerning(`--out ${out}`, () => journal?.close(isWhole)).finally(() => pool.close());
  }
  const summary = [`${isWhole ? "Answered" : "Stopped after"} ${tally}.`];
  if (tally.kept > 0) summary.push(`Kept ${countText(tally.kept, "answer")} from an earlier run.`);
  if (tally.firstError) summary.push(`The first error is on ${JSON.parse(tally.firstError.text).error}`);
  if (out) summary.push(isWhole ? `Wrote ${out}.` : "To do the rest, run the same command again.");
  print(summary, out ? process.stdout : process.stderr);
  process.exitCode ||= isWhole ? (tally.firstError ? EXIT.badInput : EXIT.ok) : stop.exitCode();
}

function openInput(file: string): { lines: AsyncGenerator<Line>; share(): string; close(): void } {
  const fd = file === "-" ? 0 : fs.openSync(file, "r");
  const stats = fs.fstatSync(fd);
  // Reading a folder fails as it should.
  if (stats.isDirectory()) fs.readSync(fd, Buffer.alloc(1));
  const stream = file === "-" ? process.stdin : fs.createReadStream(file, { fd });
  const share = (): string =>
    stats.isFile() && stats.size > 0 ? `; ${Math.floor((100 * stream.bytesRead) / stats.size)}% read` : "";
  return { lines: readLines(stream), share, close: () => stream.destroy() };
}

/** Puts the file's name before any fault in reading it. */
async function* named(file: string, lines: AsyncIterable<Line>): AsyncGenerator<Line> {
  try {
    yield* lines;
  } catch (error) {
    await concerning((error as NodeJS.ErrnoException).path ?? file, () => Promise.reject(error));
  }
}

/** Waits for a slow reader. False once there is none. */
function printAnswers(answers: Answer[]): Promise<boolean> {
  const text = answers.map(({ text }) => `${text}\n`).join("");
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}

/** A batch's count by status. */
class Tally {
  kept = 0;
  firstError: Answer | undefined;
  private total = 0;
  private readonly counts = new Map<Outcome, number>(OUTCOMES.map((outcome) => [outcome, 0]));

  add(answer: Answer, isKept: boolean): void {
    this.total++;
    this.kept += Number(isKept);
    this.counts.set(answer.outcome, (this.counts.get(answer.outcome) ?? 0) + 1);
    if (answer.outcome === "error" && answer.number < (this.firstError?.number ?? Infinity)) this.firstError = answer;
  }

  toString(): string {
    const parts = [...this.counts].flatMap(([outcome, count]) =>
      count === 0 ? [] : outcome === "error" ? countText(count, outcome) : `${count} ${outcome}`,
    );
    return `${countText(this.total, "line")}${parts.length > 0 ? `: ${parts.join(", ")}` : ""}`;
  }
}
