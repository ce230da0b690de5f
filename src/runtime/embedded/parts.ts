// Stands in for ../parts.ts in every bundle. Bundlers agree on nothing but `import`, so each part is a module that
// exports a string. The worker holds the kernels, and asks its parent for the rest:
//
//   caller's thread ── import() ──▶ parts/: worker, engines
//        ▲ askParent
//     worker ◀── askParent ── its helpers
import { FILES, TEXTS } from "embedded:table";
import { node, toUrl } from "../environment.js";
import { askParent } from "../parent.js";
import type { Carrier } from "../parts.js";

export function carriers(): Carrier[] {
  if (node) return ["text"];
  // A helper is started as its parent was.
  if (!TEXTS.worker) return [ownCarrier()];
  // A file needs no permission from a content security policy, but a failed request is noise.
  return isFileLikely() ? ["file", "text", "whole"] : ["text", "whole", "file"];
}

/** A bundler that copies the file renames it. One that does not leaves the name, in a folder that is not ours. */
function isFileLikely(): boolean {
  try {
    if (!FILES.worker) return false;
    const { pathname } = FILES.worker.url();
    return !pathname.endsWith(`/${FILES.worker.name}`) || pathname.endsWith(`/browser/${FILES.worker.name}`);
  } catch {
    // A bundle that is no ES module has no address of its own.
    return false;
  }
}

export async function loadPart(name: string, carrier: Carrier): Promise<string> {
  const text = TEXTS[name];
  if (!text) return askParent(name, carrier);
  if (carrier === "file") {
    if (!FILES[name]) throw new Error("this bundle has no script files");
    return FILES[name].url().href;
  }
  const engines = carrier === "whole" ? await loadPart("engines", "text") : "";
  return engines + (await text()).default;
}

export async function loadKernel(name: string): Promise<Uint8Array<ArrayBuffer>> {
  return fromBase64(await loadPart(`${name}.wasm`, "text"));
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (node) return node.getBuiltinModule("buffer").Buffer.from(text, "base64");
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}

/** A worker's scope. Each script leaves what it exports in `hulltourScripts`, under its name. */
const scope = globalThis as { hulltourScripts?: Record<string, unknown>; importScripts?(url: string): void };

/** The carrier that started this worker, or one that would do as well. */
function ownCarrier(): Carrier {
  if (node) return "text";
  if (location.protocol !== "blob:") return "file";
  return scope.hulltourScripts?.engines ? "whole" : "text";
}

/**
 * Runs first in the worker. A policy may allow a worker made of text, and forbid that worker any further script. To
 * fail now makes the parent send it whole.
 */
export function checkScripts(): void {
  if (!node && ownCarrier() === "text") scope.importScripts?.(toUrl(""));
}

/** In a worker: a script that it did not start with, such as the engines that few solves need. */
export async function importScript(name: string): Promise<unknown> {
  if (!scope.hulltourScripts?.[name]) {
    const carrier = ownCarrier();
    const script = await askParent(name, carrier);
    if (node) node.getBuiltinModule("vm").runInThisContext(script, `hulltour-${name}.js`);
    else scope.importScripts?.(carrier === "file" ? script : toUrl(script));
  }
  return scope.hulltourScripts?.[name];
}
