// Stands in for ../parts.ts in every bundle. Bundlers agree on nothing but `import`, so each part is a module that
// exports a string. The worker holds the kernels, and asks its parent for the rest:
//
//   caller's thread ── import() ──▶ parts/: worker, engines, highs-script, highs-wasm
//        ▲ askParent
//     worker ◀── askParent ── its helpers
import { FILES, TEXTS } from "embedded:table";
import { node } from "../node.js";
import { askParent } from "../parent.js";
import type { Carrier } from "../parts.js";
import { ownCarrier } from "./scripts.js";

export function carriers(): Carrier[] {
  if (node) return ["text"];
  // A helper is started as its parent was.
  if (!TEXTS.worker) return [ownCarrier()];
  // A file needs no leave from a content security policy, but a failed request is noise.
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
  const others = carrier === "whole" ? ["highs-script", "engines"].map((other) => loadPart(other, "text")) : [];
  return (await Promise.all(others)).join("") + (await text()).default;
}

export async function loadKernel(name: string): Promise<Uint8Array<ArrayBuffer>> {
  if (name !== "highs") return fromBase64(await loadPart(`${name}.wasm`, "text"));
  const packed = fromBase64(await loadPart("highs-wasm", "text"));
  if (node) return node.getBuiltinModule("zlib").gunzipSync(packed, { chunkSize: 1 << 22 });
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(unpacked).arrayBuffer());
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (node) return node.getBuiltinModule("buffer").Buffer.from(text, "base64");
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}
