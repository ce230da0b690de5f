import type { Certificate } from "../verify/format.js";
import type { Diagnostic } from "./diagnostics.js";

/**
 * How the cost of a leg follows from two points. The `tsplib-` metrics round to whole numbers as TSPLIB's `EUC_2D`,
 * `CEIL_2D`, `MAN_2D`, `MAX_2D`, `ATT` and `GEO` do; the others round nothing.
 */
export type Metric =
  | "euclidean"
  | "manhattan"
  | "chebyshev"
  | "haversine"
  | "tsplib-euc"
  | "tsplib-ceil"
  | "tsplib-man"
  | "tsplib-max"
  | "tsplib-att"
  | "tsplib-geo";

/** Plain data: a JSON file holds the same thing. Stops are numbered from 0. It is never changed. */
export interface Problem {
  /** `[x, y]` pairs, or x₀, y₀, x₁, y₁, … flat. With `haversine` and `tsplib-geo`, `[longitude, latitude]`. */
  points?: readonly (readonly number[])[] | Float64Array;
  /** Default `euclidean`. `haversine` takes degrees and gives metres. */
  metric?: Metric;
  /** Instead of `points`: the cost from row to column. `null` is an impossible leg; the diagonal is ignored. */
  matrix?: readonly ArrayLike<number | null>[];
  /** Stops that the tour meets in this relative order. The others go wherever is best. */
  order?: readonly number[];
  /** The first stop. A closed tour defaults to `order[0]`, else 0. */
  start?: number;
  /** No return leg. Each end is free unless given. */
  open?: boolean;
  /** The last stop. Implies `open` unless it equals `start`. */
  end?: number;
  /** Per stop, the cost of skipping it (`null`: compulsory). Minimises length plus the penalties of skipped stops. */
  penalties?: readonly (number | null)[];
  /** The shortest tour through exactly this many stops, `start` counted. */
  visit?: number;
  /** The most stops within this length, and the shortest such tour. */
  budget?: number;
  /** Legs that the tour must use: either way round if costs are symmetric, else from the first stop to the second. */
  fixedEdges?: readonly (readonly number[])[];
  /** Per stop, what a visit earns (`null`: compulsory, and earns 0). The most prize comes first. */
  prizes?: readonly (number | null)[];
  /** `[before, after]` pairs: `after` is visited only once `before` has been, reading from `start`. */
  precedence?: readonly (readonly number[])[];
  /**
   * Per stop, `[earliest, latest]` for its service to begin; either may be `null`. An early arrival waits. A stop may have
   * a rising list of windows in place of one: service begins in the first that is not yet closed.
   */
  windows?: readonly (TimeWindow | readonly TimeWindow[] | null)[];
  /** Per stop, the time spent there before leaving. */
  service?: ArrayLike<number | null>;
  /** The travel time from row to column, where that is not the cost. `null` is an impossible leg. */
  durations?: readonly ArrayLike<number | null>[];
  /** Without `durations`, travel time is cost ÷ `speed`. Default 1. */
  speed?: number;
  /** Default `length`. `finish` is the time at which the route ends, and `duration` the time from its first service to then. */
  minimize?: "length" | "finish" | "duration";
  /** Taken in this order. Each begins within its window, on a leg or while waiting, unless the route has ended by its latest. */
  breaks?: readonly { readonly duration: number; readonly window: TimeWindow }[];
  /** The load never passes it. */
  capacity?: Amount;
  /** Per stop, what is on board from the start until that stop. */
  deliveries?: ArrayLike<Amount | null>;
  /** Per stop, what is on board from that stop to the end. */
  pickups?: ArrayLike<Amount | null>;
  /** Both stops or neither, the pickup first, with the amount on board between them. */
  shipments?: readonly { readonly pickup: number; readonly delivery: number; readonly amount?: Amount | null }[];
  /** What each unit of time after a stop's last window adds to the objective: for all, or per stop (`null`: a hard window). */
  lateness?: number | ArrayLike<number | null>;
  /** The stops served so far, in order, from `start`. The tour begins with them. */
  done?: readonly number[];
  /** With `done`: when its last stop is left. Their windows then no longer count, and `duration` runs from here. */
  now?: number;
}

/** `[earliest, latest]`; either may be `null`. */
export type TimeWindow = readonly (number | null)[];

/** A number, or one for each kind of amount, such as weight and volume. */
export type Amount = number | readonly number[];

