import { existsSync } from "node:fs";
import { OUTPUTS } from "../formats/registry.js";
import { warningsOf } from "../formats/source/messages.js";
import { isClosed, labelOf } from "../formats/source/stops.js";
import { travelOf, visitsOf } from "../formats/source/visits.js";
import { countText } from "../formats/source/wording.js";
import type { Source } from "../formats/types.js";
import { checkFormatFits, writeResult } from "../formats/write.js";
import { inspect, measure, type Result, violations } from "../index.js";
import { inputError, type Phrase, phraseOf, show } from "../model/diagnostics.js";
import type { TraceEntry } from "../portfolio/trace.js";
import { aboutCertificate } from "../solve/certificate/messages.js";
import { DEFAULT_TIME_LIMIT } from "../solve/options.js";
import { solveOn } from "../solve/solve.js";
import { checkWritable, concerning, formatOf, isCertificateFile, type Output, realPathOf, writeAll } from "./files.js";
import type { Flags } from "./flags.js";
import { type Loaded, loadCosts, loadOptions, loadSource, loadTour } from "./load.js";
import {
  describeMeasurement,
  describeNotes,
  describeResult,
  describeSource,
  describeViolations,
  describeWarnings,
  introduce,
  warningTexts,
} from "./summary.js";
import { abortOnCtrlC, EXIT, noticesOn, print, printJson, showProgress } from "./terminal.js";
import { objectiveText } from "./timetable.js";
import { inOurWords, naming } from "./vocabulary.js";

const hasPaths = (path: string): boolean => OUTPUTS[formatOf(path)].hasPaths === true;

export async function runSolve(file: string, flags: Flags): Promise<void> {
  const targets = flags.out ?? [];
  for (const path of targets) await concerning(`--out ${path}`, () => formatOf(path));
  const stops = await loadSource(file, flags);
  const inputs = flags.matrix === undefined ? [file] : [file, flags.matrix];
  for (const path of targets) {
    await concerning(`--out ${path}`, () => {
      checkFormatFits(formatOf(path), stops);
      for (const input of inputs) checkWritable(path, input);
    });
  }
  const { certificate: proofPath } = flags;
  if (proofPath !== undefined) {
    await concerning(`--certificate ${proofPath}`, () => {
      if (proofPath === "-") throw inputError("invalid-value", "it must be a file", { field: "certificate" });
      if (targets.some((path) => realPathOf(path) === realPathOf(proofPath)))
        throw inputError("conflicting-fields", "--out names it too", { field: "certificate" });
      for (const input of inputs) checkWritable(proofPath, input, "--certificate");
    });
  }
  const options = await loadOptions(flags, stops);
  const loaded = await loadCosts(stops, flags);
  const { source } = loaded;
  const signal = abortOnCtrlC();
  const progress = showProgress((objective, scale) => objectiveText(source, objective, scale));
  // How the file was read is printed once the problem is known to be sound, and before a long wait.
  let [introduced, warned] = [false, false];
  const onProgress = (sofar: Result): void => {
    if (!introduced) {
      progress?.erase();
      introduce(file, source, flags);
    }
    introduced = true;
    if (sofar.certificate === null && !warned) {
      progress?.erase();
      const reason = inOurWords(aboutCertificate(phraseIn(sofar)).why, source);
      print([`Warning: ${proofPath} is not written: ${reason}.`], flags.json ? process.stderr : process.stdout);
      warned = true;
    }
    progress?.update(sofar);
  };
  const { redis } = flags;
  const settings = { ...options, certificate: proofPath !== undefined, signal, onProgress };
  let trace: readonly TraceEntry[] = [];
  const onTrace = (entries: typeof trace): void => {
    trace = entries;
  };
  const host = flags.trace ? { onTrace } : {};
  const solving = naming(source, async () => {
    if (redis === undefined) return solveOn(source.problem, settings, host);
    const { solveShared } = await import("../queue/search/solve-shared.js");
    return solveShared(source.problem, settings, redis, noticesOn(progress), host);
  });
  const { certificate, ...result } = await solving.finally(progress?.end);

  // The result is printed first, so that it is not lost if a file fails after all.
  if (result.tour.length === 0) process.exitCode = EXIT.noTour;
  const message = inOurWords(aboutCertificate(phraseIn(result)).before, source);
  if (!flags.json) print(describeResult(source, { ...result, message }, signal.aborted, options.initialTour));
  const left = { ...options, timeLimit: (options.timeLimit ?? DEFAULT_TIME_LIMIT) - result.seconds, signal };
  const ways = result.status === "infeasible" ? await (await import("./remedies.js")).findRemedies(source, left) : null;
  if (flags.json) printJson({ ...result, ...travelOf(source, result.tour), remedies: ways?.remedies });
  if (flags.trace) print((await import("./trace.js")).describeTrace(trace), process.stderr);
  if (ways?.lines.length) print(ways.lines, flags.json ? process.stderr : process.stdout);
  if (!loaded.roads && targets.some(hasPaths) && lacksPaths(source, result.tour)) {
    print(
      ["Warning: Some legs are not in the saved route, and are drawn straight. For their roads, give --roads."],
      flags.json ? process.stderr : process.stdout,
    );
  }
  await save(loaded, result, certificate, flags);
}

