// What batches, workers and shared searches have in common.
import { constants } from "node:os";
import { InputError } from "../model/diagnostics.js";
import { abortOnCtrlC } from "./progress.js";
import { print } from "./terminal.js";

/** Aborts on Ctrl-C or SIGTERM. `exitCode` is what a shell shows for a process that the signal has killed. */
export function abortOnSignals(): { signal: AbortSignal; exitCode(): number } {
  const controller = new AbortController();
  const abort = (name: "SIGINT" | "SIGTERM"): void => controller.abort(constants.signals[name]);
  abortOnCtrlC().addEventListener("abort", () => abort("SIGINT"));
  process.on("SIGTERM", abort);
  return { signal: controller.signal, exitCode: () => 128 + controller.signal.reason };
}

/** Prints a line on standard error, clear of the status line. */
export function noticesOn(status?: { erase(): void }): (notice: string) => void {
  return (notice) => {
    status?.erase();
    print([notice], process.stderr);
  };
}

/** Runs the library, and names the flag where it names an option. */
export async function asFlags<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const toFlag = (option: string): string => `--${option.replace(/[A-Z]/, "-$&").toLowerCase()}`;
    throw new InputError(error.message.replace(/^(algorithm|timeLimit|gap|seed|threads|redis|lockTime)\b/, toFlag));
  }
}
