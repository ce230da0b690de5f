import { demand, list, number } from "./input.js";
import { METRICS } from "./metrics.js";

/** In place of a stop: the free end of an open route. */
export const ANYWHERE = -1;
export const LARGEST = 1e100;

export interface Costs {
  size: number;
  /** `Infinity` for an impossible leg; 0 from a stop to itself, and to or from `ANYWHERE`. */
  cost: (from: number, to: number) => number;
  symmetric: boolean;
  whole: boolean;
  /** Only where the costs are true distances. */
  places?: { metric: string; points: number[][] };
}

export const amount = (value: unknown, name: string): number =>
  value === null ? Infinity : number(value, name, 0, LARGEST);
export const isWhole = (value: number): boolean => value === Math.floor(value);

function readMatrix(value: unknown, name: string, size?: number): number[][] {
  const entry = `an entry of ${name}`;
  return list(value, name, size).map((row, from, rows) =>
    list(row, `a row of ${name}`, rows.length).map((cost, to) => (from === to ? 0 : amount(cost, entry))),
  );
}

export function readCosts({ points, matrix, metric, durations }: Record<string, unknown>): Costs {
  demand(
    (points == null) !== (matrix == null) && (matrix == null || metric == null),
    "it needs either points with their metric, or a matrix",
  );
  const stated = matrix == null ? ofPoints(points, metric ?? "euclidean") : ofMatrix(readMatrix(matrix, "matrix"));
  demand(stated.size > 0, "it has no stops");
  // A leg without a duration is impossible. Otherwise times limit nothing.
  const times = durations == null ? [] : readMatrix(durations, "durations", stated.size);
  if (!times.some((row) => row.includes(Infinity))) return stated;
  const timed = times.map((row, from) => row.map((time, to) => (time === Infinity ? time : stated.cost(from, to))));
  return { ...ofMatrix(timed), whole: stated.whole };
}

export function costIn(rows: number[][]): Costs["cost"] {
  return (from, to) => (from === ANYWHERE || to === ANYWHERE ? 0 : rows[from][to]);
}

function ofMatrix(rows: number[][]): Costs {
  return {
    size: rows.length,
    cost: costIn(rows),
    symmetric: rows.every((row, from) => row.every((cost, to) => cost === rows[to][from])),
    whole: rows.every((row) => row.every(isWhole)),
  };
}

function ofPoints(value: unknown, metric: unknown): Costs {
  const formula = METRICS.get(metric);
  demand(formula && typeof metric === "string", "its metric is unknown");
  const items = list(value, "points");
  const flat = ArrayBuffer.isView(value) ? items : items.flatMap((point) => list(point, "a point", 2));
  const limits = metric === "haversine" ? [360, 90] : [LARGEST, LARGEST];
  const points = Array.from({ length: Math.ceil(flat.length / 2) }, (_, stop) =>
    limits.map((most, axis) => number(flat[2 * stop + axis], "a coordinate", -most, most)),
  );
  const isRounded = metric.startsWith("tsplib-");
  return {
    size: points.length,
    cost: (a, b) =>
      a === b || a === ANYWHERE || b === ANYWHERE ? 0 : formula(points[a][0], points[a][1], points[b][0], points[b][1]),
    symmetric: true,
    whole: isRounded || (["manhattan", "chebyshev"].includes(metric) && flat.every(Number.isInteger)),
    places: isRounded ? undefined : { metric, points },
  };
}
