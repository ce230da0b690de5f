// The entry point of a `ThreadPool`'s threads.
import { type MessagePort, parentPort } from "node:worker_threads";
import { perform } from "./perform.js";

const parent = parentPort as MessagePort;
let current = new AbortController();

parent.on("message", async (task) => {
  if (task === "stop") return current.abort();
  current = new AbortController();
  try {
    parent.postMessage({ reply: await perform(task, current.signal) });
  } catch (error) {
    parent.postMessage({ failure: error instanceof Error ? error.message : String(error) });
  }
});
