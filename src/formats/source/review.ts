import { say, show } from "../../model/diagnostics.js";
import { warnOfIdleLoads } from "../loads/columns.js";
import type { Source } from "../types.js";
import { advice, give, giveAxes, mention, mentionAll, warn } from "./messages.js";
import { warnOfPlaces } from "./outliers.js";
import { pairsOf } from "./stops.js";

/** Warns of what is suspect in the stops of any kind of file. */
export function review(source: Source): void {
  const { problem } = source;
  const points = problem.points && (ArrayBuffer.isView(problem.points) ? pairsOf(problem.points) : problem.points);
  if (points) warnOfPlaces(source, points);
  if (points && problem.metric === "tsplib-geo") warnOfMinutes(source, points);
  warnOfIdleColumns(source);
  warnOfIdleLoads(source);
}

/** They would change the answer to a file that was solved without them, so they wait to be asked for. */
function warnOfIdleColumns(source: Source): void {
  const { problem, header, columns = {} } = source;
  const times = [
    problem.windows ? [] : [columns.earliest, columns.latest, columns.earliest2, columns.latest2, columns.lateness],
    problem.service ? [] : [columns.service],
  ].flat();
  const idle = [...new Set([...times, problem.precedence ? undefined : columns.after])].filter(
    (column) => column !== undefined,
  );
  if (idle.length === 0) return;
  const names = idle.map((column) => (header ? show(header[column - 1]) : column)).join(", ");
  const needsSpeed = problem.points && times.some((column) => column !== undefined);
  const how = advice(needsSpeed ? "use-travel-times" : "use-schedule");
  const [subject, object] = idle.length > 1 ? [`Columns ${names} are`, "them"] : [`Column ${names} is`, "it"];
  const remedy = { label: `Keep to ${object}`, schedule: true as const };
  warn(source, "unused-input", say`${subject} not used. For a route that keeps to ${object}, ${how}.`, {
    field: "columns",
    remedy,
  });
}

/** How many other stops two are compared by. */
const WITNESSES = 32;

/** A diagonal is ignored, so a cell that differs from the rest of it is the trace of a row that is out of place. */
export function warnOfDiagonal(source: Source, diagonal: unknown[]): void {
  const usual = diagonal[0] === diagonal[1] ? diagonal[0] : diagonal[2];
  const odd = [...diagonal.keys()].filter((stop) => diagonal[stop] !== usual);
  if (diagonal.length < 3 || odd.length === 0 || odd.length > Math.max(1, diagonal.length / 3)) return;
  warn(
    source,
    "suspect-cost",
    `The cost from ${mention(source, odd[0])} to itself is ${show(diagonal[odd[0]])}, unlike the rest of the diagonal. ` +
      `A row may be pasted twice or shifted; check that of ${mentionAll(source, odd)}.`,
    { field: "matrix", stops: odd },
  );
}

/**
 * A leg of 0 is sound between two stops at one place, which are then about as far from every other.
 * `slack` is by what share of those costs they may differ.
 */
export function warnOfZeros(source: Source, slack: number): void {
  const matrix = source.problem.matrix ?? [];
  const size = matrix.length;
  const step = Math.ceil(size / WITNESSES);
  const areApart = (a: number, b: number): boolean => {
    let [difference, sum, rounding] = [0, 0, 0];
    for (let other = 0; other < size; other += step) {
      if (other === a || other === b) continue;
      for (const [x, y] of [
        [matrix[a][other], matrix[b][other]],
        [matrix[other][a], matrix[other][b]],
      ]) {
        if (x === null || y === null) continue;
        difference += Math.abs(x - y);
        sum += Math.max(x, y);
        if (Number.isInteger(x) && Number.isInteger(y)) rounding += Math.min(1, Math.min(x, y) / 10);
      }
    }
    return difference > slack * sum + rounding;
  };
  let [zeros, example]: [number, number[]?] = [0];
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      if (a === b || matrix[a][b] !== 0) continue;
      if (!example && zeros < 100 * size && areApart(a, b)) example = [a, b];
      zeros++;
    }
  }
  if (!example) return;
  const [from, to] = example.map((stop) => mention(source, stop));
  warn(
    source,
    "suspect-cost",
    say`Legs that cost 0, as from ${from} to ${to}, are taken to be free: ${zeros}. If 0 means that there is no road, ${give("zeroIsImpossible", true)}.`,
    { stops: example, remedy: { label: "Read 0 as no road", options: { zeroIsImpossible: true } } },
  );
}

type Points = readonly (readonly number[])[];

export function couldBeDegrees(points: Points): boolean {
  const within = (axis: number, limit: number): boolean => points.every((point) => Math.abs(point[axis]) <= limit);
  const fit = (within(0, 180) && within(1, 90)) || (within(0, 90) && within(1, 180));
  return fit && points.some(([x]) => Math.abs(x) > 1 && !Number.isInteger(4 * x));
}

/** Points on a plane mostly lie at its origin or round it. Places lie off in a corner, and have many decimals. */
export function warnOfDegrees(source: Source, points: Points, isJson: boolean): void {
  const { header, columns = {} } = source;
  if (points.length < 2 || !couldBeDegrees(points)) return;
  const sample = points.slice(0, 1000);
  const axes = [0, 1].map((axis) => sample.map((point) => point[axis]));
  const [low, high] = [Math.min, Math.max].map((end) => axes.map((values) => end(...values)));
  const isOff = [0, 1].some((axis) => Math.max(low[axis], -high[axis]) > Math.max(5, 0.75 * (high[axis] - low[axis])));
  const spansWorld = [0, 1].some((axis) => low[axis] < -70 && high[axis] > 100 && high[1 - axis] < 72);
  const isBare = !header || (isJson && header.length === 2);
  const decimals = isBare ? /\.\d\d/ : /\.\d{4}/;
  const isFine = 2 * axes.flat().filter((value) => decimals.test(String(value))).length > 2 * sample.length;
  if (!isFine || !(isOff || spansWorld)) return;
  // Maps give the latitude first; JSON and columns called x and y, the longitude.
  const isPast90 = (axis: number): boolean => points.some((point) => Math.abs(point[axis]) > 90);
  const latitudeFirst = isPast90(1) || (!header && !isPast90(0));
  const [latitude, longitude] = latitudeFirst ? [columns.x, columns.y] : [columns.y, columns.x];
  warn(
    source,
    "guessed-reading",
    say`Pairs such as ${points[0].join(", ")} look like degrees, but were taken for a plane. If they are degrees, ${giveAxes("degrees", latitude, longitude)}.`,
    { remedy: { label: "Read as latitude and longitude", options: { columns: { latitude, longitude } } } },
  );
}

/** Two in five of the numbers in decimal degrees end in .60 or more. A few of TSPLIB's own do so by a slip. */
function warnOfMinutes(source: Source, points: Points): void {
  const isOver = (value: number): boolean => Math.abs(value % 1) > 0.6 - 1e-9;
  const over = points.flat().filter(isOver);
  if (over.length === 0 || (points.length > 90 && over.length < 0.2 * points.length)) return;
  warn(
    source,
    "guessed-reading",
    say`GEO coordinates are degrees.minutes, but ${over.length} of them have 60 minutes or more, as ${over[0]} has. If they are decimal degrees, ${give("decimalDegrees", true)}.`,
    { remedy: { label: "Read as decimal degrees", options: { decimalDegrees: true } } },
  );
}
