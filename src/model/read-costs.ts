import { inputError, show } from "./diagnostics.js";
import type { Instance, MatrixCosts } from "./instance.js";
import { isRounded, METRICS } from "./metrics.js";
import { invalid, isCost, isList } from "./read-values.js";
import { LARGEST_VALUE, SMALLEST_SPAN } from "./tolerances.js";
import type { Metric, Problem } from "./types.js";

export type CheckedCosts = Pick<Instance, "size" | "costs" | "symmetric" | "whole">;

/** Checks and copies `points` and `metric`, or `matrix`. */
export function readCosts({ points, matrix, metric }: Problem): CheckedCosts {
  if (points != null && matrix != null)
    throw inputError("conflicting-fields", "give either points or matrix, not both", { field: "matrix" });
  if (matrix != null) {
    if (metric != null)
      throw inputError("conflicting-fields", "metric applies to points; a matrix holds its own costs", {
        field: "metric",
      });
    return readMatrix(matrix, "matrix");
  }
  if (points == null) throw inputError("missing-field", "the problem needs points or a matrix", { field: "points" });
  if (metric != null && !METRICS.includes(metric)) {
    throw invalid("metric", `must be one of ${METRICS.join(", ")}, not ${show(metric)}`);
  }
  return checkCoordinates(flatten(points), metric ?? "euclidean");
}

const PAIRS_AT_ONCE = 1000;

/** Copies plain pairs of numbers up to the first stop that is not one. A loop this bare waits for many of them at once. */
function copyPairs(points: unknown[], xy: Float64Array, from: number, to: number): number {
  for (let stop = from; stop < to; stop++) {
    const point = points[stop];
    if (!Array.isArray(point) || point.length !== 2) return stop;
    const x = point[0];
    const y = point[1];
    if (typeof x !== "number" || typeof y !== "number") return stop;
    xy[2 * stop] = x;
    xy[2 * stop + 1] = y;
  }
  return to;
}

function flatten(points: unknown): Float64Array {
  if (ArrayBuffer.isView(points) && isList(points) && typeof points[0] !== "bigint") {
    if (points.length % 2 === 0) return new Float64Array(points as ArrayLike<number>);
    throw inputError(
      "invalid-value",
      `flat points must hold an x and a y for each stop, but there are ${points.length} numbers`,
      { field: "points" },
    );
  }
  if (!Array.isArray(points)) throw invalid("points", `must be a list of [x, y] pairs, not ${show(points)}`);
  const xy = new Float64Array(2 * points.length);
  for (let stop = 0; stop < points.length; stop++) {
    stop = copyPairs(points, xy, stop, Math.min(points.length - 1, stop + PAIRS_AT_ONCE));
    const point: unknown = points[stop];
    if (!isList(point) || point.length !== 2) {
      throw invalid(`points[${stop}]`, `must be an [x, y] pair, not ${show(point)}`, stop);
    }
    for (let axis = 0; axis < 2; axis++) {
      const value = point[axis];
      if (typeof value !== "number") {
        throw invalid(`points[${stop}][${axis}]`, `must be a number, not ${show(value)}`, stop);
      }
      xy[2 * stop + axis] = value;
    }
  }
  return xy;
}

function checkCoordinates(xy: Float64Array, metric: Metric): CheckedCosts {
  if (xy.length === 0) throw invalid("points", "is empty: a tour needs at least one stop");
  let extent = 0;
  let whole = true;
  for (let i = 0; i < xy.length; i++) {
    const value = xy[i];
    if (!(Math.abs(value) <= LARGEST_VALUE)) {
      throw invalid(`points[${i >> 1}][${i & 1}]`, `must be a finite number within ±1e100, not ${value}`, i >> 1);
    }
    extent = Math.max(extent, Math.abs(value - xy[i & 1]));
    whole &&= Number.isInteger(value);
  }
  if (extent > 0 && extent < SMALLEST_SPAN) {
    throw invalid("points", "all lie within 1e-100 of each other, too close to measure; scale them up");
  }
  if (metric === "haversine") checkDegrees(xy);
  return {
    size: xy.length / 2,
    costs: { metric, xy },
    symmetric: true,
    whole: isRounded(metric) || (whole && (metric === "manhattan" || metric === "chebyshev")),
  };
}

function checkDegrees(xy: Float64Array): void {
  for (let i = 0; i < xy.length; i++) {
    const limit = i & 1 ? 90 : 360;
    if (Math.abs(xy[i]) <= limit) continue;
    throw invalid(
      `points[${i >> 1}]`,
      `has ${i & 1 ? "latitude" : "longitude"} ${xy[i]}, beyond ±${limit}; ` +
        "haversine takes [longitude, latitude] in degrees",
      i >> 1,
    );
  }
}

export function readMatrix(rows: unknown, field: string): CheckedCosts & { costs: MatrixCosts } {
  if (!Array.isArray(rows)) throw invalid(field, `must be a list of rows, not ${show(rows)}`);
  const size = rows.length;
  if (size === 0) throw invalid(field, `is empty: a tour needs at least one stop`);
  for (let from = 0; from < size; from++) {
    const row: unknown = rows[from];
    if (!isList(row)) throw invalid(`${field}[${from}]`, `must be a list of costs, not ${show(row)}`, from);
    if (row.length !== size) {
      throw invalid(
        field,
        `must be square: it has ${size} rows, but ${field}[${from}] has ${row.length} entries`,
        from,
      );
    }
  }
  const matrix = new Float64Array(size * size);
  let [symmetric, whole] = [true, true];
  for (let from = 0; from < size; from++) {
    const row: ArrayLike<unknown> = rows[from];
    for (let to = 0; to < size; to++) {
      if (to === from) continue;
      const cost = row[to];
      if (isCost(cost)) {
        whole &&= Number.isInteger(cost);
      } else if (cost !== null) {
        throw invalid(
          `${field}[${from}][${to}]`,
          `must be a cost from 0 to 1e100, or null for an impossible leg, not ${show(cost)}`,
          from,
          to,
        );
      }
      matrix[from * size + to] = cost ?? Infinity;
      if (to < from) symmetric &&= matrix[from * size + to] === matrix[to * size + from];
    }
  }
  return { size, costs: { metric: "matrix", matrix }, symmetric, whole };
}
