// The entry point of a `ThreadPool`'s threads, and of the thread that leads a shared search.
import { workerData } from "node:worker_threads";
import { serveParent } from "../runtime/parent.js";
import type { SolveMessage, Turn } from "../solve/host/worker.js";
import { type Outcome, perform } from "./thread-pool.js";

/** Solves as any worker thread does, but has the tree of branch and cut explored through `leaderPort`. */
async function lead(turn: Turn, reply: (message: SolveMessage) => void): Promise<void> {
  const { serveTurn } = await import("../solve/host/worker.js");
  const { relayAt } = await import("./search/solve-shared.js");
  const { shareThrough } = await import("./search/share.js");
  await serveTurn(turn, reply, { share: shareThrough(relayAt(workerData.leaderPort)) });
}

let current = new AbortController();

async function work(message: { task: unknown } | "stop", reply: (outcome: Outcome) => void): Promise<void> {
  if (message === "stop") return current.abort();
  current = new AbortController();
  try {
    reply({ reply: await perform(message.task, current.signal) });
  } catch (error) {
    reply({ failure: error instanceof Error ? error.message : String(error) });
  }
}

if (workerData?.leaderPort) serveParent(lead);
else serveParent(work);
