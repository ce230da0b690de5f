import type { Pace } from "../pace.js";
import { BLOCK, JOB, JOB_ROWS, JOB_SIZE, LEGS, legAt, PLANE, resetJob, STAGGER, TERMINAL } from "./job.js";
import type { Kernel } from "./kernel.js";

/** A way to cover some free stops: a path from `TERMINAL` through their ports, on one plane or two, back to it. */
export interface Layer {
  readonly planes: 1 | 2;
  leg(from: number, to: number): number;
}

/** Subsets between looks at the clock. */
const CHUNK = 4096;

const tableSize = (stops: number): number => 2 ** stops + BLOCK + STAGGER;

export function sweeperBytes(stops: number): number {
  return 8 * (JOB + JOB_SIZE + 3 * tableSize(stops) + 2 * stops * STAGGER);
}

/** Applies layers to tables that hold a cost for each subset of some free stops; bit i stands for `stops[i]`. */
export class Sweeper {
  /** Where the two tables begin in `values`. */
  readonly left: number;
  readonly right: number;
  readonly values: Float64Array;
  private readonly words: Uint32Array;
  private readonly rings: number;
  private readonly kernel: Kernel;
  private readonly pace: Pace;

  /** Takes one-plane layers over `stops` stops, and two-plane layers over fewer. */
  constructor(kernel: Kernel, stops: number, pace: Pace) {
    this.kernel = kernel;
    this.pace = pace;
    this.values = new Float64Array(kernel.memory.buffer);
    this.words = new Uint32Array(kernel.memory.buffer);
    this.left = JOB + JOB_SIZE;
    this.right = this.left + tableSize(stops);
    this.rings = this.right + tableSize(stops);
    resetJob(this.values, JOB);
  }

  /** Makes a table in which only the empty set is covered. */
  clear(table: number, stops: number): void {
    const end = table + 2 ** stops;
    for (let at = table; at < end; at += 64 * CHUNK) {
      this.values.fill(Infinity, at, Math.min(end, at + 64 * CHUNK));
      this.pace(8 * Math.min(end - at, 64 * CHUNK));
    }
    this.values[table] = 0;
  }

  /** target[S] = the least source[S − T] + the layer's best path through T. It writes 16 entries at least. */
  apply(layer: Layer, stops: readonly number[], source: number, target: number): void {
    const { planes } = layer;
    const size = Math.max(BLOCK, 2 ** stops.length);
    this.writeLegs(layer, stops);
    this.placeRings(planes, stops.length);
    for (let from = 0; from < size; from += CHUNK) {
      const to = Math.min(size, from + CHUNK);
      this.kernel.routines.sweep(8 * JOB, 8 * LEGS, stops.length, planes, 8 * source, 8 * target, from, to);
      this.pace((to - from) * planes * 100);
    }
  }

  /** The cheapest way to cover the stops from both tables together; `set` is the left one's share. */
  join(stops: number): { cost: number; set: number } {
    const { values, left } = this;
    const last = this.right + 2 ** stops - 1;
    let [cost, set] = [Infinity, 0];
    for (let from = 0, size = 1 << stops; from < size; from += CHUNK) {
      for (let share = from, to = Math.min(size, from + CHUNK); share < to; share++) {
        const sum = values[left + share] + values[last - share];
        if (sum < cost) {
          cost = sum;
          set = share;
        }
      }
      this.pace(Math.min(size, CHUNK));
    }
    return { cost, set };
  }

  /**
   * The layer's best path through all the stops. A sweep keeps only enough to tell the last port, so the rest is swept
   * again without it, at half the cost each time.
   */
  path(layer: Layer, stops: readonly number[]): { cost: number; ports: number[] } {
    const ports: number[] = [];
    let cost = layer.leg(TERMINAL, TERMINAL);
    for (let rest = stops; rest.length > 0; ) {
      const next = ports[0] ?? TERMINAL;
      const leg = (from: number, to: number): number => layer.leg(from, to === TERMINAL ? next : to);
      this.clear(this.left, rest.length);
      this.apply({ planes: layer.planes, leg }, rest, this.left, this.left);
      if (rest === stops) cost = this.values[this.left + 2 ** rest.length - 1];
      if (cost === Infinity) break;
      ports.unshift(this.lastPort(layer.planes, rest));
      rest = rest.filter((stop) => stop !== ports[0] % PLANE);
    }
    return { cost, ports };
  }

  /** Reads, from the rows that the last sweep left in its job, which port ended the path through every stop. */
  private lastPort(planes: number, stops: readonly number[]): number {
    const lane = (2 ** stops.length - 1) % BLOCK;
    let [least, best] = [Infinity, TERMINAL];
    for (let row = 1; row <= planes * Math.max(4, stops.length); row++) {
      const block = this.words[2 * (JOB + JOB_ROWS + row)] / 8;
      const port = this.words[2 * (JOB + JOB_ROWS + row) + 1] / 8;
      const cost = this.values[block + lane] + this.values[legAt(port, TERMINAL)];
      if (cost < least) [least, best] = [cost, port - (port % PLANE) + stops[port % PLANE]];
    }
    return best;
  }

  private writeLegs(layer: Layer, stops: readonly number[]): void {
    const slots = [TERMINAL];
    const ports = [TERMINAL];
    for (let plane = 0; plane < layer.planes; plane++) {
      for (let bit = 0; bit < stops.length; bit++) {
        slots.push(plane * PLANE + bit);
        ports.push(plane * PLANE + stops[bit]);
      }
    }
    for (let to = 0; to < slots.length; to++) {
      for (let from = 0; from < slots.length; from++) {
        this.values[legAt(slots[from], slots[to])] = layer.leg(ports[from], ports[to]);
      }
    }
  }

  private placeRings(planes: number, stops: number): void {
    let at = this.rings;
    for (let stop = 4; stop < stops; stop++) {
      for (let plane = 0; plane < planes; plane++) {
        this.words[2 * JOB + plane * PLANE + stop] = 8 * at;
        at += 2 ** stop + STAGGER;
      }
    }
  }
}
