// Problems for the local search and its bound: too large for exhaustive search, but built so that the optimum is known.
import fc from "fast-check";
import { sizeOf } from "../support/oracle.js";
import { problems } from "../support/problems.js";

/** A seeded stream of numbers from 0 up to 1 (Lehmer's generator). */
export function random(seed) {
  let state = ((seed + 1) * 7919) % 2147483647 || 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));

export function scatter(size, seed) {
  const next = random(seed);
  return listOf(size, () => [1000 * next(), 1000 * next()]);
}

function shuffled(items) {
  const next = random(items.length);
  return items
    .map((item) => [next(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

const grid = (side, step) => shuffled(listOf(side * side, (i) => [(i % side) * step, Math.floor(i / side) * step]));

/** Every leg of a hidden cycle costs 1 and any other 2 or more, or is impossible; each stop adds a toll. */
function planted(size, { holes, symmetric }) {
  const next = random(size);
  const cycle = shuffled(listOf(size, (stop) => stop));
  const matrix = listOf(size, () => listOf(size, () => (next() < holes ? null : 2 + Math.floor(9 * next()))));
  cycle.forEach((stop, i) => {
    matrix[stop][cycle[(i + 1) % size]] = 1;
    if (symmetric) matrix[cycle[(i + 1) % size]][stop] = 1;
  });
  const toll = (stop) => 10 * (stop % 5);
  const leg = (a, b) => (symmetric && b < a ? matrix[b][a] : matrix[a][b]);
  const tolled = matrix.map((row, a) => row.map((_, b) => (leg(a, b) === null ? null : leg(a, b) + toll(a) + toll(b))));
  return { problem: { matrix: tolled }, optimum: cycle.reduce((sum, stop) => sum + 1 + 2 * toll(stop), 0), cycle };
}

export const KNOWN = {
  "a grid": () => ({ problem: { points: grid(20, 1) }, optimum: 400 }),
  "a tiny grid": () => ({ problem: { points: grid(12, 2 ** -40) }, optimum: 144 * 2 ** -40 }),
  "a vast grid": () => ({ problem: { points: grid(12, 1e15), metric: "manhattan" }, optimum: 144e15 }),
  "an open route on a grid": () => ({ problem: { points: grid(15, 1), open: true }, optimum: 224 }),
  "points on a line": () => ({
    problem: { points: shuffled(listOf(100, (i) => [3 * i, 4 * i])), open: true },
    optimum: 5 * 99,
  }),
  "two far clusters": () => ({
    problem: { points: [...grid(10, 1), ...grid(10, 1).map(([x, y]) => [x + 1009, y])], metric: "tsplib-man" },
    optimum: 2 * 1000 + 2 * 99,
  }),
  "heavy repeats": () => ({
    problem: { points: listOf(20, () => grid(6, 10)).flat(), metric: "tsplib-ceil" },
    optimum: 360,
  }),
  "the equator": () => ({
    problem: { points: shuffled(listOf(360, (i) => [i - 180, 0])), metric: "haversine" },
    optimum: 2 * Math.PI * 6371008.8,
  }),
  "new stops beside a long fixed route": () => {
    // Each of the 40 lies 12 from the middle of a leg of 10, which makes a detour of 13 + 13 − 10.
    const points = [...listOf(2001, (i) => [10 * i, 0]), ...listOf(40, (i) => [500 * i + 5, 12])];
    return { problem: { points, order: listOf(2001, (i) => i), start: 0, end: 2000 }, optimum: 20_000 + 40 * 16 };
  },
  "a symmetric matrix with tolls": () => planted(150, { holes: 0, symmetric: true }),
  "an asymmetric matrix with tolls": () => planted(120, { holes: 0, symmetric: false }),
  "a matrix of mostly impossible legs": () => planted(120, { holes: 0.96, symmetric: false }),
  "an asymmetric matrix with an order": () => {
    const { problem, optimum, cycle } = planted(90, { holes: 0, symmetric: false });
    return { problem: { ...problem, order: cycle.filter((_, i) => i % 6 === 0) }, optimum };
  },
};

/** Small problems with up to three fixed edges, which may well contradict each other. */
export function withFixedEdges() {
  return fc.oneof(problems({ min: 2 }), problems({ min: 2, open: true })).chain((problem) => {
    const stops = listOf(sizeOf(problem), (stop) => stop);
    const edge = fc.shuffledSubarray(stops, { minLength: 2, maxLength: 2 });
    return fc.array(edge, { minLength: 1, maxLength: 3 }).map((fixedEdges) => ({ ...problem, fixedEdges }));
  });
}
