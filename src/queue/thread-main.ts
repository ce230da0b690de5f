// The entry point of a `ThreadPool`'s threads, and of the thread that leads a shared search.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { perform } from "./thread-pool.js";

const parent = parentPort as MessagePort;
let current = new AbortController();

parent.on("message", async (task) => {
  if (task === "stop") return current.abort();
  if (workerData?.leaderPort) return (await import("./search/lead.js")).lead(task, parent, workerData.leaderPort);
  current = new AbortController();
  try {
    parent.postMessage({ reply: await perform(task, current.signal) });
  } catch (error) {
    parent.postMessage({ failure: error instanceof Error ? error.message : String(error) });
  }
});
