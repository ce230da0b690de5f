import type { Run } from "../../../run/run.js";
import type { Circuit } from "./circuit.js";
import type { Kernel } from "./kernel.js";
import { toNodes, toStops } from "./translate.js";

/** On a typical machine, with up to a few thousand stops. */
export const KICKS_PER_SECOND = 20_000;
/** The search has stalled after this many fruitless kicks for each free stop. */
const STALL = 0.3;
/** The first cycle's kicks for each free stop, and how much longer each cycle is than the last. */
const FIRST_CYCLE = 2;
const GROWTH = 1.2;
/** The temperature at the start of a cycle: less on a large problem, where more goes wrong at once. */
const MOST_TEMPERATURE = 1.5;
const TEMPERATURE_TIMES_ROOT = 25;
/** Every other cycle is this much cooler, for problems whose fine structure the hot ones melt. */
const MILD = 0.2;

/** Simulated annealing accepts no longer tour until the search stalls, and then cools in ever slower cycles. */
class AnnealingSchedule {
  private cycle = 0;
  private length = 0;
  private done = 0;

  constructor(private readonly free: number) {}

  get isMild(): boolean {
    return this.cycle % 2 === 0;
  }

  /** In units of what a failed kick usually adds. */
  get temperature(): number {
    if (this.cycle === 0) return 0;
    const peak = Math.min(MOST_TEMPERATURE, TEMPERATURE_TIMES_ROOT / Math.sqrt(this.free)) * (this.isMild ? MILD : 1);
    return peak * (1 - this.done / this.length);
  }

  /** Records that many more kicks, and how many have now been fruitless in a row. True if a cycle begins. */
  advance(kicks: number, fruitless: number): boolean {
    this.done += kicks;
    if (this.cycle === 0 ? fruitless < STALL * this.free : this.done < this.length) return false;
    this.length = 1 + FIRST_CYCLE * this.free * GROWTH ** this.cycle;
    this.cycle++;
    this.done = 0;
    return true;
  }
}

// Effort is the kernel's count of edges looked at: some twenty million a second.
/** The effort, and the kicks, between two looks at the clock. */
const SLICE = 50_000;
const KICKS_PER_SLICE = 32;
/** The effort between two offers: a part that is fixed, and a part for each stop, since an offer measures them all. */
const OFFER_EFFORT = 1_000_000;
const OFFER_EFFORT_PER_STOP = 15;

/** The effort of one Lin–Kernighan search, and the most steps from a kick's first cut to each other one. */
const DEEP = { mostEffort: 400, walk: 100 };
/** An order that makes the tour cross itself everywhere forbids most long moves; many short ones do better. */
const TANGLED = { mostEffort: 40, walk: 15 };
/** Wide kicks before a mild cycle, which then has time to make good what they did. A hot one starts from the best. */
const SHAKES = 10;
/** After the first descent, no move spans more of the tour than this. A longer tour first gets a pass of short moves. */
const MOST_SPAN = 30_000;
const QUICK = { mostEffort: 20, span: 2000 };

/**
 * Chained Lin–Kernighan, an iterated local search with Or-opt and 3-opt moves and double-bridge kicks, on one circuit.
 * Everything that it decides follows from counts, never from the clock.
 */
export class Search {
  /** Kicks since the last one that gave a new best tour. */
  fruitless = 0;
  readonly freeSites: number;

  private readonly schedule: AnnealingSchedule;
  private readonly mostEffort: number;
  /** The kernel's best tour. */
  private readonly nodes: Int32Array;
  /** The run's best tour when last seen; any other comes from elsewhere. */
  private known: Int32Array | null;
  private offeredRecords = 0;
  private nextOffer = 0;

  /** Descends from `first`, or from the run's tour if that is better. `known` is one that is not worth adopting. */
  constructor(
    private readonly run: Run,
    private readonly circuit: Circuit,
    private readonly kernel: Kernel,
    first: Int32Array,
    known: Int32Array | null,
  ) {
    const { ranked, portals } = circuit;
    const { size } = circuit.nodes;
    this.known = known;
    this.freeSites = circuit.nodes.stops.length - circuit.gapAfter.length;
    this.schedule = new AnnealingSchedule(this.freeSites);
    // About √n legs across the area are as long as a whole tour of it.
    const { mostEffort, walk } = !portals && ranked > Math.sqrt(size) / 2 ? TANGLED : DEEP;
    this.mostEffort = mostEffort;
    const address = kernel.prepare(run.settings.seed, walk);
    this.nodes = new Int32Array(kernel.memory.buffer, address, size);
    this.descendFrom(first);
    this.adopt();
  }

  /** Does that many kicks, or fewer if the run stops. First takes over the run's tour, if that came from elsewhere. */
  improve(kicks: number): void {
    const { kernel, run, schedule } = this;
    this.adopt();
    for (let left = Math.ceil(kicks); left > 0 && !run.shouldStop(); ) {
      const records = kernel.recordCount();
      const done = kernel.chain(Math.min(left, KICKS_PER_SLICE), SLICE, schedule.temperature);
      left -= done;
      run.meter.work += done / KICKS_PER_SECOND;
      this.fruitless = kernel.recordCount() > records ? 0 : this.fruitless + done;
      if (schedule.advance(done, this.fruitless)) {
        if (schedule.isMild) kernel.shake(SHAKES);
        else kernel.restore();
      }
      if (kernel.effortSpent() >= this.nextOffer && kernel.recordCount() > this.offeredRecords) this.offer();
    }
    if (kernel.recordCount() > this.offeredRecords) this.offer();
  }

  /** That many kicks: from the suggested tour if there is one that it can use, and otherwise from its own. */
  takeTurn(kicks: number, suggested?: Int32Array): void {
    if (suggested && this.run.instance.fixedEdges.length === 0) this.tryFrom(suggested, kicks);
    else this.improve(kicks);
  }

  /** Descends from another tour and kicks it, and goes back to its own unless that gave a new best. Not with fixed edges. */
  tryFrom(tour: Int32Array, kicks: number): void {
    const { kernel, run, nodes } = this;
    const [own, best] = [nodes.slice(), run.best.tour];
    this.descendFrom(toNodes(this.circuit, tour));
    for (let left = Math.ceil(kicks); left > 0 && !run.shouldStop(); )
      left -= kernel.chain(Math.min(left, KICKS_PER_SLICE), SLICE, 0);
    this.offer();
    if (run.best.tour !== best) return;
    nodes.set(own);
    kernel.restore();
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
    if (nodes.length > MOST_SPAN) this.descend(QUICK.mostEffort, QUICK.span);
    this.descend(this.mostEffort, nodes.length);
    kernel.setLimits(this.mostEffort, MOST_SPAN);
    kernel.keep();
    this.offer();
  }

  private descend(mostEffort: number, span: number): void {
    const { kernel } = this;
    kernel.setLimits(mostEffort, span);
    kernel.enqueueAll();
    while (!kernel.optimise(SLICE) && !this.run.shouldStop()) {
      if (kernel.effortSpent() < this.nextOffer) continue;
      kernel.keep();
      this.offer();
    }
  }

  private offer(): void {
    const { run, kernel } = this;
    if (run.offer(toStops(this.circuit, this.nodes))) this.known = run.best.tour;
    this.offeredRecords = kernel.recordCount();
    this.nextOffer = kernel.effortSpent() + OFFER_EFFORT + OFFER_EFFORT_PER_STOP * run.instance.size;
  }
}
