#!/usr/bin/env node
import { CommanderError } from "commander";
import { InputError } from "../model/diagnostics.js";
import { createProgram } from "./program.js";
import { quitNow } from "./progress.js";
import { EXIT, printable, withoutKeys } from "./terminal.js";

function report(error: unknown): number {
  // Commander has already said what is wrong, or shown the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  // Ctrl-C before there was anything to solve.
  if (error instanceof Error && error.name === "AbortError") return quitNow();
  if (error instanceof InputError) {
    process.stderr.write(`hulltour: ${printable(withoutKeys(error.message))}\n`);
    return EXIT.badInput;
  }
  process.stderr.write(
    `hulltour: internal error, please report it:\n${error instanceof Error ? error.stack : error}\n`,
  );
  return EXIT.ourFault;
}

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = report(new InputError(`cannot write the output: ${error.message}`));
});
process.stderr.on("error", () => {});

createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = report(error);
  });
