import { say } from "../../model/diagnostics.js";
import type { Source } from "../types.js";
import { fileError, listNotes, notesOf, option } from "./messages.js";
import type { Costs } from "./units.js";

/** Stops × legs. About a minute's work. */
const MOST_STEPS = 1e10;
/** A way round that is shorter only by rounding is none. */
const SHORTER = 1 - 1e-12;

/** Makes each leg the shortest path over the legs given, by Dijkstra's method from every stop. */
export function passingThrough(source: Source): Source {
  const { problem, travel } = source;
  const { matrix = [] } = problem;
  const size = matrix.length;
  const stops = [...matrix.keys()];
  const successors = matrix.map((row, from) => stops.filter((to) => to !== from && row[to] !== null));
  const legs = successors.reduce((sum, list) => sum + list.length, 0);
  if (size * legs > MOST_STEPS)
    throw fileError("too-large", say`${size} stops with ${legs} legs are too many for ${option("passThrough")}`);

  const trees = stops.map((from) => shortestPaths(from, matrix, successors));
  /** Any table of the legs, summed along the same paths. */
  const along = (table: readonly ArrayLike<number | null>[]): Costs =>
    trees.map(({ reached, before }, from) => {
      const sums = new Array<number | null>(size).fill(null);
      sums[from] = 0;
      for (const to of reached.subarray(1)) {
        const [sofar, leg] = [sums[before[to]], table[before[to]][to]];
        sums[to] = sofar === null || leg === null ? null : sofar + leg;
      }
      return sums;
    });
  const changed = trees.reduce(
    (sum, { before }, from) => sum + before.filter((stop) => stop >= 0 && stop !== from).length,
    0,
  );
  return {
    ...source,
    problem: { ...problem, matrix: along(matrix), ...(problem.durations && { durations: along(problem.durations) }) },
    travel: travel && {
      durations: travel.durations && along(travel.durations),
      distances: travel.distances && along(travel.distances),
      credit: travel.credit,
    },
    via: trees.map(({ before }) => Array.from(before)),
    notes: listNotes([
      ...notesOf(source),
      `Legs that pass through other stops, for want of a direct one as short: ${changed}.`,
    ]),
  };
}

/** The stops that can be reached, nearest first, and for each stop the one before it, or −1. */
function shortestPaths(
  from: number,
  matrix: readonly ArrayLike<number | null>[],
  successors: number[][],
): { reached: Int32Array; before: Int32Array } {
  const cost = new Float64Array(matrix.length).fill(Infinity);
  const before = new Int32Array(matrix.length).fill(-1);
  // The queue holds the settled stops, then the frontier, which on a network of roads is short enough to scan.
  const queue = new Int32Array(matrix.length);
  [queue[0], cost[from], before[from]] = [from, 0, from];
  let end = 1;
  for (let done = 0; done < end; done++) {
    let nearest = done;
    for (let i = done + 1; i < end; i++) if (cost[queue[i]] < cost[queue[nearest]]) nearest = i;
    const stop = queue[nearest];
    [queue[nearest], queue[done]] = [queue[done], stop];
    for (const to of successors[stop]) {
      const through = cost[stop] + (matrix[stop][to] as number);
      if (through >= cost[to] * SHORTER) continue;
      if (before[to] < 0) queue[end++] = to;
      [cost[to], before[to]] = [through, stop];
    }
  }
  return { reached: queue.subarray(0, end), before };
}
