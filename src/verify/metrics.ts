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
