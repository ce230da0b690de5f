import { constants } from "node:os";
import { percentText } from "../formats/source/wording.js";
import { type Phrase, say } from "../model/diagnostics.js";
import type { Result } from "../model/types.js";
import { inOurWords } from "./vocabulary.js";

export const EXIT = { ok: 0, ourFault: 1, badInput: 2, noTour: 3 };

/** A file's text, without the control characters that could move the cursor or reorder the line. */
export function printable(text: string): string {
  return text.replace(/[^ -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g, (character) =>
    /\s/.test(character) ? " " : "\ufffd",
  );
}

export function print(lines: string[], stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(`${lines.map(printable).join("\n")}\n`);
}

/** JSON has no infinity, so a missing length or bound is `null`. */
export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** A server's address may hold a key, so a message that repeats what was typed keeps only its host. */
export function withoutKeys(message: string): string {
  return message
    .replace(/(rediss?:\/\/).*@/gis, "$1")
    .replace(/(rediss?:\/\/[^\s?']*)\?[^\s']*/gi, "$1")
    .replace(/(https?:\/\/)(?:[^\s/]*@)?([^\s/?#']+)[^\s']*?(?=:?(?:[\s']|$))/gi, "$1$2");
}

const REDRAW_MS = 200;
const ERASE_LINE = "\r\x1b[K";
/** npm hands a Ctrl-C on to a child that has had it already, so only a later one means "quit now". */
const ECHO_MS = 500;
const KILLED_BY_SIGINT = 130;
const QUIET_MS = 3000;

let interruption: AbortSignal | undefined;

/** An exit would wait for a routing engine's native call to return; the signal itself does not. */
export function quitNow(): number {
  process.removeAllListeners("SIGINT");
  process.kill(process.pid, "SIGINT");
  return KILLED_BY_SIGINT;
}

export function abortOnCtrlC(): AbortSignal {
  if (interruption) return interruption;
  const controller = new AbortController();
  let first = Infinity;
  process.on("SIGINT", () => {
    if (Date.now() > first + ECHO_MS) process.exit(KILLED_BY_SIGINT);
    first = Math.min(first, Date.now());
    controller.abort();
  });
  interruption = controller.signal;
  return interruption;
}

interface Status {
  show(state: string): void;
  /** Makes room for other output, until the next redraw. */
  erase(): void;
  end(): void;
}

/** One line on standard error, redrawn in place, if that is a terminal. Quick work never shows it. Elsewhere, what `isLogged` gets a line now and then. */
export function statusLine(isLogged: boolean): Status | undefined {
  const { stderr } = process;
  const inPlace = stderr.isTTY && process.env.TERM !== "dumb";
  if (!inPlace && !isLogged) return undefined;
  const began = Date.now();
  let [state, drawn] = ["", ""];
  const draw = (): void => {
    const line = printable(`${((Date.now() - began) / 1000).toFixed(1)} s  ${state}`);
    if (inPlace) stderr.write(ERASE_LINE + line.slice(0, (stderr.columns || 80) - 1));
    else if (state !== drawn) stderr.write(`${line}\n`);
    drawn = state;
  };
  const timer = setInterval(() => state && draw(), inPlace ? REDRAW_MS : QUIET_MS);
  const erase = (): void => {
    if (inPlace && drawn) stderr.write(ERASE_LINE);
  };
  return {
    show(text) {
      state = text;
    },
    erase,
    end() {
      clearInterval(timer);
      erase();
    },
  };
}

/** A solve's best tour and bound. */
export function showProgress(
  textOf: (objective: number, scale: number) => string,
): (Status & { update(result: Result): void }) | undefined {
  const status = statusLine(false);
  if (!status) return undefined;
  const show = (state: string): void => status.show(`${state}  (Ctrl-C stops here)`);
  show("no tour yet");
  return {
    ...status,
    update({ tour, objective, lowerBound, gap, prize, maxPrize }) {
      if (tour.length === 0) return;
      const lengths = `best ${textOf(objective, objective)}  bound ${textOf(lowerBound, objective)}`;
      show(
        `${prize !== undefined && prize !== maxPrize ? `prize ${prize}  at most ${maxPrize}` : lengths}  gap ${percentText(gap)}`,
      );
    },
  };
}

/** Aborts on Ctrl-C or SIGTERM. `exitCode` is what a shell shows for a process that the signal has killed. */
export function abortOnSignals(): { signal: AbortSignal; exitCode(): number } {
  const controller = new AbortController();
  const abort = (name: "SIGINT" | "SIGTERM"): void => controller.abort(constants.signals[name]);
  abortOnCtrlC().addEventListener("abort", () => abort("SIGINT"));
  process.on("SIGTERM", abort);
  return { signal: controller.signal, exitCode: () => 128 + controller.signal.reason };
}

/** Prints a line on standard error, clear of the status line. */
export function noticesOn(status?: { erase(): void }): (notice: string | Phrase) => void {
  return (notice) => {
    status?.erase();
    print([inOurWords(say`${notice}`)], process.stderr);
  };
}
