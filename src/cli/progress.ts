import type { Source } from "../formats/types.js";
import { lengthText, percentText } from "../formats/wording.js";
import type { Result } from "../problem/types.js";

const REDRAW_MS = 200;
const ERASE_LINE = "\r\x1b[K";
/** npm hands a Ctrl-C on to a child that has had it already, so only a later one means "quit now". */
const ECHO_MS = 500;
const KILLED_BY_SIGINT = 130;

export function abortOnCtrlC(): AbortSignal {
  const controller = new AbortController();
  let first = Infinity;
  process.on("SIGINT", () => {
    if (Date.now() > first + ECHO_MS) process.exit(KILLED_BY_SIGINT);
    first = Math.min(first, Date.now());
    controller.abort();
  });
  return controller.signal;
}

interface Progress {
  update(result: Result): void;
  /** Makes room for other output, until the next redraw. */
  erase(): void;
  end(): void;
}

/** One line on standard error, redrawn in place, if that is a terminal. A quick solve never shows it. */
export function showProgress(unit: Source["unit"]): Progress | undefined {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return undefined;
  const began = Date.now();
  let state = "no tour yet";
  let drawn = false;
  const timer = setInterval(() => {
    const line = `${((Date.now() - began) / 1000).toFixed(1)} s  ${state}  (Ctrl-C stops here)`;
    stderr.write(ERASE_LINE + line.slice(0, (stderr.columns || 80) - 1));
    drawn = true;
  }, REDRAW_MS);
  const erase = (): void => {
    if (drawn) stderr.write(ERASE_LINE);
  };
  return {
    update({ tour, objective, lowerBound, gap }) {
      if (tour.length === 0) return;
      state = `best ${lengthText(objective, unit)}  bound ${lengthText(lowerBound, unit, objective)}  gap ${percentText(gap)}`;
    },
    erase,
    end() {
      clearInterval(timer);
      erase();
    },
  };
}
