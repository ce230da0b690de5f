/** What to tell the visitor about an error. Only an `InputError` is of their making. */
export function explain(error: unknown): string {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  return name === "InputError" || name === "ColumnError" ? message : `Something went wrong in hulltour: ${message}`;
}

/** Said when a worker's script cannot be loaded, or the worker dies. */
export const WORKER_LOST = "Part of the page could not be run. Check that its server is still up, then try again.";
