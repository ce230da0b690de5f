import { work } from "../queue/redis/work.js";
import { abortOnSignals, asFlags, noticesOn } from "./terminal.js";

export async function runWorker(flags: { redis: string; threads?: number; lockTime: number }): Promise<void> {
  const { signal } = abortOnSignals();
  await asFlags(() => work({ ...flags, signal, notice: noticesOn() }));
  // If Redis is away, BullMQ would go on trying to hand its jobs back.
  process.exit();
}
