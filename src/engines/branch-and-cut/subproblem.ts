import type { WarmStart } from "./lp/relaxation.js";
import type { Row } from "./model/rows.js";

/** Choices that narrow the search: columns set to 0 and to 1, and rows. */
export interface Choices {
  readonly zeros: readonly number[];
  readonly ones: readonly number[];
  readonly rows: readonly Row[];
}

/** An open part of the search. Plain data, so that it can be sent to anything that holds the same model. */
export interface Subproblem extends Choices {
  readonly depth: number;
  /** Proved: none of its tours has a smaller objective. */
  readonly bound: number;
  /** Not proved: what its bound is likely to become. */
  readonly estimate: number;
  readonly start: WarmStart | null;
}

/** What a search is for. */
export interface Goal {
  /** The least difference between objectives that a proof must resolve, if that is absolute. */
  readonly unit: number | null;
  /** Only tours with an objective up to this are of interest. It may fall, but never rise. */
  cutoff(): number;
  /** Every tour of interest has at least this objective; `Infinity` if there is none. */
  prove(bound: number): void;
  /** Given each tour that the relaxation comes upon. */
  offer(tour: Int32Array): void;
  /** Told of work done, in seconds of a typical machine as counted rather than timed. Returns true to stop. */
  spend(effort: number): boolean;
}
