import { show } from "../../model/diagnostics.js";
import { HEARTBEAT, type Presence } from "./runs.js";
import { VERSION } from "./version.js";

/** A worker that has been silent for this many milliseconds is no longer counted. Its jobs are BullMQ's to take back. */
const SILENCE = 5 * HEARTBEAT;
const MOST_THREADS = 1024;

/** The workers that serve a run, by their own word. It only says how many jobs to queue. */
export class Roster {
  private readonly workers = new Map<string, { threads: number; heardAt: number }>();
  private readonly refused = new Set<string>();

  constructor(private readonly notice: (sentence: string) => void) {}

  hear(message: string): void {
    let presence: Presence;
    try {
      presence = { ...JSON.parse(message) };
    } catch {
      return;
    }
    const { worker, version, threads } = presence;
    if (typeof version !== "string" || !Number.isInteger(threads) || threads < 0 || threads > MOST_THREADS) return;
    if (version === VERSION) this.workers.set(String(worker), { threads, heardAt: performance.now() });
    else if (!this.refused.has(version)) {
      this.refused.add(version);
      this.notice(`Warning: A worker of version ${show(version)} refuses this work, which is of version "${VERSION}".`);
    }
  }

  get threads(): number {
    let sum = 0;
    for (const [worker, { threads, heardAt }] of this.workers) {
      if (performance.now() > heardAt + SILENCE) this.workers.delete(worker);
      else sum += threads;
    }
    return sum;
  }
}
