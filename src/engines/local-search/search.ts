import type { Run } from "../run.js";
import type { Circuit } from "./circuit.js";
import type { Kernel } from "./kernel.js";
import { toNodes, toStops } from "./translate.js";

const DEPTH = 10;
const WALK = 100;
const QUICK_DEPTH = 2;
const QUICK_REACH = 2000;
const REACH = 30_000;
const STALL = 0.3;
const CYCLE = 3;
const GROWTH = 1.2;
const HEAT = 0.5;
/** The kernel's effort between two looks at the clock: a few milliseconds. */
const SLICE = 50_000;
/** The effort between two offers: a part that is fixed, and a part for each stop, since an offer measures them all. */
const OFFER_EFFORT = 2_000_000;
const OFFER_EFFORT_PER_STOP = 30;

/** Chained Lin–Kernighan on one circuit. Everything that it decides follows from counts, never from the clock. */
export class Search {
  /** Kicks since the last one that gave a new best tour. */
  fruitless = 0;
  kicks = 0;
  readonly freeSites: number;

  private readonly run: Run;
  private readonly circuit: Circuit;
  private readonly kernel: Kernel;
  /** The kernel's best tour. */
  private readonly nodes: Int32Array;
  /** The run's best tour when last seen; any other comes from elsewhere. */
  private known: Int32Array | null;
  private offeredRecords = 0;
  private nextOffer = 0;
  private cycleAt = 0;
  private cycleLength = 0;

  /** `known` is a tour of the run's that is not worth adopting. */
  constructor(run: Run, circuit: Circuit, kernel: Kernel, first: Int32Array, known: Int32Array | null) {
    this.run = run;
    this.circuit = circuit;
    this.kernel = kernel;
    this.known = known;
    this.freeSites = circuit.stops.length - circuit.gapAfter.length;
    const address = kernel.prepare(run.settings.seed, WALK);
    this.nodes = new Int32Array(kernel.memory.buffer, address, circuit.size);
    this.descendFrom(first);
    this.adopt();
  }

  get effort(): number {
    return this.kernel.effortSpent();
  }

  /** Does that many kicks, or fewer if the run stops or that much effort is spent. */
  improve(kicks: number, effort = Infinity): void {
    const { kernel, run } = this;
    this.adopt();
    const until = this.effort + effort;
    for (let left = kicks; left >= 1 && this.effort < until && !run.shouldStop(); ) {
      const records = kernel.recordCount();
      const done = kernel.chain(Math.min(left, 32), SLICE, this.heat());
      left -= done;
      this.kicks += done;
      this.cycleAt += done;
      this.fruitless = kernel.recordCount() > records ? 0 : this.fruitless + done;
      if (this.effort >= this.nextOffer && kernel.recordCount() > this.offeredRecords) this.offer();
    }
    if (kernel.recordCount() > this.offeredRecords) this.offer();
  }

  private heat(): number {
    if (this.cycleLength === 0) {
      if (this.fruitless < STALL * this.freeSites) return 0;
      this.cycleLength = CYCLE * this.freeSites;
      this.cycleAt = 0;
    }
    if (this.cycleAt >= this.cycleLength) {
      this.cycleAt = 0;
      this.cycleLength *= GROWTH;
    }
    return HEAT * (1 - this.cycleAt / this.cycleLength);
  }

  private adopt(): void {
    const { tour } = this.run.best;
    if (!tour || tour === this.known || this.run.shouldStop()) return;
    this.known = tour;
    this.fruitless = 0;
    this.descendFrom(toNodes(this.circuit, tour));
  }

  /** Makes a tour locally optimal, and the kernel's best. */
  private descendFrom(nodes: Int32Array): void {
    const { kernel } = this;
    this.nodes.set(nodes);
    kernel.restore();
    if (nodes.length > REACH) this.settle(QUICK_DEPTH, QUICK_REACH);
    this.settle(DEPTH, nodes.length);
    kernel.setLimits(DEPTH, REACH);
  }

  private settle(depth: number, reach: number): void {
    const { kernel } = this;
    kernel.setLimits(depth, reach);
    kernel.enqueueAll();
    this.nextOffer = Math.max(this.nextOffer, SLICE);
    while (!kernel.settle(SLICE) && !this.run.shouldStop()) {
      if (this.effort < this.nextOffer) continue;
      kernel.keep();
      this.offer();
    }
    kernel.keep();
    this.offer();
  }

  private offer(): void {
    const { run } = this;
    if (run.offer(toStops(this.circuit, this.nodes))) this.known = run.best.tour;
    this.offeredRecords = this.kernel.recordCount();
    this.nextOffer = this.effort + OFFER_EFFORT + OFFER_EFFORT_PER_STOP * run.instance.size;
  }
}
