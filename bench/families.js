// Seeded problem families for the benchmarks and the tests. The same arguments always give the same problem.

const RADIUS = 1000;

/** Mulberry32. */
export function generator(seed) {
  let counter = seed;
  return () => {
    counter = (counter + 0x6d2b79f5) | 0;
    const first = Math.imul(counter ^ (counter >>> 15), counter | 1);
    const second = first ^ (first + Math.imul(first ^ (first >>> 7), first | 61));
    return ((second ^ (second >>> 14)) >>> 0) / 4294967296;
  };
}

function addAt(points, distance, turns) {
  const angle = 2 * Math.PI * turns;
  points.push([distance * Math.cos(angle), distance * Math.sin(angle)]);
}

function addInner(points, count, draw) {
  for (let i = 0; i < count; i++) addAt(points, 0.95 * RADIUS * Math.sqrt(draw()), draw());
}

/** n − k points on a circle and k inside it, shuffled. Spacing is even but for a jitter, to stay strictly convex. */
export function disc(n, k, seed) {
  const draw = generator(seed);
  const points = [];
  for (let i = 0; i < n - k; i++) addAt(points, RADIUS, (i + draw() / 2) / (n - k));
  addInner(points, k, draw);
  for (let left = n; left > 1; left--) {
    const pick = Math.floor(draw() * left);
    [points[left - 1], points[pick]] = [points[pick], points[left - 1]];
  }
  return { points };
}

/** `disc` with two decimals, which puts much of the ring just inside the hull. */
export function ragged(n, k, seed) {
  const twoDecimals = (value) => Math.round(value * 100) / 100;
  return { points: disc(n, k, seed).points.map(([x, y]) => [twoDecimals(x), twoDecimals(y)]) };
}

/** `disc` under rounded costs, scaled by 10⁴ as it is for Concorde. */
export function rounded(n, k, seed) {
  return { points: disc(n, k, seed).points.map(([x, y]) => [1e4 * x, 1e4 * y]), metric: "tsplib-euc" };
}

/** `rounded` with whole coordinates and the ring's points at random angles, so that some nearly coincide. */
export function uneven(n, k, seed) {
  const draw = generator(seed);
  const points = [];
  while (points.length < n - k) addAt(points, RADIUS, draw());
  addInner(points, k, draw);
  return { points: points.map(([x, y]) => [Math.round(1e4 * x), Math.round(1e4 * y)]), metric: "tsplib-euc" };
}

/**
 * Hougardy and Zhong's Tnm: an equilateral triangle of n − k points, 10⁴ apart, and k more on the lines from its
 * corners to its centre. Both n − k and k − 1 are multiples of 3.
 */
export function tetrahedron(n, k) {
  const [perSide, perLine] = [(n - k) / 3, (k + 2) / 3];
  const side = 1e4 * perSide;
  const corners = [0, 1, 0.5].map((x, i) => [x * side, i === 2 ? (side * Math.sqrt(3)) / 2 : 0]);
  const centre = [side / 2, (side * Math.sqrt(3)) / 6];
  const line = (from, to, parts) =>
    Array.from({ length: parts }, (_, i) => from.map((value, axis) => value + ((to[axis] - value) * i) / parts));
  const sides = corners.flatMap((corner, i) => line(corner, corners[(i + 1) % 3], perSide));
  const inner = corners.flatMap((corner) => line(corner, centre, perLine).slice(1));
  return { points: [...sides, ...inner, centre].map((point) => point.map(Math.round)), metric: "tsplib-euc" };
}

/** A random walk of n − k stops that keep their order, turned back at the circle's edge, and k new stops. */
export function route(n, k, seed) {
  const draw = generator(seed);
  const longest = (3 * RADIUS) / Math.sqrt(n - k);
  const points = [];
  for (let heading = 0; points.length < n - k; ) {
    const [x, y] = points.at(-1) ?? [0, 0];
    if (Math.hypot(x, y) > RADIUS) heading = Math.atan2(-y, -x);
    else heading += (draw() - 0.5) * 1.5;
    const length = longest * draw();
    points.push([x + length * Math.cos(heading), y + length * Math.sin(heading)]);
  }
  const order = [...points.keys()];
  addInner(points, k, draw);
  return { points, order };
}

/** n points spread evenly over a square. */
export function scattered(n, seed) {
  const draw = generator(seed);
  return { points: Array.from({ length: n }, () => [2 * RADIUS * draw(), 2 * RADIUS * draw()]) };
}
