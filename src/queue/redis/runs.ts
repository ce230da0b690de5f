// Each batch or search is a run, with a BullMQ queue of its own, so that all of it can be removed when it ends.
//
//   hulltour:runs        a sorted set of "ID VERSION", by when the run's coordinator was last seen
//   hulltour:ID:…        BullMQ's keys for the run's queue
//   hulltour:ID:shared   a hash of what many jobs need, by digest
//
// The channel hulltour:runs says that the set has changed. On the channel hulltour:ID, workers say that they are there.
import { ignore, type Link } from "./link.js";

/**
 * The release, and a digest of its source, which the build puts here. Processes work together only if theirs
 * are the same: a subproblem names columns by number, and another build may number them otherwise.
 */
export const VERSION: string = "unbuilt";

const PREFIX = "hulltour";
export const RUNS = `${PREFIX}:runs`;
/** BullMQ would ask for the version and warn of the policy on each connection; `Link` has done so once. */
export const QUEUE_OPTIONS = { prefix: PREFIX, skipVersionCheck: true };

/** Milliseconds between signs of life, and the silence after which a coordinator is taken for dead. */
export const HEARTBEAT = 1000;
const LEASE = 30_000;
/** After Redis comes back, coordinators have this long to connect again. */
const RECONNECT_GRACE = 5000;

export interface RunName {
  readonly id: string;
  readonly version: string;
}

/** What a worker says on a run's channel. One that is leaving has no threads. */
export interface Presence {
  worker: string;
  version: string;
  threads: number;
}

export const channelOf = (id: string): string => `${PREFIX}:${id}`;
export const sharedKeyOf = (id: string): string => `${PREFIX}:${id}:shared`;
const memberOf = ({ id, version }: RunName): string => `${id} ${version}`;

/** By Redis's clock, since the machines' own may differ. */
async function timeOf({ client }: Link): Promise<number> {
  return 1000 * Number((await client.time())[0]);
}

/** The coordinator must be listening on the run's channel first. */
export async function renewRun(link: Link, run: RunName): Promise<void> {
  if (await link.client.zadd(RUNS, await timeOf(link), memberOf(run))) await link.client.publish(RUNS, "");
}

/** The runs that are going on. Those whose coordinator has died are removed on the way. */
export async function liveRuns(link: Link): Promise<RunName[]> {
  const { client } = link;
  const entries = await client.zrange(RUNS, "0", "-1", "WITHSCORES");
  const live: RunName[] = [];
  for (let i = 0; i < entries.length; i += 2) {
    const [, id, version] = /^([\w-]{1,64}) (\S{1,64})$/.exec(entries[i]) ?? [];
    if (!id) continue;
    const [, listeners] = await client.pubsub("NUMSUB", channelOf(id));
    const isSilent = listeners === 0 || (await timeOf(link)) > Number(entries[i + 1]) + LEASE;
    if (isSilent && performance.now() > link.reconnectedAt + RECONNECT_GRACE) await removeRun(link, { id, version });
    else live.push({ id, version });
  }
  return live;
}

/** It leaves the set last, so that another process finishes the work if this one cannot. */
export async function removeRun({ bullmq, client }: Link, run: RunName): Promise<void> {
  const queue = new bullmq.Queue(run.id, { ...QUEUE_OPTIONS, connection: client, skipMetasUpdate: true });
  try {
    await queue.on("error", ignore).obliterate({ force: true });
  } catch (error) {
    // Another process has removed it first.
    if (!/non-paused/.test(String(error))) throw error;
  } finally {
    await queue.close();
  }
  await client.multi().del(sharedKeyOf(run.id)).zrem(RUNS, memberOf(run)).publish(RUNS, "").exec();
}

/** A BullMQ worker writes a few keys of its queue even once that is gone. They are deleted, unless the run is back. */
export async function removeTraces({ client }: Link, run: RunName, keys: string[]): Promise<void> {
  const script = `if not redis.call("ZSCORE", KEYS[1], ARGV[1]) then redis.call("DEL", unpack(KEYS, 2)) end`;
  await client.eval(script, 1 + keys.length, RUNS, ...keys, memberOf(run));
}
