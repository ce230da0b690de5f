import type { Problem } from "../problem/types.js";

export function stopCount({ points, matrix }: Problem): number {
  if (!points) return matrix?.length ?? 0;
  return ArrayBuffer.isView(points) ? points.length / 2 : points.length;
}
