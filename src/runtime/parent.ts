// The worker's side of a `Thread`.
import { node } from "./environment.js";
import type { Carrier } from "./parts.js";

/** A worker's request for a part, which comes back with `text` or with `failure`. */
export interface PartRequest {
  part: string;
  carrier: Carrier;
  id: number;
  text?: string;
  failure?: string;
}

export const isPartRequest = (message: unknown): message is PartRequest =>
  typeof message === "object" && message !== null && "part" in message && "carrier" in message;

const awaited = new Map<number, (answer: PartRequest) => void>();
let requests = 0;
let send: ((message: unknown) => void) | undefined;

/** Says that this thread is ready, and hands `take` each task with a way to reply. */
export function serveParent<Task, Reply>(take: (task: Task, reply: (message: Reply) => void) => void): void {
  const parent = node?.getBuiltinModule("worker_threads").parentPort;
  const reply = (message: unknown): void => (parent ? parent.postMessage(message) : postMessage(message));
  const receive = (message: unknown): void =>
    isPartRequest(message) ? awaited.get(message.id)?.(message) : take(message as Task, reply);
  if (parent) parent.on("message", receive);
  else addEventListener("message", (event) => receive(event.data));
  send = reply;
  reply("ready");
}

/** What `loadPart` gives on the thread that started this one. */
export function askParent(part: string, carrier: Carrier): Promise<string> {
  return new Promise((resolve, reject) => {
    if (!send) throw new Error(`this bundle lacks ${part}; this is a bug`);
    awaited.set(++requests, ({ id, text, failure }) => {
      awaited.delete(id);
      if (text === undefined) reject(new Error(`could not load ${part}: ${failure}`));
      else resolve(text);
    });
    send({ part, carrier, id: requests } satisfies PartRequest);
  });
}