const phraseIn = ({ reason, message = "" }: Result): Phrase => phraseOf(reason ?? { message });

function lacksPaths(source: Source, tour: number[]): boolean {
  return !!source.travel?.paths && tour.length > 1 && visitsOf(source, tour).some(({ path }, i) => i > 0 && !path);
}

/** Writes all of `--out` and `--certificate`, or none. An earlier solve's certificate is not left to pass for this one's. */
async function save({ source, roads }: Loaded, result: Result, certificate: unknown, flags: Flags): Promise<void> {
  const { tour } = result;
  const { out = [], certificate: proofPath } = flags;
  const write = async (outputs: Output[]): Promise<void> => {
    await writeAll(outputs);
    const written = outputs.filter(({ path }) => existsSync(path));
    if (!flags.json && written.length > 0) print(written.map(({ path }) => `Wrote ${path}.`));
  };
  const isDrawn = ({ flag, path }: Output): boolean => flag === "--out" && hasPaths(path);
  let drawn = source;
  const outputs = (tour.length > 0 ? out : []).map((path): Output => {
    return { flag: "--out", path, content: () => writeResult(formatOf(path), hasPaths(path) ? drawn : source, result) };
  });
  const notes = tour.length > 0 ? [] : out.map((path) => `${path} is not written: there is no tour.`);
  if (proofPath !== undefined) {
    const proof = { flag: "--certificate", path: proofPath };
    if (certificate) outputs.unshift({ ...proof, content: () => Buffer.from(`${JSON.stringify(certificate)}\n`) });
    else if (isCertificateFile(proofPath)) {
      outputs.unshift({ ...proof, content: () => null });
      notes.push(`Removed ${proofPath}, which was the certificate of an earlier solve.`);
    } else if (existsSync(proofPath)) notes.push(`${proofPath} is left as it was; it is no certificate of this solve.`);
  }
  const signal = abortOnCtrlC();
  const firstDrawn = outputs.find(isDrawn);
  if (roads && firstDrawn) {
    const route = isClosed(source.problem) ? [...tour, tour[0]] : tour;
    const { withPaths } = await import("./roads.js");
    try {
      drawn = await concerning(`--out ${firstDrawn.path}`, () =>
        withPaths(source, roads, route, signal.aborted ? undefined : signal),
      );
    } catch (error) {
      // A server's failure does not cost the files that need no paths, as long as they replace nothing.
      await write(outputs.filter((output) => !isDrawn(output) && !existsSync(output.path)));
      throw error;
    }
  }
  await write(outputs);
  if (notes.length > 0) print(notes, process.stderr);
}

export async function runInspect(file: string, flags: Flags): Promise<void> {
  const read = await loadSource(file, flags);
  const options = await loadOptions(flags, read);
  const { source } = await loadCosts(read, flags);
  const inspection = await naming(source, () => inspect(source.problem, options));
  const { stops, inner, backbone, algorithm } = inspection;
  const { format, columns, unit, problem } = source;
  const metric = problem.points && (problem.metric ?? "euclidean");
  if (flags.json) {
    const warnings = warningTexts(source);
    if (warnings.length > 0) print(describeWarnings(source), process.stderr);
    const diagnostics = warningsOf(source).diagnostics.map((warning, i) => ({ ...warning, message: warnings[i] }));
    return printJson({
      ...inspection,
      format,
      metric,
      unit,
      columns,
      notes: describeNotes(source),
      warnings,
      diagnostics,
    });
  }
  const known = { hull: "the convex hull", order: "the fixed order", none: "none" }[backbone];
  const first = Array.from({ length: Math.min(3, stops) }, (_, stop) => show(labelOf(source, stop)));
  print([
    ...describeSource(file, source),
    ...describeWarnings(source),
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
    throw inputError("conflicting-fields", "standard input can hold the problem or the tour, not both");
  const stops = await loadSource(file, flags);
  const tour = await loadTour(tourFile, "the tour", stops);
  const { source } = await loadCosts(stops, flags);
  const broken = await naming(source, () => violations(source.problem, tour));
  if (broken.length > 0) {
    process.exitCode = EXIT.badInput;
    if (flags.json) printJson({ tour, violations: broken });
    return print(describeViolations(source, broken), process.stderr);
  }
  const measurement = measure(source.problem, tour);
  introduce(file, source, flags);
  if (flags.json) printJson({ tour, ...measurement, ...travelOf(source, tour), violations: [] });
  else print(describeMeasurement(source, tour, measurement));
}
