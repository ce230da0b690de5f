// Shares a stream of lines out in chunks, and puts the answers back in order.
//
//   given out ◀── │ answered, being solved or handed back │ waiting │ ◀── read
//                 └──────────── `slots`, in order ──────────────────┘
//
// Reading pauses while enough is waiting, or while one slow line holds back too many answers. So memory does not grow
// with the input.
import { Alarm, type Pool, sharedAbort, TaskFailure } from "../pool.js";
import { type Chunk, readReply } from "./chunk.js";
import { type Answer, errorText, jobFailed, type Line, leadingId, readAnswer } from "./lines.js";

/** A chunk should take this many seconds, beside which handing it over costs little. */
const CHUNK_SECONDS = 0.1;
const MOST_IN_CHUNK = { lines: 500, characters: 500_000 };
/** Characters of answers that may wait for an earlier line, and what one costs beside its text. */
export const MOST_HELD = 32e6;
const OVERHEAD = 200;
/** How much of the estimate of a line's time is left after each chunk. */
const DECAY = 0.7;

interface Slot {
  /** Let go once it is answered. */
  line: Line | null;
  answer?: Answer;
  /** It was slow, or in a chunk that failed, and shares no other. */
  alone?: boolean;
}

export interface Sharing {
  pool: Pool;
  defaults: string;
  /** An abort ends the stream, after the answers that are finished and next in order. */
  signal?: AbortSignal;
  /** Called with each answer as soon as there is one, in any order. */
  onAnswer?(line: Line, answer: Answer): void;
}

export async function* answerInOrder(lines: AsyncIterable<Line>, sharing: Sharing): AsyncGenerator<Answer[]> {
  const { pool, defaults, signal, onAnswer } = sharing;
  const [changed, room, ending] = [new Alarm(), new Alarm(), sharedAbort()];
  const slots: Slot[] = [];
  const waiting: Slot[] = [];
  const recent = { lines: 0, seconds: 0 };
  let [running, held, unsent, isRead] = [0, 0, 0, false];
  let failure: { error: unknown } | undefined;
  const end = (): void => {
    ending.abort();
    changed.ring();
  };
  const chunkLines = (): number =>
    Math.max(1, Math.min(MOST_IN_CHUNK.lines, 4 * recent.lines, (CHUNK_SECONDS * recent.lines) / recent.seconds || 1));
  const sizeOf = ({ line }: Slot): number => line?.text.length ?? 0;

  const settle = (slot: Slot, answer: Answer): void => {
    onAnswer?.(slot.line as Line, answer);
    Object.assign(slot, { line: null, answer });
    held += answer.text.length + OVERHEAD;
  };

  const read = async (): Promise<void> => {
    for await (const line of lines) {
      if (ending.signal.aborted) return;
      const slot: Slot = { line };
      const known = readAnswer(line.number, line.known);
      slots.push(slot);
      if (known) settle(slot, known);
      else {
        waiting.push(slot);
        unsent += sizeOf(slot);
      }
      changed.ring();
      while (held > MOST_HELD || waiting.length >= 2 * chunkLines() || unsent > 2 * MOST_IN_CHUNK.characters) {
        await room.wait();
        if (ending.signal.aborted) return;
      }
    }
  };

  const takeChunk = (): Slot[] => {
    const most = waiting[0].alone ? 1 : Math.min(waiting.length, Math.floor(chunkLines()));
    let [count, size] = [1, sizeOf(waiting[0])];
    while (count < most && !waiting[count].alone && size + sizeOf(waiting[count]) <= MOST_IN_CHUNK.characters)
      size += sizeOf(waiting[count++]);
    unsent -= size;
    return waiting.splice(0, count);
  };

  const send = async (chunk: Slot[]): Promise<void> => {
    const task: Chunk = { kind: "lines", lines: chunk.map(({ line }) => line as Line), defaults };
    try {
      const { answers, seconds } = readReply(await pool.run(task, ending.signal), task.lines);
      for (const [i, answer] of answers.entries()) settle(chunk[i], answer);
      if (answers.length < chunk.length) chunk[answers.length].alone = true;
      recent.lines = DECAY * recent.lines + answers.length;
      recent.seconds = DECAY * recent.seconds + seconds;
    } catch (error) {
      if (ending.signal.aborted && (error instanceof TaskFailure || error === ending.signal.reason)) return;
      if (!(error instanceof TaskFailure)) throw error;
      const [{ number, text }] = task.lines;
      const failed = errorText(number, jobFailed(error.message), leadingId(text));
      if (chunk[0].alone) settle(chunk[0], { number, text: failed, outcome: "error" });
      for (const slot of chunk) slot.alone = true;
    }
    const rest = chunk.filter(({ answer }) => !answer);
    waiting.unshift(...rest);
    for (const slot of rest) unsent += sizeOf(slot);
  };

  pool.onResize = changed.ring;
  signal?.addEventListener("abort", end);
  if (signal?.aborted) end();
  // If the input fails, what was read before is still answered.
  read()
    .catch((error) => (failure ??= { error }))
    .finally(() => {
      isRead = true;
      changed.ring();
    });
  try {
    for (;;) {
      for (; !ending.signal.aborted && waiting.length > 0 && running < pool.width; running++) {
        send(takeChunk())
          .catch((error) => {
            failure ??= { error };
            end();
          })
          .finally(() => {
            running--;
            changed.ring();
          });
      }
      room.ring();
      const next = slots.findIndex(({ answer }) => !answer);
      const ready = slots.splice(0, next < 0 ? slots.length : next).map(({ answer }) => answer as Answer);
      if (ready.length > 0) {
        yield ready;
        for (const { text } of ready) held -= text.length + OVERHEAD;
      } else if (ending.signal.aborted ? running === 0 : isRead && slots.length === 0) break;
      else await changed.wait();
    }
    if (failure) throw failure.error;
  } finally {
    signal?.removeEventListener("abort", end);
    end();
    room.ring();
  }
}
