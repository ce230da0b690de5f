// A convex polygon is the coordinates of its corners, counter-clockwise.
import { orient2d } from "robust-predicates";

/** The boundary without its repeats and its points on edges. */
export function cornersOf(boundary: Float64Array): Float64Array {
  const places: number[] = [];
  for (let i = 0; i < boundary.length; i += 2) {
    if (boundary[i] !== places.at(-2) || boundary[i + 1] !== places.at(-1)) places.push(boundary[i], boundary[i + 1]);
  }
  const corners: number[] = [];
  for (let i = 0; i < places.length; i += 2) {
    const a = (i + places.length - 2) % places.length;
    const b = (i + 2) % places.length;
    const turn = orient2d(places[a], places[a + 1], places[i], places[i + 1], places[b], places[b + 1]);
    if (turn !== 0) corners.push(places[i], places[i + 1]);
  }
  return new Float64Array(corners);
}

/** The length round it. */
export function girthOf(polygon: Float64Array): number {
  let girth = 0;
  for (let i = 0, before = polygon.length - 2; i < polygon.length; before = i, i += 2)
    girth += Math.hypot(polygon[i] - polygon[before], polygon[i + 1] - polygon[before + 1]);
  return girth;
}

interface Fan {
  readonly x: number;
  readonly y: number;
  /** The edge that the ray from the centre through the point meets. */
  sector(x: number, y: number): number;
  /** How far from that edge towards the centre the point lies, as a share. */
  depth(edge: number, x: number, y: number): number;
}

/** The polygon as triangles round the mean of its corners; `null` if it is too thin for that to lie inside. */
export function fanOf(polygon: Float64Array): Fan | null {
  const count = polygon.length / 2;
  const mean = (axis: number): number =>
    polygon.reduce((sum, value, i) => (i % 2 === axis ? sum + value / count : sum), 0);
  const [cx, cy] = [mean(0), mean(1)];
  // Twice the area between an edge and the point; exact in sign, and positive inside. `orient2d` measures from its last
  // point, which has to be on the edge: from afar, a very short edge's area has no correct digit.
  const height = (edge: number, x: number, y: number): number => {
    const next = 2 * ((edge + 1) % count);
    return -orient2d(polygon[next], polygon[next + 1], x, y, polygon[2 * edge], polygon[2 * edge + 1]);
  };
  const heights = new Float64Array(count).map((_, edge) => height(edge, cx, cy));
  if (!heights.every((value) => value > 0)) return null;
  const isLeftOf = (corner: number, x: number, y: number): boolean =>
    orient2d(cx, cy, polygon[2 * corner], polygon[2 * corner + 1], x, y) <= 0;
  // 1 for the half turn that begins at the first corner's ray and stops short of the opposite one.
  const halfOf = (x: number, y: number): number => {
    const side = orient2d(cx, cy, polygon[0], polygon[1], x, y);
    return Number(side === 0 ? (x - cx) * (polygon[0] - cx) + (y - cy) * (polygon[1] - cy) >= 0 : side < 0);
  };
  const firstHalf = heights.map((_, corner) => halfOf(polygon[2 * corner], polygon[2 * corner + 1]));
  return {
    x: cx,
    y: cy,
    depth: (edge, x, y) => height(edge, x, y) / heights[edge],
    sector(x, y) {
      const half = halfOf(x, y);
      let low = 0;
      let high = count;
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (firstHalf[middle] === half ? isLeftOf(middle, x, y) : firstHalf[middle] > half) low = middle;
        else high = middle;
      }
      return low;
    },
  };
}

/** A point of the polygon: the edge that it lies on, and how far along. */
interface Foot {
  readonly edge: number;
  readonly share: number;
}

/** The nearest point of the polygon to one outside `edge`. */
export function project(polygon: Float64Array, edge: number, x: number, y: number): Foot {
  const count = polygon.length / 2;
  for (let at = edge, heading = 0; ; at = (at + heading + count) % count) {
    const next = (at + 1) % count;
    const ax = polygon[2 * at];
    const ay = polygon[2 * at + 1];
    const bx = polygon[2 * next];
    const by = polygon[2 * next + 1];
    const past = (x - ax) * (bx - ax) + (y - ay) * (by - ay);
    const short = (bx - x) * (bx - ax) + (by - y) * (by - ay);
    if (past > 0 && short > 0) return { edge: at, share: past / (past + short) };
    const way = past <= 0 ? -1 : 1;
    if (way === -heading) return { edge: way < 0 ? at : next, share: 0 };
    heading = way;
  }
}
