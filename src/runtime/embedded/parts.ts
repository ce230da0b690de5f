// Stands in for ../parts.ts in every bundle. Bundlers agree on nothing but `import`, so each part is a module that
// exports a string. The worker holds the kernels, and asks its parent for the rest:
//
//   caller's thread ── import() ──▶ parts/: worker, engines
//        ▲ askParent
//     worker ◀── askParent ── its helpers
import { FILES, TEXTS } from "embedded:table";
import { node } from "../environment.js";
import { askParent } from "../parent.js";
import type { Carrier } from "../parts.js";
import { ownCarrier } from "./scripts.js";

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
