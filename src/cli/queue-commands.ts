// The flags of `batch` and `worker`. Their code is loaded only when they run.
import type { Command } from "commander";
import { toNumber, toShare } from "./flags.js";

const REDIS = "redis://[user:password@]host[:port][/database], or rediss:// for TLS";
const PASSWORD = "\nA password may be given in HULLTOUR_REDIS_PASSWORD, where other users cannot see it.";

const LINES = `
A line in is {"id": …, "problem": {…}, "options": {…}}; the id and options may be
left out. A line out is {"id": …, "result": {…}} or {"id": …, "error": "…"}, in the
same order. Run it again to take up a batch that was stopped. The exit code is 2
if any line had an error.`;

export function addQueueCommands(program: Command): void {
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
    .action(async (flags) => (await import("./worker.js")).runWorker(flags));
}
