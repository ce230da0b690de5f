const ROUNDS = 40;
/** In a larger matrix, each stop is placed against only about this many others a round. */
const PARTNERS = 60;

/**
 * Makes up positions for stops that have only costs, so that distance resembles cost. From a circle, it nudges pair
 * after pair towards its wanted distance, ever more gently. No two are wanted at one spot, so that all can be seen.
 */
export function sketch(matrix: readonly Float64Array[]): Float64Array {
  const count = matrix.length;
  const wanted = wantedDistance(matrix);
  const points = new Float64Array(2 * count).map((_, i) =>
    (i & 1 ? Math.sin : Math.cos)((2 * Math.PI * (i >> 1)) / count),
  );
  const stride = Math.ceil(count / PARTNERS);
  for (let round = 0; round < ROUNDS; round++) {
    const share = 0.5 * 0.9 ** round;
    for (let offset = 1 + (round % stride); offset < count; offset += stride) {
      for (let a = 0; a < count; a++) nudge(points, a, (a + offset) % count, wanted(a, (a + offset) % count), share);
    }
  }
  return points;
}

/** The cheaper direction's cost, on a scale where the mean is 1. An impossible pair is wanted far apart. */
function wantedDistance(matrix: readonly Float64Array[]): (a: number, b: number) => number {
  const cost = (a: number, b: number) => (Number.isNaN(matrix[a][b]) ? Infinity : matrix[a][b]);
  const sample = matrix.flatMap((_, a) =>
    [1, 2, 3, 5, 8]
      .map((step) => (a + step) % matrix.length)
      .filter((b) => b !== a)
      .map((b) => cost(a, b)),
  );
  const possible = sample.filter(Number.isFinite);
  const mean = possible.reduce((sum, value) => sum + value, 0) / possible.length || 1;
  const least = 0.6 / Math.sqrt(matrix.length);
  return (a, b) => Math.max(least, Math.min(3, Math.min(cost(a, b), cost(b, a)) / mean));
}

function nudge(points: Float64Array, a: number, b: number, wanted: number, share: number): void {
  const distance = Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
  if (distance === 0) return;
  for (const axis of [0, 1]) {
    const move = share * (wanted / distance - 1) * (points[2 * a + axis] - points[2 * b + axis]);
    points[2 * a + axis] += move;
    points[2 * b + axis] -= move;
  }
}
