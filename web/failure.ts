import { type InputError, type PackedDiagnostic, pack } from "../src/model/diagnostics.ts";

/** What went wrong, as plain data that crosses threads. The page's own failures have no code. */
export type Failure = Pick<PackedDiagnostic, "phrase"> & Partial<PackedDiagnostic>;

export const failureOf = (text: string): Failure => ({ phrase: [text] });

/** What to tell the visitor about an error. Only an `InputError` is of their making. */
export function explain(error: unknown): Failure {
  const cause = error instanceof Error ? error : new Error(String(error));
  return ["InputError", "RoadError"].includes(cause.name)
    ? pack(cause as InputError)
    : failureOf(`Something went wrong in hulltour: ${cause.message}`);
}

/** Said when a worker's script cannot be loaded, or the worker dies. */
export const WORKER_LOST = failureOf(
  "Part of the page could not be run. Check that its server is still up, then try again.",
);
