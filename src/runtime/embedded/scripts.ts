// How a worker gets the script that it did not start with: the engines that few solves need.
import { node, toUrl } from "../environment.js";
import { askParent } from "../parent.js";
import type { Carrier } from "../parts.js";

/** A worker's scope. Each script leaves what it exports in `hulltourScripts`, under its name. */
const scope = globalThis as { hulltourScripts?: Record<string, unknown>; importScripts?(url: string): void };

/** The carrier that started this worker, or one that would do as well. */
export function ownCarrier(): Carrier {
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

export async function importScript(name: string): Promise<unknown> {
  if (!scope.hulltourScripts?.[name]) {
    const carrier = ownCarrier();
    const script = await askParent(name, carrier);
    if (node) node.getBuiltinModule("vm").runInThisContext(script, `hulltour-${name}.js`);
    else scope.importScripts?.(carrier === "file" ? script : toUrl(script));
  }
  return scope.hulltourScripts?.[name];
}
