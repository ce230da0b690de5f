import { InputError } from "../model/diagnostics.js";
import type { Pool } from "./pool.js";
import { ThreadPool } from "./threads/thread-pool.js";

interface Place {
  threads?: number;
  redis?: string;
  /** Told, in a sentence, of what a user who is waiting should know. */
  notice?(sentence: string): void;
}

/** The pool for a batch. */
export async function openPool({ threads, redis, notice }: Place): Promise<Pool> {
  if (redis == null) return new ThreadPool(threads ?? undefined);
  if (threads != null) throw new InputError("threads does not apply to a batch on Redis; give it to each worker");
  return (await import("./redis/redis-pool.js")).RedisPool.open(redis, "batch", notice);
}
