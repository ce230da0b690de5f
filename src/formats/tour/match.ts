import { InputError, show } from "../../model/diagnostics.js";
import { labelOf, placesOf, stopCount } from "../stops.js";
import type { Cell } from "../table/grid.js";
import type { Source } from "../types.js";
import { SKIPPED, STOP_INDEX, VISIT } from "../write/own-columns.js";

/** Other programs round coordinates. Five decimals of a degree are about a metre. */
const COARSE_DECIMALS = 5;

/** The rows of a file of ours that were visited, with the stop number that each states. `null` for other files. */
export function statedStops(header: Cell[] = [], rows: Cell[][] = []): { row: number; stop: number }[] | null {
  const [visit, index] = [header.lastIndexOf(VISIT), header.lastIndexOf(STOP_INDEX)];
  if (visit < 0 || index < 0) return null;
  // Its owner may have sorted the table since.
  const visited = [...rows.keys()].filter((row) => rows[row][visit] !== SKIPPED);
  visited.sort((a, b) => Number(rows[a][visit]) - Number(rows[b][visit]));
  return visited.map((row) => ({ row, stop: rows[row][index] === "" ? NaN : Number(rows[row][index]) }));
}

/** The stops of `source` that lie where those of `listed` do, in its order. Names part stops that share a place. */
export function matchByPlace(listed: Source, source: Source): number[] {
  const [wanted, known] = [placesOf(listed)?.points, placesOf(source)?.points];
  if (!wanted || !known) {
    throw new InputError(
      "the tour lists places, but the problem has none to match; list names or stop numbers instead",
    );
  }
  const keysOf = (from: Source, points: number[][], stop: number): string[] => [
    `${points[stop]} ${labelOf(from, stop)}`,
    `${points[stop]}`,
    `~${points[stop].map((value) => value.toFixed(COARSE_DECIMALS))}`,
  ];
  const waiting = new Map<string, number[]>();
  const enlist = (): void => {
    for (let stop = known.length - 1; stop >= 0; stop--) {
      for (const key of keysOf(source, known, stop)) waiting.get(key)?.push(stop) ?? waiting.set(key, [stop]);
    }
  };
  const used = new Uint8Array(known.length);
  const find = (row: number): number | undefined => {
    if (waiting.size === 0) enlist();
    for (const key of keysOf(listed, wanted, row)) {
      const stops = waiting.get(key) ?? [];
      while (used[stops[stops.length - 1]]) stops.pop();
      if (stops.length > 0) return stops.pop();
    }
    return undefined;
  };

  const rows = listed.format === "gpx" && listed.problem.order ? listed.problem.order : [...wanted.keys()];
  const visits = statedStops(listed.header, listed.rows) ?? rows.map((row) => ({ row, stop: NaN }));
  const tour: number[] = [];
  for (const [i, { row, stop: stated }] of visits.entries()) {
    const stop = String(known[stated]) === String(wanted[row]) && !used[stated] ? stated : find(row);
    const isReturn = i > 0 && i === visits.length - 1 && String(wanted[row]) === String(wanted[visits[0].row]);
    if (stop === undefined && isReturn) break;
    if (stop === undefined) {
      const what = `stop ${i + 1} of the tour (${listed.names?.[row] ? `${show(listed.names[row])}, ` : ""}at ${wanted[row]})`;
      throw new InputError(
        `${what} is not among the problem's ${stopCount(source.problem)} stops, or is visited twice`,
      );
    }
    used[stop] = 1;
    tour.push(stop);
  }
  return tour;
}
