import type { Problem } from "../../model/types.js";
import { warn } from "../source/messages.js";
import { warnOfDiagonal } from "../source/review.js";
import type { ReadOptions, Source } from "../types.js";
import { isObject, type JsonObject, parseJson } from "./parse.js";
import { isSaved, readSaved } from "./saved.js";

/** Fields that other programs' files do not have by chance, as they may `speed` or `service`. */
const RULES = [
  "metric",
  "order",
  "start",
  "open",
  "end",
  "penalties",
  "visit",
  "budget",
  "fixedEdges",
  "minimize",
  "lateness",
];
/** Rules whose names other programs use too, each in its own way. */
const SHARED = ["windows", "breaks", "capacity", "deliveries", "pickups", "shipments", "done", "now"];
/** Beside `matrix`, these show that the file is some other program's. */
const LABELS = /^(?:names|labels|cities|stops|locations|places|nodes|units?|depot|(?:num_)?vehicles)$/;

/** Reads a problem, a saved result, or whatever else in JSON holds stops or costs. */
export async function readJson(text: string, options: ReadOptions): Promise<Source> {
  const { value, lines } = parseJson(text);
  if (isObject(value) && isSaved(value)) return readSaved(value);
  if (!isObject(value) || !isProblem(value)) {
    const source = await (await import("./other.js")).readOther(value, options, lines);
    // A list of objects may be the stops themselves.
    const isRule = (field: string): boolean =>
      isObject(value) &&
      field in value &&
      (field === "breaks" || field === "shipments" || !isObject([value[field]].flat()[0]));
    const unused = SHARED.filter(isRule).join(", ");
    if (unused)
      warn(source, "unused-input", `The file is not a hulltour problem, so these fields are not used: ${unused}.`);
    return source;
  }
  const source: Source = { problem: value as Problem };
  if (value.durations && value.points) source.notes = ["The durations are travel times, and not the costs."];
  if (Array.isArray(value.matrix))
    warnOfDiagonal(
      source,
      value.matrix.map((row, stop) => row?.[stop] ?? 0),
    );
  return source;
}

function isProblem(file: JsonObject): boolean {
  if ("type" in file && ("features" in file || "geometry" in file)) return false;
  const hasRule = RULES.some(
    (rule) => rule in file && typeof (rule === "start" || rule === "end" ? file[rule] : 0) === "number",
  );
  if (hasRule) return !Object.values(file).every(isObject);
  if (Array.isArray(file.points) && isObject(file.points[0])) return false;
  if (!("matrix" in file) && Object.keys(file).some((key) => /^(?:distances|costs|\w+matrix)$/i.test(key)))
    return false;
  const isForeign = Object.keys(file).some((key) => LABELS.test(key)) || isObject(file.matrix);
  return ("points" in file || "matrix" in file) && !isForeign;
}
