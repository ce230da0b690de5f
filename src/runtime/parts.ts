// The kernels and the worker's script, as the bare source finds them: in the build's folders, under Node. Every bundle
// has embedded/parts.ts in this module's place.
import { node } from "./environment.js";

/**
 * How a script reaches a worker: as a `file` that the page's server has, as `text`, or as text that is `whole`, with
 * every script that the worker might otherwise ask for.
 */
export type Carrier = "file" | "text" | "whole";

const read = (path: string): Buffer<ArrayBuffer> => {
  if (!node) throw new Error("only the bundles run outside Node");
  return node.getBuiltinModule("fs").readFileSync(new URL(path, import.meta.url));
};

/** The carriers to try, likeliest first. */
export function carriers(): Carrier[] {
  return ["text"];
}

/** The address of a part if its carrier is a file, and otherwise its text. */
export async function loadPart(name: string, _carrier: Carrier): Promise<string> {
  const module = read(`../parts/${name}.js`).toString();
  return JSON.parse(module.slice(module.indexOf('"'), module.lastIndexOf('"') + 1));
}

export async function loadKernel(name: string): Promise<Uint8Array<ArrayBuffer>> {
  return read(`../kernel/${name}.wasm`);
}
