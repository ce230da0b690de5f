// The cost of a leg: by a metric's formula, or from a matrix.
import { demand, list, number } from "./input.js";

type Formula = (x: number, y: number, X: number, Y: number) => number;

const squared: Formula = (x, y, X, Y) => (x - X) * (x - X) + (y - Y) * (y - Y);
const manhattan: Formula = (x, y, X, Y) => Math.abs(x - X) + Math.abs(y - Y);
const chebyshev: Formula = (x, y, X, Y) => Math.max(Math.abs(x - X), Math.abs(y - Y));

const sine = (degrees: number): number => Math.sin(degrees * (Math.PI / 180));
const halfTurn = (degrees: number): number => (Math.abs(degrees) > 180 ? degrees - 360 * Math.sign(degrees) : degrees);

/** No step loses digits to cancellation: not at a pole, across the date line or near the antipode. */
const haversine: Formula = (x, y, X, Y) => {
  const [from, to] = [halfTurn(x), halfTurn(X)];
  const east = Math.abs(to - from) > 180 ? 180 - Math.abs(to) + (180 - Math.abs(from)) : to - from;
  const cosines = sine(90 - Math.abs(y)) * sine(90 - Math.abs(Y));
  const h = sine((Y - y) / 2) ** 2 + cosines * sine(east / 2) ** 2;
  const rest = (): number => sine((Y + y) / 2) ** 2 + cosines * Math.cos((east / 2) * (Math.PI / 180)) ** 2;
  return 6371008.8 * (h < 0.99 ? 2 * Math.asin(Math.sqrt(h)) : Math.PI - 2 * Math.asin(Math.sqrt(rest())));
};

/** From degrees.minutes, with TSPLIB's own π. */
const radians = (value: number): number =>
  ((3141592 / 1e6) * (Math.trunc(value) + (5 * (value - Math.trunc(value))) / 3)) / 180;

const geo: Formula = (x, y, X, Y) => {
  const q1 = Math.cos(radians(x) - radians(X));
  const [q2, q3] = [Math.cos(radians(y) - radians(Y)), Math.cos(radians(y) + radians(Y))];
  return Math.trunc(6378.388 * Math.acos(Math.max(-1, Math.min(1, 0.5 * ((1 + q1) * q2 - (1 - q1) * q3)))) + 1);
};

/**
 * TSPLIB defines its costs as what these formulas give in doubles. The other four stand for real distances, from which
 * they differ by less than 2⁻⁴⁴ of the value, plus 2⁻⁵⁰⁰ where a square underflows.
 */
export const METRICS = new Map<unknown, Formula>([
  ["euclidean", (x, y, X, Y) => Math.sqrt(squared(x, y, X, Y))],
  ["manhattan", manhattan],
  ["chebyshev", chebyshev],
  ["haversine", haversine],
  ["tsplib-euc", (x, y, X, Y) => Math.floor(Math.sqrt(squared(x, y, X, Y)) + 0.5)],
  ["tsplib-ceil", (x, y, X, Y) => Math.ceil(Math.sqrt(squared(x, y, X, Y)))],
  ["tsplib-man", (x, y, X, Y) => Math.floor(manhattan(x, y, X, Y) + 0.5)],
  ["tsplib-max", (x, y, X, Y) => Math.floor(chebyshev(x, y, X, Y) + 0.5)],
  ["tsplib-att", (x, y, X, Y) => Math.ceil(Math.sqrt(squared(x, y, X, Y) / 10))],
  ["tsplib-geo", geo],
]);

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
