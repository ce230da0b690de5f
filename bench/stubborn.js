// Small problems with optional stops on which a plain relaxation is weak. The same arguments always give the same problem.
import { generator } from "./families.js";

/** Draws for one problem: a number below 1, a whole one in a range, and so many distinct ones in a range. */
function dice(seed) {
  const draw = generator(seed);
  const between = (least, most) => least + Math.floor(draw() * (most - least + 1));
  const distinct = (count, least, most) => {
    const left = Array.from({ length: most - least + 1 }, (_, i) => least + i);
    return Array.from({ length: count }, () => left.splice(between(0, left.length - 1), 1)[0]);
  };
  const square = (count) => Array.from({ length: count }, () => [100 * draw(), 100 * draw()]);
  return { draw, between, distinct, square };
}

/** Stops that share a few places, with one-way costs, a seventh of the legs impossible, and `visit`. */
function depots(seed) {
  const { draw, between, square } = dice(seed);
  const places = square(between(4, 12));
  const stops = Array.from({ length: between(30, 60) }, () => places[between(0, places.length - 1)]);
  const within = [0, 0, 10][between(0, 2)];
  const cost = ([x, y], [u, v]) => Math.round(10 * Math.hypot(x - u, y - v) * (1 + 0.2 * draw()) + within * draw());
  const matrix = stops.map((from, a) => stops.map((to, b) => (a === b ? 0 : draw() < 1 / 7 ? null : cost(from, to))));
  return { matrix, visit: between(stops.length >> 2, stops.length - 3) };
}

/** A grid, some with oblong cells, holes or fixed ends, and `visit`. */
function grid(seed) {
  const { draw, between, distinct } = dice(seed);
  const columns = between(5, 10);
  const rows = between(5, Math.floor(64 / columns));
  const [height, holes] = [[1, 1, 1, 1.25][between(0, 3)], [0, 0, 0.1][between(0, 2)]];
  const cells = Array.from({ length: columns * rows }, (_, i) => [i % columns, height * Math.floor(i / columns)]);
  const points = cells.filter(() => draw() >= holes);
  const [start, end] = distinct(2, 0, points.length - 1);
  const ends = [{}, { start }, { open: true, start, end }][between(0, 2)];
  const metric = draw() < 0.25 ? "manhattan" : "euclidean";
  return { points, metric, ...ends, visit: between(points.length >> 2, points.length - 2) };
}

/** Scattered stops with penalties, of which 3 to 12 are in a random order. */
function ordered(seed) {
  const { draw, between, distinct, square } = dice(seed);
  const points = square(between(35, 60));
  const [penalty, varies] = [between(12, 40), draw() < 0.5];
  const penalties = points.map(() => (varies ? 2 * penalty * draw() : penalty));
  return { points, penalties, order: [0, ...distinct(between(2, 11), 1, points.length - 1)] };
}

/** An open route from a given start with 2 to 5 stops in order. Its budget reaches from half of the stops to all. */
function errand(seed) {
  const { draw, between, distinct, square } = dice(seed);
  const points = square(between(35, 60));
  const order = distinct(between(2, 5), 1, points.length - 1);
  const route = { open: true, start: 0, order };
  const budget = (0.45 + 0.8 * draw()) * 80 * Math.sqrt(points.length);
  if (draw() < 0.7) return { points, ...route, budget };
  // A band round the globe, where the route is nearly a line.
  const band = points.map(([x, y]) => [3.6 * x - 180, 55 + y / 10]);
  return { points: band, metric: "haversine", ...route, budget: 5e4 * budget };
}

export const STUBBORN = { depots, grid, ordered, errand };
