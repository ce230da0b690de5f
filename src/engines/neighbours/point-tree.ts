import type { Tick } from "./interrupt.js";

/** The most points in a leaf. */
export const LEAF = 10;

/**
 * A balanced k-d tree in three dimensions. The root, cell 1, holds the slots from 0 up to `size`; cell i with the slots
 * from `from` up to `to` gives those below `(from + to) >> 1` to cell 2i and the others to cell 2i + 1.
 */
export class PointTree {
  readonly size: number;
  /** The point in each slot, and its x, y, z. */
  readonly points: Int32Array;
  readonly xyz: Float64Array;
  /** Per cell: the least x, y, z of its points, then the greatest. */
  readonly boxes: Float64Array;

  /** Takes over `xyz`, and reorders it. */
  constructor(xyz: Float64Array, tick: Tick) {
    this.size = xyz.length / 3;
    this.xyz = xyz;
    this.points = new Int32Array(this.size);
    for (let slot = 0; slot < this.size; slot++) this.points[slot] = slot;
    this.boxes = new Float64Array(6 * 2 ** (1 + Math.ceil(Math.log2(Math.max(1, this.size / LEAF)))));
    this.build(1, 0, this.size, tick);
  }

  /** How far `value` lies outside the cell along one axis. */
  outside(cell: number, axis: number, value: number): number {
    const below = this.boxes[6 * cell + axis] - value;
    const above = value - this.boxes[6 * cell + 3 + axis];
    if (below > 0) return below;
    return (above + Math.abs(above)) / 2;
  }

  private build(cell: number, from: number, to: number, tick: Tick): void {
    const { xyz, boxes } = this;
    let widest = 0;
    let width = -1;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = 3 * from + axis; i < 3 * to; i += 3) {
        if (xyz[i] < low) low = xyz[i];
        if (xyz[i] > high) high = xyz[i];
      }
      boxes[6 * cell + axis] = low;
      boxes[6 * cell + 3 + axis] = high;
      if (high - low > width) {
        widest = axis;
        width = high - low;
      }
    }
    if (to - from <= LEAF) return;
    tick(4 * (to - from));
    const middle = (from + to) >> 1;
    this.select(from, to - 1, middle, widest);
    this.build(2 * cell, from, middle, tick);
    this.build(2 * cell + 1, middle, to, tick);
  }

  /** Hoare's selection. Pivots come from scattered slots, since sorted and ring-shaped inputs defeat a fixed choice. */
  private select(left: number, right: number, wanted: number, axis: number): void {
    const { xyz } = this;
    for (let draw = wanted; left < right; ) {
      draw = (Math.imul(draw, 1664525) + 1013904223) | 0;
      const pivot = xyz[3 * (left + ((draw >>> 4) % (right - left + 1))) + axis];
      let i = left;
      let j = right;
      while (i <= j) {
        while (xyz[3 * i + axis] < pivot) i++;
        while (xyz[3 * j + axis] > pivot) j--;
        if (i <= j) this.swap(i++, j--);
      }
      if (j < wanted) left = i;
      if (wanted < i) right = j;
    }
  }

  private swap(i: number, j: number): void {
    const { xyz, points } = this;
    const point = points[i];
    points[i] = points[j];
    points[j] = point;
    for (let axis = 0; axis < 3; axis++) {
      const value = xyz[3 * i + axis];
      xyz[3 * i + axis] = xyz[3 * j + axis];
      xyz[3 * j + axis] = value;
    }
  }
}