/** A stop, a break, or a closed tour's return to its start. */
export interface ScheduleEntry {
  type: "stop" | "break";
  stop?: number;
  /** When the vehicle gets there, when the service or the break begins, and when it ends. */
  arrival: number;
  begin: number;
  leave: number;
  /** How long after the stop's last window has closed, if at all. */
  late?: number;
  /** What is on board afterwards. */
  load?: number | number[];
}

/** An engine that finds tours. */
export type Algorithm = "permutations" | "subsets" | "labels" | "branch-and-cut" | "local-search";

export interface Options {
  /** Default `auto`, which takes any problem. A named algorithm that cannot take it rejects with the reason. */
  algorithm?: Algorithm | "auto";
  /** Seconds; default 60, `Infinity` allowed. Running out resolves with the best tour so far. */
  timeLimit?: number;
  /** Stop once the relative gap is this small: 0.01 is 1%. Default 0. */
  gap?: number;
  /** A valid tour to start from. The result is never worse. */
  initialTour?: readonly number[];
  /** Seeds the random choices of the local search. Default 1. */
  seed?: number;
  /** Threads for `subsets`, `permutations` and `branch-and-cut`, once a solve proves long. Default 1. */
  threads?: number;
  /** Adds to the result a `certificate`, which `verify` from `hulltour/verify` checks. Default false. */
  certificate?: boolean;
  /** Aborting resolves with the best tour so far. */
  signal?: AbortSignal;
  /** Given what the result would be now, as the tour or the bound improves (up to ten times a second) and at the end. */
  onProgress?: (progress: Result) => void;
}

/**
 * `optimal`: proved, to 1e-9 relative, and exactly for integer costs. `feasible`: a tour without proof.
 * `infeasible`: proved that there is no tour. `unknown`: stopped with neither.
 */
export type Status = "optimal" | "feasible" | "infeasible" | "unknown";

export interface Result {
  status: Status;
  /** Stop numbers in visiting order, `start` first and not repeated. Empty when there is no tour. */
  tour: number[];
  /** The travelled length. `Infinity` when there is no tour. */
  length: number;
  /** The value minimised: the length, or what `minimize` names, plus any penalties and the price of any lateness. */
  objective: number;
  /** No tour has a smaller `objective`. With `budget`: no tour with as many stops as `tour`, or as much prize. */
  lowerBound: number;
  /** (objective − lowerBound) / objective. With `budget`, the share of `maxStops` or `maxPrize` missed if that is larger. */
  gap: number;
  /** The stops that `tour` leaves out, ascending. */
  skipped: number[];
  /** With `budget` and no `prizes`: no tour within the budget visits more stops than this. */
  maxStops?: number;
  /** With `prizes`: what `tour` earns, and what no tour earns more than. */
  prize?: number;
  maxPrize?: number;
  /** With any time field: when each stop of `tour` is reached, before any wait; then a closed tour's return. */
  arrivals?: number[];
  /** With any time field or load. It ends as early as the tour can at its cost, and within that leaves as late as it can. */
  schedule?: ScheduleEntry[];
  /** The engine that ran last. */
  algorithm: Algorithm;
  /** How many stops were free (k). Stops that share a place count once. */
  inner: number;
  seconds: number;
  /** If asked for: a proof of the bounds as plain JSON, or `null` with the reason in `message`. */
  certificate?: Certificate | null;
  /** In words: why there is no tour, no proof or no certificate, and with `budget` what the bounds are bounds on. */
  message?: string;
  /** The same as data, wherever `message` gives a reason. */
  reason?: Diagnostic;
}

/** One way in which a tour breaks a rule. */
export interface Violation extends Diagnostic {
  /** How late the stop is reached, how far the tour is over its budget or capacity, or by how many stops it misses `visit`. */
  amount?: number;
}

/** What `solve` would make of a problem. */
export interface Inspection {
  /** The number of stops, n. */
  stops: number;
  /** The number of free stops, k, as in the result. */
  inner: number;
  /** Where the known order comes from: the convex hull, the problem's `order`, or nowhere. */
  backbone: "hull" | "order" | "none";
  /** The stops on the convex hull's boundary, in cyclic order, even if the costs allow no proof by it. */
  hull: number[];
  /** The engine that would be given the proof, or `local-search` if none is within reach. */
  algorithm: Algorithm;
}

/** What a given tour costs. */
export interface Measurement {
  length: number;
  objective: number;
  /** The cost from each stop of the tour to the next; a closed tour's last leg is the return. */
  legs: number[];
  skipped: number[];
  /** As in a result, but in the sequence of the given tour: a closed one's return to its start comes last. */
  arrivals?: number[];
  /** As in a result, from the problem's start. */
  schedule?: ScheduleEntry[];
  prize?: number;
}
