import { generator, route } from "./families.js";

/** Half a window, in seconds: of a stop on the route, and of a new one. */
const HALF_WIDTHS = { narrow: [900, 1800], wide: [3600, 14_400] };
const SERVICE = 120;
const BREAK = 2700;

/** Whole seconds between the stops of `route`, by streets that are slower one way than the other. */
function streets(n, k, seed) {
  const draw = generator(seed + 1);
  const { points } = route(n, k, seed);
  return points.map(([x, y]) =>
    points.map(([u, v]) => Math.round((Math.abs(x - u) + Math.abs(y - v)) * (0.6 + 0.2 * draw()))),
  );
}

/**
 * A route of n − k stops in a fixed order with promised times, and k new stops with windows. Windows lie round the times
 * of a tour with each new stop in one of its three cheapest gaps, so there is a tour. `matrix` has the route's stops first.
 */
export const van = (...given) => plantedVan(0, ...given).problem;

/** The same with a break half-way, a delivery at each stop and a pickup at every fourth. The van is only just big enough. */
export function loadedVan(n, k, seed, width) {
  const { problem, tour, halfWay } = plantedVan(BREAK, n, k, seed, width);
  const draw = generator(seed + 3);
  const deliveries = problem.matrix.map((_, stop) => (stop ? Math.floor(20 * draw()) : 0));
  const pickups = problem.matrix.map((_, stop) => (stop && draw() < 0.25 ? Math.floor(80 * draw()) : 0));
  const loads = [deliveries.reduce((sum, amount) => sum + amount)];
  for (const stop of tour) loads.push(loads.at(-1) + pickups[stop] - deliveries[stop]);
  const breaks = [{ duration: BREAK, window: [Math.max(0, halfWay - BREAK), halfWay + BREAK] }];
  return { ...problem, breaks, deliveries, pickups, capacity: Math.max(...loads) };
}

/** The tour round which the windows lie takes a `pause` once it has left its middle stop, which it does at `halfWay`. */
function plantedVan(pause, n, k, seed, width, matrix = streets(n, k, seed)) {
  const draw = generator(seed + 2);
  const order = [...Array(n - k).keys()];
  const tour = [...order, 0];
  for (let stop = n - k; stop < n; stop++) {
    const detour = (at) => matrix[tour[at]][stop] + matrix[stop][tour[at + 1]] - matrix[tour[at]][tour[at + 1]];
    const gaps = [...Array(tour.length - 1).keys()].sort((a, b) => detour(a) - detour(b));
    tour.splice(gaps[Math.floor(3 * draw())] + 1, 0, stop);
  }
  const windows = [];
  let [time, halfWay] = [0, 0];
  for (let i = 1; i < tour.length; i++) {
    if (i === n >> 1) [time, halfWay] = [time + pause, time + SERVICE];
    time += SERVICE + matrix[tour[i - 1]][tour[i]];
    const half = HALF_WIDTHS[width][Number(tour[i] >= n - k)];
    const latest = time + Math.round(2 * half * draw());
    windows[tour[i]] = [tour[i] === 0 ? 0 : Math.max(0, latest - 2 * half), latest];
  }
  return { problem: { matrix, order, windows, service: matrix.map(() => SERVICE) }, tour, halfWay };
}
