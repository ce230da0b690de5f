import type { Backbone } from "../backbone/backbone.js";
import { nodeCount } from "../engines/branch-and-cut/capability.js";
import type { CutOptions } from "../engines/branch-and-cut/index.js";
import type { Labelling } from "../engines/labels/index.js";
import type { DayRelaxation } from "../graph/day-relaxation.js";
import type { Network } from "../graph/network.js";
import type { Diagnostic } from "../model/diagnostics.js";
import type { Instance } from "../model/instance.js";
import type { Algorithm } from "../model/types.js";
import { roundedRingOf } from "../presolve/rounded-ring.js";
import type { ShrunkenHull } from "../presolve/shrunken-hull.js";
import { deriveRun, type Run } from "../run/run.js";
import { affordableSeconds, chooseAlgorithm, refusalOf } from "./algorithms.js";
import { RING } from "./parameters.js";
import type { Leader } from "./threads/leader.js";
import type { Trace } from "./trace.js";

/** What all the problems of one solve have in common. */
export interface SolveContext {
  readonly cutOptions: CutOptions;
  readonly trace: Trace;
  /** Called with the algorithm that is about to run. */
  onAlgorithm(algorithm: Algorithm): void;
  /** Why an engine has ended without a proof. */
  ending?: Diagnostic;
}

/** One problem as the table's rows and the engines see it: what is known of it, and what one engine leaves for another. */
export class Situation {
  /** The named algorithm, or the one that `auto` gives the proof to. */
  readonly choice: Algorithm;
  readonly isAuto: boolean;
  /** What propagation has found. */
  network: Network | null = null;
  /** For a working day, the relaxation of which that is the network. */
  day: DayRelaxation | null = null;
  labelling: Labelling | null = null;
  /** The threads that help branch and cut. */
  leader: Leader | null = null;
  /** While branch and cut is at work: its latest point, rounded, if that is new; and the bound that it has by itself. */
  cuts: { suggest(): Int32Array | undefined; readonly bound: number } | null = null;
  /** The same problem in smaller numbers, once that has been looked for; `null` if it has no big-M costs. */
  withoutBigM?: Situation | null;
  private ringPlan?: RingPlan | null;
  private moved?: Situation | null;

  constructor(
    readonly run: Run,
    readonly backbone: Backbone,
    algorithm: Algorithm | "auto",
    readonly context: SolveContext,
    /** What the trace calls a problem that stands in for the user's. */
    readonly name = "",
  ) {
    this.isAuto = algorithm === "auto";
    this.choice = algorithm === "auto" ? chooseAlgorithm(run.instance, backbone, run.settings) : algorithm;
  }

  get instance(): Instance {
    return this.run.instance;
  }

  get timeLimit(): number {
    return this.run.settings.timeLimit;
  }

  get free(): number {
    return this.backbone.free.length;
  }

  get nodes(): number {
    return nodeCount(this.instance, this.backbone);
  }

  /** A certificate has only the bounds of branch and cut, so no other may end its search. */
  get isRecorded(): boolean {
    return this.context.cutOptions.record !== undefined;
  }

  /** How long `subsets` should take, if `auto` can afford it; else `Infinity`. */
  get subsetsSeconds(): number {
    return this.isAuto ? affordableSeconds(this.instance, this.backbone, this.run.settings) : Infinity;
  }

  canRun(algorithm: Algorithm): boolean {
    return refusalOf(algorithm, this.instance, this.backbone) === null;
  }

  /** It can run, and the caller has named no other. */
  mayRun(algorithm: Algorithm): boolean {
    return (this.isAuto || this.choice === algorithm) && this.canRun(algorithm);
  }

  /** A run on the day's relaxation, or on a narrowed form of it. It counts no prizes, so its bounds hold of every tour. */
  relaxedRun(instance = (this.day as DayRelaxation).instance): Run {
    const derived = { instance, lift: this.day?.lift, dropsPrizes: true };
    return deriveRun(this.run, derived, { ...this.run.settings, gap: 0 });
  }

  /** `null` unless the stops are a ring with rounded coordinates or costs. */
  async findRing(): Promise<RingPlan | null> {
    if (this.ringPlan !== undefined) return this.ringPlan;
    const shrunken = await roundedRingOf(this.instance, this.backbone);
    this.ringPlan = shrunken && planRing(shrunken, this.timeLimit);
    return this.ringPlan;
  }

  /** Only once `findRing` has found one. */
  get ring(): RingPlan {
    return this.ringPlan as RingPlan;
  }

  /** The ring's points moved onto a shrunken hull, if that is an easier problem. It gives a near-perfect tour and bound. */
  movedPoints(): Situation | null {
    if (this.moved !== undefined) return this.moved;
    const { instance, backbone, slack } = this.ring.shrunken;
    const settings = { ...this.run.settings, timeLimit: RING.movedShare * this.timeLimit, gap: 0 };
    const isEasier =
      backbone.free.length <= this.free / 2 && chooseAlgorithm(instance, backbone, settings) !== "local-search";
    const run = isEasier ? deriveRun(this.run, { instance, lift: (bound) => bound - slack }, settings) : null;
    this.moved = run && new Situation(run, backbone, "auto", this.context, "moved points");
    return this.moved;
  }
}

interface RingPlan {
  readonly shrunken: ShrunkenHull;
  /** Whether the listing may be expected to end. */
  readonly isListable: boolean;
  /** The work that others get first, where the listing is slow; and whether the moved points are the best use of it. */
  readonly headStart: number;
  readonly favoursMovedPoints: boolean;
  /** The work that the listing may take. */
  readonly efforts: { readonly covers: number; readonly tours: number };
}

function planRing(shrunken: ShrunkenHull, timeLimit: number): RingPlan {
  const { instance, backbone } = shrunken;
  const free = backbone.free.length;
  const listing = RING.covers.work * RING.covers.growth ** (free - RING.covers.free);
  const cutting = (instance.size / RING.stopsInASecond) ** 3;
  const effort = (share: number, worth: number): number => Math.max(RING.leastWork, Math.min(share * timeLimit, worth));
  const covers = effort(RING.coversShare, RING.overrun * listing + cutting);
  const isListable = backbone.kind === "chain" && free <= RING.mostFree && listing <= covers;
  return {
    shrunken,
    isListable,
    headStart: isListable && listing > RING.quickWork ? RING.stallShare * listing : 0,
    favoursMovedPoints: cutting >= listing,
    efforts: { covers, tours: effort(RING.toursShare, listing + cutting) },
  };
}
