import { type InputError, say, show } from "../../model/diagnostics.js";
import type { Metric, Problem } from "../../model/types.js";
import { checkLimit, FLEET } from "../bytes/refusals.js";
import { advice, fileError, lineError, warn } from "../source/messages.js";
import type { Source } from "../types.js";
import { type Entry, eachNumber, readEntries, required, wordOf } from "./sections.js";
import { NORMS_3D, readWeights, weights3d } from "./weights.js";

type Entries = Map<string, Entry>;
type Nodes = Source & { ids: string[] };

const METRICS = new Map<string, Metric>([
  ["EUC_2D", "tsplib-euc"],
  ["CEIL_2D", "tsplib-ceil"],
  ["MAN_2D", "tsplib-man"],
  ["MAX_2D", "tsplib-max"],
  ["ATT", "tsplib-att"],
  ["GEO", "tsplib-geo"],
]);
const SECTIONS = ["NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "FIXED_EDGES_SECTION"];
/** The types that are read, and the sections that each has besides. */
const TYPES = new Map([
  ["TSP", []],
  ["ATSP", []],
  ["SOP", []],
  ["OP", ["NODE_SCORE_SECTION", "DEPOT_SECTION"]],
]);

/** Reads a TSP, ATSP, SOP or OP file. Stops are numbered in the order of its lines, and its node numbers become their ids. */
export function readTsplib(text: string): Source {
  const entries = readEntries(text);
  const kind = checkType(entries);
  const size = readDimension(required(entries, "DIMENSION"));
  const weightType = required(entries, "EDGE_WEIGHT_TYPE");
  const type = wordOf(weightType);
  const isExplicit = type === "EXPLICIT" || kind === "SOP";
  const source = isExplicit ? readExplicit(entries, size, kind === "SOP") : readCoordinates(entries, weightType, size);
  const notes = [`TSPLIB, with ${type} weights.`];
  if (kind === "SOP") notes.push(sequentialOrdering(source.problem));
  if (kind === "OP") notes.push(orienteering(source.problem, entries, source.ids));
  if (!isExplicit && entries.has("EDGE_WEIGHT_SECTION")) {
    warn(
      source,
      "unused-input",
      `EDGE_WEIGHT_SECTION is not used, as the costs are ${type}. To use it, make EDGE_WEIGHT_TYPE EXPLICIT.`,
    );
  }
  const fixed = entries.get("FIXED_EDGES_SECTION");
  if (fixed) {
    source.problem.fixedEdges = readFixedEdges(fixed, source.ids);
    notes.push(`Fixed edges: ${source.problem.fixedEdges.length}, counted in the length.`);
  }
  return { ...source, format: "tsplib", title: entries.get("NAME")?.body.split("\n", 1)[0].trim() || undefined, notes };
}

function checkType(entries: Entries): string {
  const entry = entries.get("TYPE");
  const type = wordOf(entry) ?? "TSP";
  if (type === "TOUR" || entries.has("TOUR_SECTION")) {
    throw fileError("unsupported-format", say`this is a tour file, not a problem; ${advice("use-tour")}`);
  }
  if (/VRP|^PDPTW$/.test(type))
    throw lineError(
      entry?.line ?? 1,
      `TYPE must be TSP or ATSP, or else SOP or OP, not ${show(type)}, which is ${FLEET}`,
      "unsupported-format",
    );
  const own = TYPES.get(type);
  if (!own)
    throw lineError(
      entry?.line ?? 1,
      `TYPE must be TSP or ATSP, or else SOP or OP, not ${show(type)}`,
      "unsupported-format",
    );
  const sections = [...SECTIONS, ...own];
  for (const { key, line } of entries.values()) {
    if (!key.endsWith("_SECTION") || sections.includes(key)) continue;
    throw lineError(
      line,
      `${key} is not supported; the sections read are ${sections.join(", ")}`,
      "unsupported-format",
    );
  }
  return type;
}

function readDimension(entry: Entry): number {
  const size = Number(wordOf(entry));
  if (!Number.isInteger(size) || size < 1) {
    throw lineError(
      entry.line,
      `DIMENSION must be a whole number above 0, not ${show(wordOf(entry))}`,
      "invalid-value",
    );
  }
  checkLimit("stops", size);
  return size;
}

function readExplicit(entries: Entries, size: number, isOrdering: boolean): Nodes {
  const matrix = readWeights(
    required(entries, "EDGE_WEIGHT_SECTION"),
    required(entries, "EDGE_WEIGHT_FORMAT"),
    size,
    isOrdering,
  );
  const source: Nodes = { problem: { matrix }, ids: matrix.map((_, stop) => String(stop + 1)) };
  const drawn = entries.get("DISPLAY_DATA_SECTION") ?? entries.get("NODE_COORD_SECTION");
  if (drawn) {
    const { ids, points } = readNodes(drawn, size, wordOf(entries.get("NODE_COORD_TYPE")) === "THREED_COORDS" ? 3 : 2);
    const byId = [...ids.keys()].sort((a, b) => Number(ids[a]) - Number(ids[b]));
    source.display = { points: byId.map((row) => points[row].slice(0, 2)), geographic: false };
  }
  return source;
}

function readCoordinates(entries: Entries, weightType: Entry, size: number): Nodes {
  const type = wordOf(weightType) ?? "";
  const [metric, norm] = [METRICS.get(type), NORMS_3D.get(type)];
  if (!metric && !norm) {
    const known = ["EXPLICIT", ...METRICS.keys(), ...NORMS_3D.keys()].join(", ");
    throw lineError(
      weightType.line,
      `EDGE_WEIGHT_TYPE must be one of ${known}, not ${show(type)}`,
      "unsupported-format",
    );
  }
  const { ids, points } = readNodes(required(entries, "NODE_COORD_SECTION"), size, norm ? 3 : 2);
  if (norm) {
    const display = { points: points.map(([x, y]) => [x, y]), geographic: false };
    return { problem: { matrix: weights3d(points, norm) }, ids, display };
  }
  // GEO lists the latitude first.
  if (metric === "tsplib-geo") for (const point of points) point.reverse();
  return { problem: { points, metric }, ids };
}

/** Lines of a node number and its coordinates. */
function readNodes(section: Entry, size: number, axes: number): { ids: string[]; points: number[][] } {
  const rows: number[][] = [];
  const lines: number[] = [];
  const mismatch = (found: string | number): InputError =>
    lineError(section.line, `DIMENSION is ${size}, but ${section.key} has ${found} nodes`);
  eachNumber(section, (value, line) => {
    if (line !== lines.at(-1)) {
      if (lines.push(line) > 2 * size + 1000) throw mismatch(`over ${lines.length - 1}`);
      rows.push([]);
    }
    if (rows[rows.length - 1].length <= axes + 1) rows[rows.length - 1].push(value);
  });
  const seen = new Set<number>();
  for (const [i, row] of rows.entries()) {
    if (row.length !== axes + 1 || !Number.isSafeInteger(row[0]) || row[0] < 0) {
      throw lineError(lines[i], `expected a node number and ${axes} coordinates in ${section.key}`);
    }
    if (seen.size === seen.add(row[0]).size) throw lineError(lines[i], `node ${row[0]} is listed twice`);
  }
  if (rows.length !== size) throw mismatch(rows.length);
  return { ids: rows.map((row) => String(row[0])), points: rows.map((row) => row.slice(1)) };
}

function readFixedEdges(section: Entry, ids: string[]): number[][] {
  const stopOf = new Map(ids.map((id, stop) => [Number(id), stop]));
  const ends: number[] = [];
  eachNumber(section, (node, line) => {
    if (node === -1) return;
    const stop = stopOf.get(node);
    if (stop === undefined)
      throw lineError(line, `a fixed edge names node ${node}, which does not exist`, "unknown-stop");
    if (ends.push(stop) > 4 * ids.length) throw lineError(line, `more fixed edges than any tour has`);
  });
  if (ends.length % 2 === 1) throw lineError(section.line, `the last fixed edge has only one end`);
  return Array.from({ length: ends.length / 2 }, (_, edge) => ends.slice(2 * edge, 2 * edge + 2));
}

// The types of file that add rules to a TSP. Each function adds them to the problem, and returns a note.

/** An open route from the first node to the last. −1 at (i, j) means that j comes before i. */
function sequentialOrdering(problem: Problem): string {
  const matrix = problem.matrix as (number | null)[][];
  const precedence: number[][] = [];
  for (const [after, row] of matrix.entries()) {
    for (const [before, weight] of row.entries()) {
      if (weight !== -1) continue;
      precedence.push([before, after]);
      row[before] = null;
    }
  }
  Object.assign(problem, { start: 0, end: matrix.length - 1, precedence });
  return `A sequential ordering problem, from the first node to the last. Precedences: ${precedence.length}.`;
}

/** OPLib's: the greatest score on a round trip from the depot within `COST_LIMIT`. */
function orienteering(problem: Problem, entries: Map<string, Entry>, ids: string[]): string {
  const limit = required(entries, "COST_LIMIT");
  const budget = Number(wordOf(limit) || NaN);
  if (!(budget >= 0))
    throw lineError(limit.line, `COST_LIMIT must be a length, not ${show(wordOf(limit))}`, "invalid-value");
  const stops = new Map(ids.map((id, stop) => [Number(id), stop]));
  const stopOf = (node: number, line: number): number => {
    const stop = stops.get(node);
    if (stop === undefined) throw lineError(line, `there is no node ${node}`, "unknown-stop");
    return stop;
  };
  const scores = required(entries, "NODE_SCORE_SECTION");
  const prizes = ids.map(() => NaN);
  let scored = -1;
  eachNumber(scores, (value, line) => {
    if (scored < 0) {
      scored = stopOf(value, line);
      if (!Number.isNaN(prizes[scored])) throw lineError(line, `node ${value} has two scores`);
    } else if (value < 0) throw lineError(line, `the score ${value} is negative`, "invalid-value");
    else [prizes[scored], scored] = [value, -1];
  });
  const missing = prizes.findIndex(Number.isNaN);
  if (missing >= 0) throw lineError(scores.line, `NODE_SCORE_SECTION has no score for node ${ids[missing]}`);
  const depots = entries.get("DEPOT_SECTION");
  let start: number | undefined;
  if (depots) {
    eachNumber(depots, (node, line) => {
      if (node === -1) return;
      if (start !== undefined) throw lineError(line, `a second depot; a round trip has one`);
      start = stopOf(node, line);
    });
  }
  Object.assign(problem, { start: start ?? 0, budget, prizes });
  return `An orienteering problem: the most prize within a length of ${budget}.`;
}
