import { ANYWHERE, type Instance, visitsAll } from "../../../model/instance.js";
import type { Distance } from "../../../model/metrics.js";

/** A problem as a cycle from a root and back: its start if it is closed, and else a dummy, the stop after the last. */
export class Circuit {
  readonly count: number;
  readonly root: number;

  constructor(
    readonly instance: Instance,
    readonly distance: Distance,
  ) {
    this.count = instance.size + Number(!instance.closed);
    this.root = instance.closed ? instance.start : instance.size;
  }

  /** `Infinity` for a leg that is impossible, or that the route's ends rule out. */
  length(a: number, b: number): number {
    const { closed, start, end } = this.instance;
    if (a === b) return Infinity;
    if (closed) return this.distance(a, b);
    if (a === this.root) return start === ANYWHERE || b === start ? 0 : Infinity;
    if (b === this.root) return end === ANYWHERE || a === end ? 0 : Infinity;
    return a === end || b === start ? Infinity : this.distance(a, b);
  }

  isCompulsory(stop: number): boolean {
    const { start, end, penalties, prizes } = this.instance;
    if (stop === this.root || stop === start || stop === end || visitsAll(this.instance)) return true;
    return penalties?.[stop] === Infinity || prizes?.compulsory[stop] === 1;
  }
}
