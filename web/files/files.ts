import type { OutputFormat } from "hulltour/formats";
import { WORKER_LOST } from "../failure.ts";
import type { Input } from "../plan/plan.ts";
import type { Opened, Refusal, Request, Route } from "./messages.ts";

/** Each request has a worker to itself: a long one holds up no other, and its memory is freed when it ends. */
function ask<Reply>(request: Request): Promise<Reply | Refusal> {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  return new Promise<Reply | Refusal>((resolve) => {
    worker.onmessage = (event) => resolve(event.data);
    worker.onerror = () => resolve({ error: WORKER_LOST, preview: null });
    worker.postMessage(request);
  }).finally(() => worker.terminate());
}

export function readInput(input: Input): Promise<Opened | Refusal> {
  return ask<Opened>({ type: "read", input });
}

export function writeRoute(format: OutputFormat, route: Route): Promise<Blob | Refusal> {
  return ask<Blob>({ type: "write", format, route: { ...route, plan: { ...route.plan, roadCache: null } } });
}
