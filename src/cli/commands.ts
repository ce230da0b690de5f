import { existsSync } from "node:fs";
import { isClosed, labelOf, unitOf } from "../formats/source/stops.js";
import { travelOf, visitsOf } from "../formats/source/visits.js";
import { countText } from "../formats/source/wording.js";
import type { Source } from "../formats/types.js";
import { checkFormatFits, writeResult } from "../formats/write.js";
import { InputError, inspect, measure, type Result, solve } from "../index.js";
import { show } from "../model/diagnostics.js";
import { checkWritable, concerning, formatOf, isCertificateFile, type Output, realPathOf, writeAll } from "./files.js";
import type { Flags } from "./flags.js";
import { type Loaded, loadCosts, loadOptions, loadSource, loadTour } from "./load.js";
import { describeMeasurement, describeResult, describeSource, describeWarnings, introduce } from "./summary.js";
import { abortOnCtrlC, EXIT, print, printJson, showProgress } from "./terminal.js";
import { adviseOnInfeasible, naming, reworded } from "./vocabulary.js";

/** The formats that hold the way along the roads. */
const DRAWN = ["json", "geojson", "gpx", "kml", "svg"];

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
      if (proofPath === "-") throw new InputError("it must be a file");
      if (targets.some((path) => realPathOf(path) === realPathOf(proofPath)))
        throw new InputError("--out names it too");
      for (const input of inputs) checkWritable(proofPath, input, "--certificate");
    });
  }
  const options = await loadOptions(flags, stops);
  const loaded = await loadCosts(stops, flags);
  const { source } = loaded;
  const signal = abortOnCtrlC();
  const progress = showProgress(unitOf(source));
  // How the file was read is told once the problem is known to be sound, and before a long wait.
  let [introduced, warned] = [false, false];
  const onProgress = (news: Result): void => {
    if (!introduced) {
      progress?.erase();
      introduce(file, source, flags);
    }
    introduced = true;
    if (news.certificate === null && !warned) {
      progress?.erase();
      const reason = news.message?.split("no certificate: ").at(-1);
      print([`Warning: ${proofPath} is not written: ${reason}.`], flags.json ? process.stderr : process.stdout);
      warned = true;
    }
    progress?.update(news);
  };
  const solver =
    flags.redis === undefined ? solve : (await import("./shared-solve.js")).sharedSolve(flags.redis, progress);
  const solving = naming(source, () =>
    solver(source.problem, { ...options, certificate: proofPath !== undefined, signal, onProgress }),
  );
  const { certificate, ...result } = await solving.finally(progress?.end);

  // The result is printed first, so that it is not lost if a file fails after all.
  if (result.tour.length === 0) process.exitCode = EXIT.noTour;
  const message = result.message && reworded(result.message.replace(/(?:; )?no certificate: .*/, ""), source);
  if (flags.json) printJson({ ...result, ...travelOf(source, result.tour) });
  else print(describeResult(source, { ...result, message }, signal.aborted, options.initialTour));
  const advice = result.status === "infeasible" ? adviseOnInfeasible(source) : [];
  if (advice.length > 0) print(advice, flags.json ? process.stderr : process.stdout);
  if (!loaded.roads && targets.some((path) => DRAWN.includes(formatOf(path))) && lacksPaths(source, result.tour)) {
    print(
      ["Warning: Some legs are not in the saved route, and are drawn straight. For their roads, give --roads."],
      flags.json ? process.stderr : process.stdout,
    );
  }
  await save(loaded, result, certificate, flags);
}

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
  const isDrawn = ({ flag, path }: Output): boolean => flag === "--out" && DRAWN.includes(formatOf(path));
  let drawn = source;
  const outputs = (tour.length > 0 ? out : []).map((path): Output => {
    const format = formatOf(path);
    return { flag: "--out", path, content: () => writeResult(format, DRAWN.includes(format) ? drawn : source, result) };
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
  const { format, columns, unit, notes, warnings, problem } = source;
  const metric = problem.points && (problem.metric ?? "euclidean");
  if (flags.json) {
    if (warnings?.length) print(describeWarnings(source), process.stderr);
    return printJson({ ...inspection, format, metric, unit, columns, notes, warnings });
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
    throw new InputError("standard input can hold the problem or the tour, not both");
  const stops = await loadSource(file, flags);
  const tour = await loadTour(tourFile, "the tour", stops);
  const { source } = await loadCosts(stops, flags);
  const measurement = await naming(source, () => measure(source.problem, tour));
  introduce(file, source, flags);
  if (flags.json) printJson({ tour, ...measurement, ...travelOf(source, tour) });
  else print(describeMeasurement(source, tour, measurement));
}
