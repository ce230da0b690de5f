// fast-check generators of small problems with windows, precedence and prizes, on top of those in problems.js.
import fc from "fast-check";
import { generator } from "../../bench/families.js";
import { legCost, sizeOf } from "./oracle.js";
import { problems, SHAPES } from "./problems.js";

/** A sequence of all stops that keeps the ends and the order. Rules are drawn round it, so that many can be met. */
export function plantedTour(problem, draw) {
  const { order = [], end } = problem;
  const start = problem.start ?? (problem.open ? undefined : (order[0] ?? 0));
  const middle = order.filter((stop) => stop !== start && stop !== end);
  for (let stop = 0; stop < sizeOf(problem); stop++) {
    if (![start, end, ...order].includes(stop)) middle.splice(Math.floor(draw() * (middle.length + 1)), 0, stop);
  }
  return [start ?? [], middle, end ?? []].flat();
}

/** Times are exact ties with the planted tour's, near them, or absent; durations break the triangle inequality. */
function timesFor(problem, tour, draw, pick) {
  const legs = tour.flatMap((a) => tour.map((b) => legCost(problem, a, b))).filter(Number.isFinite);
  const unit = Math.max(...legs) || 1;
  const times = { ...pick([{}, {}, { speed: pick([0.5, 3]) }]) };
  const duration = () => (draw() < 0.03 ? null : pick([0, 1, 2, 3, 8]) * unit);
  if (draw() < 0.3) times.durations = tour.map(() => tour.map(duration));
  if (draw() < 0.5) times.service = tour.map(() => pick([0, 0, 0.5, 1]) * unit);
  const travel = (a, b) => (times.durations ? times.durations[a][b] : legCost(problem, a, b) / (times.speed ?? 1));
  const widths = pick([
    [0, 0, 1],
    [0, 1, 2],
    [1, 3, 9],
    [-0.25, 1, 3],
  ]);
  times.windows = [];
  for (let i = 0, time = pick([0, unit]); i < tour.length; i++) {
    const earliest = Math.max(0, time - pick(widths) * unit);
    const latest = Math.max(earliest, time + pick(widths) * unit + (i === 0 ? pick([2, 9, 30]) * unit : 0));
    times.windows[tour[i]] = pick([[earliest, latest], [earliest, latest], [earliest, null], [null, latest], null]);
    const leg = i + 1 < tour.length ? travel(tour[i], tour[i + 1]) : 0;
    time = Math.max(time, earliest) + (times.service?.[tour[i]] ?? 0) + (Number.isFinite(leg) ? leg : 0);
  }
  return times;
}

function withRules(problem, seed, { windows, precedence, prizes }) {
  const draw = generator(seed);
  const pick = (items) => items[Math.floor(draw() * items.length)];
  const tour = plantedTour(problem, draw);
  const ruled = { ...problem, ...(windows && timesFor(problem, tour, draw, pick)) };
  if (precedence) {
    const share = pick([0.1, 0.3, 0.6]);
    const pairs = tour.flatMap((a, i) => tour.slice(i + 1).flatMap((b) => (draw() < share ? [[a, b]] : [])));
    ruled.precedence = pairs.map((pair) => (draw() < 0.03 ? pair.toReversed() : pair));
  }
  if (prizes) {
    const scale = pick([1, 1, 0.1, 1 / 7, 1e12]);
    ruled.prizes = tour.map(() => (draw() < 0.1 ? null : pick([0, 1, 2, 3, 5, 40]) * scale));
  }
  return ruled;
}

/** Like `problems`, with each of `windows`, `precedence` and `prizes` that the shape asks for. */
export function ruledProblems(shape) {
  return fc.tuple(problems(shape), fc.noBias(fc.nat(1e9))).map(([problem, seed]) => withRules(problem, seed, shape));
}

/** Every combination of the fields that has at least one of the three, each with a title. */
export const RULED_SHAPES = SHAPES.flatMap(({ title, shape }) =>
  [1, 2, 3, 4, 5, 6, 7].flatMap((bits) => {
    const rules = ["windows", "precedence", "prizes"].filter((_, bit) => (bits >> bit) & 1);
    if (rules.includes("prizes") && shape.optional !== "budget") return [];
    return {
      title: [title, ...rules].join(", "),
      shape: { ...shape, ...Object.fromEntries(rules.map((rule) => [rule, true])) },
    };
  }),
);
