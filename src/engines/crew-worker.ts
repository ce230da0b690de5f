// The script of each thread that crew.ts starts.
import { node } from "../platform/node.js";
import { joinSearch, type SearchTask } from "./permutations/tickets.js";
import { joinRelay, type RelayTask } from "./subsets/relay.js";

export type Task = RelayTask | SearchTask;

export interface Assignment {
  readonly task: Task;
  readonly thread: number;
}

function takeUp({ task, thread }: Assignment): Promise<void> {
  return task.engine === "subsets" ? joinRelay(task, thread) : joinSearch(task);
}

if (node) {
  takeUp(node.getBuiltinModule("worker_threads").workerData);
} else {
  self.onmessage = (event) => {
    self.postMessage("started");
    takeUp(event.data).catch(reportError);
  };
}
