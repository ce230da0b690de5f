import type { Report } from "./result.js";

/** What a worker posts. It is sent nothing but jobs, one at a time. */
export type WorkerMessage =
  | { type: "ready" }
  | { type: "progress" | "done"; report: Report }
  | { type: "failed"; inputError: boolean; message: string; stack?: string };
