import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type * as BullMq from "bullmq";
import type { Redis, RedisOptions } from "ioredis";
import { type InputError, inputError } from "../../model/diagnostics.js";
import { type Address, readAddress, reasonOf } from "./address.js";

/** Milliseconds: for the first answer, and between attempts to connect again. */
const FIRST_ANSWER = 5000;
const RETRY = 500;
const LEAST_VERSION = 602;

export const ignore = (): void => {};

/** Rejects if `work` takes longer. A Redis that has hung fails no command by itself. */
export function withTimeout<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("timed out")), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** A process's connections to Redis: one for commands and one for channels. Once open, they reconnect by themselves for ever. */
export class Link {
  readonly bullmq: Peers["bullmq"];
  readonly client: Redis;
  readonly listener: Redis;
  /** For BullMQ's workers and event readers, which connect by themselves and must wait out any failure. */
  readonly retryingOptions: Omit<RedisOptions, "retryStrategy"> & { retryStrategy(): number };
  /** When the connection was last made again. */
  reconnectedAt = -Infinity;
  private isOpen = false;
  /** Why the connection cannot be made again. A command that fails for want of it does not say. */
  private outage: unknown;
  private readonly warnings = new Set<string>();

  private constructor(
    readonly address: Address,
    private readonly notice: (sentence: string) => void,
  ) {
    const { bullmq, Redis } = loadPeers();
    this.bullmq = bullmq;
    this.retryingOptions = {
      ...address.options,
      // The newer protocol lets a server send its clients on to an address that the user has not named.
      protocol: 2,
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY,
      disconnectTimeout: 100,
    };
    const own = { ...this.retryingOptions, lazyConnect: true, retryStrategy: () => (this.isOpen ? RETRY : null) };
    this.client = new Redis({ ...own, enableOfflineQueue: false, maxRetriesPerRequest: 0 }).on("error", ignore);
    this.listener = new Redis(own).on("error", ignore);
  }

  /** Fails at once, with one message, if Redis cannot be used. `begin` is whatever else must work from the start. */
  static async open(url: string, notice: (sentence: string) => void, begin: (link: Link) => Promise<void>) {
    const link = new Link(readAddress(url), notice);
    try {
      await withTimeout(
        FIRST_ANSWER,
        link.connect().then(() => begin(link)),
      );
    } catch (error) {
      link.close();
      throw link.failure(error);
    }
    link.isOpen = true;
    link.client.on("error", (error) => {
      link.outage = error;
    });
    link.client.on("ready", () => {
      [link.reconnectedAt, link.outage] = [performance.now(), undefined];
    });
    return link;
  }

  failure(error: unknown): InputError {
    const reason = reasonOf(this.outage ?? error, this.address, this.isOpen);
    return inputError("redis-failure", `cannot use Redis at ${this.address.shown}: ${reason}`);
  }

  /** Tells the user of each cause once, until `announceRecovery`. */
  warnOfOutage(error: unknown): void {
    const { message } = this.failure(error);
    if (!this.warnings.has(message)) this.notice(`Warning: ${message}. Waiting for it.`);
    this.warnings.add(message);
  }

  announceRecovery(): void {
    if (this.warnings.size > 0) this.notice("Redis is back.");
    this.warnings.clear();
  }

  close(): void {
    this.client.disconnect();
    this.listener.disconnect();
  }

  private async connect(): Promise<void> {
    // The cause comes as an event. `connect` says only that the connection closed, and goes on in the wrong database.
    for (const client of [this.client, this.listener])
      await new Promise((resolve, reject) => client.once("error", reject).connect().then(resolve, reject));
    const info = await this.client.info();
    const [, major, minor] = /^redis_version:(\d+)\.(\d+)/m.exec(info) ?? [];
    if (100 * Number(major) + Number(minor) < LEAST_VERSION)
      throw new Error(`it is version ${major}.${minor}, and 6.2 or later is needed`);
    if (/^cluster_enabled:1/m.test(info)) throw new Error("it is a cluster, and a single server is needed");
    const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1] ?? "noeviction";
    if (policy !== "noeviction")
      this.notice("Warning: Redis may evict jobs, which are then done again. Set its maxmemory-policy to noeviction.");
  }
}

/** The optional peer dependencies, and their major version. */
interface Peers {
  bullmq: typeof BullMq;
  Redis: typeof Redis;
}

const MAJOR = 6;

/** Looks beside this package, then in the working folder, where the install line puts them for a global hulltour. */
function loadPeers(): Peers {
  const here = fileURLToPath(import.meta.url);
  const load = createRequire(here);
  const [bullmq, ioredis] = ["bullmq", "ioredis"].map((name) => {
    let fault = `${name} is not installed`;
    for (const folder of [dirname(here), process.cwd()]) {
      let manifest: string;
      try {
        manifest = load.resolve(`${name}/package.json`, { paths: [folder] });
      } catch {
        continue;
      }
      const { version } = load(manifest);
      if (Number.parseInt(version, 10) === MAJOR) return createRequire(join(folder, "index.js"))(name);
      fault = `${name} is at version ${version}`;
    }
    throw inputError(
      "redis-failure",
      `Redis needs two more packages, and ${fault}. To install them: npm install bullmq@${MAJOR} ioredis@${MAJOR}`,
    );
  });
  return { bullmq, Redis: ioredis.Redis };
}
