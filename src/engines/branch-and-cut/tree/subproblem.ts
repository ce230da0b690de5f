import type { Choices, WarmStart } from "../lp/core-lp.js";
import type { Point } from "../model/model.js";

/** An open part of the search. It survives JSON, and can be solved on any model built from the same arguments. */
export interface Subproblem extends Choices {
  /** The branches that lead to it from the root, a digit each. */
  readonly path: string;
  /** Proved: none of its tours has a smaller objective. */
  readonly bound: number;
  /** Not proved: what its bound is likely to become. */
  readonly estimate: number;
  readonly start: WarmStart | null;
}

export const ROOT: Subproblem = { zeros: [], ones: [], rows: [], path: "", bound: 0, estimate: 0, start: null };

/** What a search is for. */
export interface Goal {
  /** The least difference between objectives that a proof must resolve, if that is absolute. */
  readonly unit: number | null;
  /** Whether to keep the steps from which a certificate is made. */
  readonly wantsEvidence?: boolean;
  /** Only tours with an objective up to this are of interest. It may fall, but never rise. */
  cutoff(): number;
  /** Every tour of interest has at least this objective; `Infinity` if there is none. */
  prove(bound: number): void;
  /** Given each tour that the relaxation comes upon. */
  offer(tour: Int32Array): void;
  /** Shown the relaxation's point after each pricing, and again if the subproblem is split there. */
  notice?(point: Point, isSplit: boolean): void;
  /** Told of work done, in seconds of a typical machine as counted rather than timed. Returns true to stop. */
  spend(effort: number): boolean;
  /** Told of the work of separation. Threads count it to stay in step, and a job counts it as part of its effort. */
  keepTime?(effort: number): void;
}
