import { labelOf, stopCount, unitOf } from "../formats/stops.js";
import type { Source } from "../formats/types.js";
import { countText } from "../formats/wording.js";
import { checkFormatFits, writeResult } from "../formats/write.js";
import { InputError, inspect, measure, type Result, solve } from "../index.js";
import { show } from "../problem/input-error.js";
import { checkWritable, concerning, formatOf, writeWhole } from "./files.js";
import type { Flags } from "./flags.js";
import { loadOptions, loadSource, loadStops } from "./load.js";
import { abortOnCtrlC, showProgress } from "./progress.js";
import { describeMeasurement, describeResult, describeSource } from "./summary.js";
import { EXIT, print, printJson } from "./terminal.js";

export async function runSolve(file: string, flags: Flags): Promise<void> {
  const targets = flags.out ?? [];
  for (const path of targets) await concerning(`--out ${path}`, () => formatOf(path));
  const source = await loadSource(file, flags);
  for (const path of targets) {
    await concerning(`--out ${path}`, () => {
      checkFormatFits(formatOf(path), source);
      checkWritable(path, file);
    });
  }
  const options = await loadOptions(flags, source);
  const signal = abortOnCtrlC();
  const progress = showProgress(unitOf(source));
  // How the file was read is told once the problem is known to be sound, and before a long wait.
  let introduced = false;
  const onProgress = (news: Result): void => {
    if (!introduced) {
      progress?.erase();
      introduce(file, source, flags);
    }
    introduced = true;
    progress?.update(news);
  };
  const solving = naming(source, () => solve(source.problem, { ...options, signal, onProgress }));
  const result = await solving.finally(progress?.end);

  // The result is printed first, so that it is not lost if a file fails after all.
  if (result.tour.length === 0) process.exitCode = EXIT.noTour;
  const message = result.message && withNames(result.message, source);
  if (flags.json) printJson(result);
  else print(describeResult(source, { ...result, message }, signal.aborted));
  for (const path of targets) await save(path, source, result, flags);
}

async function save(path: string, source: Source, result: Result, { json }: Flags): Promise<void> {
  if (result.tour.length === 0) return print([`${path} is not written: there is no tour.`], process.stderr);
  await concerning(`--out ${path}`, async () => writeWhole(path, await writeResult(formatOf(path), source, result)));
  if (!json) print([`Wrote ${path}.`]);
}

export async function runInspect(file: string, flags: Flags): Promise<void> {
  const source = await loadSource(file, flags);
  const options = await loadOptions(flags, source);
  const inspection = await naming(source, () => inspect(source.problem, options));
  const { stops, inner, backbone, algorithm } = inspection;
  const { format, columns, unit, notes, problem } = source;
  const metric = problem.points && (problem.metric ?? "euclidean");
  if (flags.json) return printJson({ ...inspection, format, metric, unit, columns, notes });
  const known = { hull: "the convex hull", order: "the fixed order", none: "none" }[backbone];
  const first = Array.from({ length: Math.min(3, stops) }, (_, stop) => show(labelOf(source, stop)));
  print([
    ...describeSource(file, source),
    "",
    `Format:    ${format}`,
    `Stops:     n = ${stops}${source.names ? ` (${first.join(", ")}${stops > first.length ? ", …" : ""})` : ""}`,
    `Backbone:  ${known}`,
    `Free:      k = ${countText(inner, backbone === "hull" ? "inner stop" : "stop")}`,
    `Engine:    ${algorithm}`,
  ]);
}

export async function runCheck(file: string, tourFile: string, flags: Flags): Promise<void> {
  if (file === "-" && tourFile === "-")
    throw new InputError("standard input can hold the problem or the tour, not both");
  const source = await loadSource(file, flags);
  const tour = await loadStops(tourFile, "the tour", source);
  const measurement = await naming(source, () => measure(source.problem, tour));
  introduce(file, source, flags);
  if (flags.json) printJson({ tour, ...measurement });
  else print(describeMeasurement(source, tour, measurement));
}

/** With --json, whatever was worked out about a table still has to be said somewhere. */
function introduce(file: string, source: Source, { json }: Flags): void {
  if (!json) print([...describeSource(file, source), ""]);
  else if (source.columns || source.format === "matrix") print(describeSource(file, source), process.stderr);
}

/** The library knows stops only by number; this adds what the user calls them. */
function withNames(message: string, source: Source): string {
  return message.replace(/\bstop (\d+)\b/gi, (words, digits: string) => {
    const stop = Number(digits);
    const label = stop < stopCount(source.problem) && (source.names?.[stop] || source.ids?.[stop]);
    return label ? `${words} (${source.names?.[stop] ? "" : "id "}${show(label)})` : words;
  });
}

/** Runs the library, and puts its complaints in the user's terms. */
async function naming<T>(source: Source, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = error.message.replace(/^timeLimit/, "--time-limit").replace(/^initialTour/, "--initial-tour");
    throw new InputError(withNames(message, source));
  }
}
