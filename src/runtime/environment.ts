// What differs between Node and a browser.

/** Node's built-in modules, reached without an import that a browser bundler would trip over. */
export const node: Pick<NodeJS.Process, "getBuiltinModule"> | null =
  typeof globalThis.process?.getBuiltinModule === "function" ? globalThis.process : null;

/** Whether code comes over a network. The worker is a download of its own, so a solve should not need it as well as an engine. */
export const DOWNLOADS_CODE = node === null;

export const hasWorkers = (): boolean => node !== null || typeof Worker === "function";

/** Lets Node's event loop see to whatever is waiting. A browser has no such turn that is sure to be short. */
export async function nextTurn(): Promise<void> {
  await new Promise<void>((resolve) => (node ? node.getBuiltinModule("timers").setImmediate(resolve) : resolve()));
}

/** As `nextTurn`, but a browser has its turn too, however long that takes. */
export function yieldToEvents(): Promise<void> {
  return node ? nextTurn() : new Promise((resolve) => setTimeout(resolve));
}

const urls = new Map<string, string>();

/** An address for a script's text, in a browser. It is kept, since every later worker needs it too. */
export function toUrl(script: string): string {
  const url = urls.get(script) ?? URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  urls.set(script, url);
  return url;
}
