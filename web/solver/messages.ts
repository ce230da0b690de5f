import type { Result } from "hulltour";
import type { RoadTable } from "hulltour/roads";
import type { Verdict } from "hulltour/verify";
import type { PackedDiagnostic, Phrase } from "../../src/model/diagnostics.ts";
import type { Failure } from "../failure.ts";
import type { Task } from "../plan/plan.ts";

export interface Job {
  task: Task;
  table: RoadTable | null;
  /** A tour to start from, if it keeps to the rules. */
  hint: Int32Array;
  seed: number;
}

/** A new `solve` replaces the one that is running. `stop` ends it, with its best tour if the id is its own. */
export type Request = ({ type: "solve"; id: number } & Job) | { type: "stop"; id: number };

/** A result with its legs, in lists that cross threads cheaply. */
export interface Answer extends Omit<Result, "tour" | "skipped" | "schedule" | "arrivals" | "reason"> {
  reason?: PackedDiagnostic;
  tour: Int32Array;
  legs: Float64Array;
  arrivals?: Float64Array;
}

/** What is known of a task before it is solved. */
export interface Survey {
  hull: Int32Array;
  /** The length of going through the stops as listed, if that is a valid tour. */
  listedLength: number | null;
}

export type SolverEvent =
  | { type: "survey"; survey: Survey }
  | { type: "progress" | "done"; answer: Answer }
  | { type: "failed"; failure: Failure };

export type Reply = SolverEvent & { id: number };

/** Has a worker to itself, and one reply. */
export type ProofRequest = Pick<Job, "task" | "table"> &
  ({ type: "certify"; tour: Int32Array } | { type: "verify"; file: Blob });

/** `rejection` is why the certificate is not valid, if it is not. */
export type ProofReply = { verdict: Verdict; rejection: Phrase | null; file?: Blob } | { error: Failure };
