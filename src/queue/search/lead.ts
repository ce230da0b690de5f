import type { MessagePort } from "node:worker_threads";
import { serveJob } from "../../solve/host/serve-job.js";
import type { Job } from "../../solve/options.js";
import { relayAt } from "./relay.js";
import { shareThrough } from "./share.js";

/** Solves as any worker thread does, but has the tree of branch and cut explored through `leaderPort`. */
export function lead(job: Job, parent: MessagePort, leaderPort: MessagePort): Promise<void> {
  return serveJob(job, (message) => parent.postMessage(message), { share: shareThrough(relayAt(leaderPort)) });
}
