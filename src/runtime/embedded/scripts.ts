// How a worker gets the script that it did not start with: the engines that few solves need.
import { node } from "../environment.js";
import { askParent } from "../parent.js";
import type { Carrier } from "../parts.js";
import { toUrl } from "../spawn.js";

/** A worker's scope. Each script leaves what it exports in `hulltourScripts`, under its name. */
const scope = globalThis as { hulltourScripts?: Record<string, unknown>; importScripts?(url: string): void };

/** The carrier that started this worker, or one that would do as well. */
export function ownCarrier(): Carrier {
  if (node) return "text";
  if (location.protocol !== "blob:") return "file";
  return scope.hulltourScripts?.engines ? "whole" : "text";
}

export async function importScript(name: string): Promise<unknown> {
  if (!scope.hulltourScripts?.[name]) {
    const carrier = ownCarrier();
    const script = await askParent(name, carrier);
    if (node) node.getBuiltinModule("vm").runInThisContext(script, `hulltour-${name}.js`);
    else scope.importScripts?.(carrier === "file" ? script : toUrl(script));
  }
  return scope.hulltourScripts?.[name];
}
