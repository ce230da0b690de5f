#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { either, OTHER_FILES, OUTPUT_FORMATS } from "../formats/registry.js";
import { InputError, inputError, phraseOf } from "../model/diagnostics.js";
import { runCheck, runInspect, runSolve } from "./commands.js";
import {
  addProblemFlags,
  addReadingFlags,
  addRoadFlags,
  addSearchFlags,
  checkRoadFlags,
  collect,
  toNumber,
  toShare,
} from "./flags.js";
import { abortOnSignals, EXIT, noticesOn, printable, quitNow, withoutKeys } from "./terminal.js";
import { inOurWords } from "./vocabulary.js";

const REDIS = "redis://[user:password@]host[:port][/database], or rediss:// for TLS";
const PASSWORD = "\nA password may be given in HULLTOUR_REDIS_PASSWORD, where other users cannot see it.";

const LINES = `
A line in is {"id": …, "problem": {…}, "options": {…}}; the id and options may be
left out. A line out is {"id": …, "result": {…}} or {"id": …, "error": "…", "code":
"…"}, in the same order. Run it again to resume a batch that was stopped. The
exit code is 2 if any line had an error.`;

const FILE = `stops, a matrix or legs (CSV, TSV, text, xlsx), ${OTHER_FILES}; - for standard input`;

const ARGUMENTS = `
A <stop> is an id or a name from the file. A number that is neither is the stop
number, which counts rows from 0; stop:N always is. A word that fits two stops
is refused. <stops> is a list with commas, or a tour file. A <column> is a
heading or a position from 1; "none" turns off one that would be found.`;

const EXAMPLES = `
Examples:
  hulltour solve stops.xlsx --out route.gpx --out route.svg
  hulltour solve cities.csv --start Lisbon --end Helsinki
  hulltour solve places.txt --lat 3 --lon 4 --visit 10
  hulltour solve stops.csv --roads region.osm.pbf --out route.gpx
  hulltour solve deliveries.csv --speed 25km/h --depart 8:00
  hulltour solve day.csv --speed 25km/h --minimize duration --break 45min@12:00-13:30 --capacity 800kg
  hulltour solve a280.tsp --time-limit 10 --json
  hulltour inspect stops.csv
  hulltour check berlin52.tsp berlin52.opt.tour
  hulltour solve berlin52.tsp --certificate proof.json
  hulltour verify berlin52.tsp proof.json
  hulltour batch routes.jsonl --out answers.jsonl
  hulltour ui

Exit codes: 0 with a tour or a valid certificate, 2 for bad input or usage, 3
with no tour, 1 for a fault of ours. Ctrl-C ends a solve with the best tour so far.`;

function createProgram(): Command {
  const program = new Command("hulltour")
    .description("Finds the shortest tour through a set of stops, and proves it.")
    .option("-V, --version", "print the version")
    .on("option:version", printVersion)
    .configureOutput({ outputError: (text, write) => write(withoutKeys(withHint(text))) })
    .addHelpText("afterAll", EXAMPLES)
    .exitOverride();

  const fileCommand = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument("<file>", FILE)
      .option("--json", "print one JSON object and nothing else; its stops count rows from 0")
      .addHelpText("after", ARGUMENTS);

  const solve = fileCommand("solve", "find the shortest tour")
    .option(
      "-o, --out <file>",
      `write ${either(OUTPUT_FORMATS.map((format) => `.${format}`))}; may be repeated`,
      collect,
    )
    .option("--certificate <file>", "write a proof that hulltour verify checks")
    .option("--trace", "show each engine's work and gain, on standard error")
    .option("--redis <url>", "share the search among the workers there; see hulltour worker --help")
    .action(runSolve);
  const inspect = fileCommand("inspect", "show how a file is read and which engine would run").action(runInspect);
  const check = fileCommand("check", "measure a given tour")
    .argument("<tour>", "a .tour or .sol file, anything that --out writes but SVG, or a list of stops")
    .action(runCheck);
  const verify = fileCommand("verify", "check a certificate; give the flags that set the problem, as for solve")
    .argument("<certificate>", "what solve --certificate wrote")
    .action(async (file, certificate, flags) => (await import("./verify.js")).runVerify(file, certificate, flags));
  for (const command of [solve, inspect]) addReadingFlags(addSearchFlags(addRoadFlags(addProblemFlags(command))));
  for (const command of [check, verify]) addReadingFlags(addRoadFlags(addProblemFlags(command)));
  const ui = program
    .command("ui")
    .description("serve a page that solves in your browser")
    .option("--port <number>", "on this port of 127.0.0.1; 0 picks a free one", toNumber, 8747)
    .action(async (flags) => {
      checkRoadFlags(flags);
      await (await import("./ui.js")).serveUi(flags.port, flags);
    });
  addRoadFlags(ui);
  addQueueCommands(program);
  return program;
}

/** The code of `batch` and `worker` is loaded only when they run. */
function addQueueCommands(program: Command): void {
  program
    .command("batch")
    .description("solve many problems, one on each line of a file")
    .argument("<file>", "JSON Lines; - for standard input")
    .option("-o, --out <file>", "write the answers here, keeping those of an earlier run (default: standard output)")
    .option("--threads <count>", "how many problems to solve at once (default: one for each core)", toNumber)
    .option("--redis <url>", `give the work to workers at ${REDIS}`)
    .optionsGroup("For each line that does not give its own:")
    .option("--algorithm <name>", "as for solve")
    .option("--time-limit <seconds>", "for one problem (default: 60; inf for none)", toNumber)
    .option("--gap <share>", "stop this close to the bound, as in 0.01 or 1%", toShare)
    .option("--seed <number>", "seeds the local search (default: 1)", toNumber)
    .addHelpText("after", LINES + PASSWORD)
    .action(async (file, flags) => (await import("./batch.js")).runBatch(file, flags));
  program
    .command("worker")
    .description("do the work of batch --redis and solve --redis, until stopped")
    .requiredOption("--redis <url>", REDIS)
    .option("--threads <count>", "how many jobs to do at once (default: one for each core)", toNumber)
    .option("--lock-time <seconds>", "if this worker goes silent, others take its jobs after this", toNumber, 10)
    .addHelpText("after", PASSWORD)
    .action(async (flags) => {
      const { work } = await import("../queue/redis/work.js");
      await work({ ...flags, signal: abortOnSignals().signal, notice: noticesOn() });
      // If Redis is away, BullMQ would go on trying to hand its jobs back.
      process.exit();
    });
}

/** Commander has no other way to change its complaints. */
function withHint(complaint: string): string {
  return complaint
    .replace(/^error:/, "hulltour:")
    .replace(/unknown command '(.+\.\w+)'/, "$&; to find its tour, run: hulltour solve $1");
}

/** Not Commander's own, which would have the manifest read at every start. */
function printVersion(): never {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  process.stdout.write(`${version}\n`);
  throw new CommanderError(0, "version", version);
}

function report(error: unknown): number {
  // Commander has already said what is wrong, or shown the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  // Ctrl-C before there was anything to solve.
  if (error instanceof Error && error.name === "AbortError") return quitNow();
  if (error instanceof InputError) {
    process.stderr.write(`hulltour: ${printable(withoutKeys(inOurWords(phraseOf(error))))}\n`);
    return EXIT.badInput;
  }
  process.stderr.write(
    `hulltour: internal error, please report it:\n${error instanceof Error ? error.stack : error}\n`,
  );
  return EXIT.ourFault;
}

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE")
    process.exitCode = report(inputError("unreadable-file", `cannot write the output: ${error.message}`));
});
process.stderr.on("error", () => {});

createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = report(error);
  });
