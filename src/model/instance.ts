import type { Metric } from "./types.js";

/** In place of a stop: the free end of an open route. Every leg to or from it costs nothing. */
export const ANYWHERE = -1;

export interface PointCosts {
  readonly metric: Metric;
  /** x₀, y₀, x₁, y₁, … */
  readonly xy: Float64Array;
}

export interface MatrixCosts {
  readonly metric: "matrix";
  /** Row-major; `Infinity` for an impossible leg, 0 on the diagonal, nothing negative. */
  readonly matrix: Float64Array;
}

/** The time fields. Without a latest time they limit nothing, and only say when a tour arrives. */
export interface Timing {
  readonly earliest: Float64Array;
  /** With the allowance for rounding already added; `Infinity` for a stop without one, `null` if no stop has one. */
  readonly latest: Float64Array | null;
  readonly service: Float64Array;
  /** Row-major. A leg with no duration has no cost either. */
  readonly durations: Float64Array | null;
  readonly speed: number;
}

/** Every time window as the problem states it, with no allowance. `Timing` has each stop's first opening and last closing. */
export interface Windows {
  /** Those of stop s are from `first[s]` up to `first[s + 1]`. Each stop has one at least. */
  readonly first: Int32Array;
  /** opens₀, closes₀, opens₁, closes₁, … */
  readonly times: Float64Array;
  readonly hasSeveral: boolean;
  /** Travel, service and opening times are whole. */
  readonly isExact: boolean;
}

export interface Break {
  readonly duration: number;
  readonly earliest: number;
  readonly latest: number;
}

/** Amounts by stop and kind, at `stop * kinds + kind`. */
export interface Loads {
  /** For each kind, as stated; `Infinity` where there is none. */
  readonly capacity: Float64Array;
  /** What is on board from the start until the stop. */
  readonly delivered: Float64Array;
  /** Its pickup and the shipments that it sends, less the shipments that it receives. */
  readonly collected: Float64Array;
  /** The problem gives its amounts as lists, and so does the result. */
  readonly isList: boolean;
  readonly isExact: boolean;
}

/** A problem once checked, with its defaults filled in. Plain data, so that it can be posted to a worker. */
export interface Instance extends Frame, RuleFields {}

/** What every problem has: stops, costs and ends. */
export interface Frame {
  readonly size: number;
  readonly costs: PointCosts | MatrixCosts;
  readonly symmetric: boolean;
  /** Every cost and penalty is a whole number, so an optimum below 2⁵³ must be proved exactly. */
  readonly whole: boolean;
  readonly closed: boolean;
  /** A stop, or `ANYWHERE` if the route is open. */
  readonly start: number;
  /** `start` if the route is closed; else another stop or `ANYWHERE`. */
  readonly end: number;
}

/** Each of these belongs to one file of rules/. */
export interface RuleFields {
  /** The ordered stops other than `start` and `end`. */
  readonly order: Int32Array;
  /** a₀, b₀, a₁, b₁, … without repeats. Never together with an order or optional stops. */
  readonly fixedEdges: Int32Array;
  /** `Infinity` for compulsory stops, `start` and `end` among them. */
  readonly penalties: Float64Array | null;
  readonly visit: number | null;
  /** The greatest length allowed, with the allowance for rounding already added. */
  readonly budget: number | null;
  /** A `compulsory` stop earns 0; `start` and `end` are visited whatever they earn. */
  readonly prizes: { readonly values: Float64Array; readonly compulsory: Uint8Array } | null;
  /** before₀, after₀, before₁, after₁, … */
  readonly precedence: Int32Array;
  readonly timing: Timing | null;
  readonly windows: Windows | null;
  readonly minimize: "length" | "finish" | "duration";
  readonly breaks: readonly Break[];
  /** Per stop, the price of a unit of time late; `Infinity` for a hard window. */
  readonly lateness: Float64Array | null;
  /** pickup₀, delivery₀, pickup₁, delivery₁, … */
  readonly shipments: Int32Array;
  readonly loads: Loads | null;
  /** Empty, or from `start` on. */
  readonly done: Int32Array;
  readonly now: number | null;
}

export function visitsAll(instance: Instance): boolean {
  return instance.penalties === null && instance.visit === null && instance.budget === null && instance.prizes === null;
}
