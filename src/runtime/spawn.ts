import { hasWorkers, node } from "./environment.js";
import type { Carrier } from "./parts.js";

/** What Node's workers and a browser's have in common. */
export interface Spawned {
  postMessage(message: unknown): void;
  terminate(): unknown;
  ref?(): void;
  unref?(): void;
}

const urls = new Map<string, string>();

/** An address for a script's text. It is kept, since every later worker needs it too. */
export function toUrl(script: string): string {
  const url = urls.get(script) ?? URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  urls.set(script, url);
  return url;
}

/** Starts a worker on what `loadPart` gave for this carrier. */
export function spawn(
  script: string,
  carrier: Carrier,
  receive: (message: unknown) => void,
  fail: (error: Error) => void,
): Spawned {
  if (node) {
    const { Worker: NodeWorker } = node.getBuiltinModule("worker_threads");
    // The caller's flags, such as --input-type, may not suit the script.
    return new NodeWorker(script, { eval: true, execArgv: [] })
      .on("message", receive)
      .on("error", fail)
      .on("exit", (code) => fail(new Error(`a solver thread ended with code ${code}`)));
  }
  const worker = new Worker(carrier === "file" ? script : toUrl(script));
  worker.onmessage = (event) => receive(event.data);
  worker.onerror = (event) => {
    // Or the page would hear of it too, as an uncaught error.
    event.preventDefault();
    fail(new Error(event.message || "its script was refused or not found"));
  };
  return worker;
}

/** Says why no worker starts, and names the setting that would mend it. */
export function explainRefusal(cause: unknown): Error {
  const { message, code } = cause as NodeJS.ErrnoException;
  let remedy = "A content security policy must have blob: in worker-src, or 'self' if the worker's file is served.";
  if (node) remedy = code === "ERR_ACCESS_DENIED" ? "Start Node with --allow-worker." : "";
  else if (!hasWorkers()) remedy = "";
  return new Error(`No worker could be started: ${message}. ${remedy}`.trim(), { cause });
}
