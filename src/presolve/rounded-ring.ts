import type { Backbone } from "../backbone/backbone.js";
import type { Instance } from "../model/instance.js";
import type { ShrunkenHull } from "./shrunken-hull.js";

/** With fewer free stops than this, the exact engines need no help. */
const MANY_FREE = 27;

const known = new WeakMap<Backbone, ShrunkenHull | null>();

/** The shrunken hull, if it leaves fewer stops free than the backbone does, and at most half of all. */
export async function roundedRingOf(instance: Instance, backbone: Backbone): Promise<ShrunkenHull | null> {
  if (backbone.free.length < MANY_FREE) return null;
  if (!known.has(backbone)) {
    const shrunken = (await import("./shrunken-hull.js")).shrinkHull(instance, backbone);
    const free = shrunken?.backbone.free.length ?? Infinity;
    known.set(backbone, free < backbone.free.length && free <= instance.size / 2 ? shrunken : null);
  }
  return known.get(backbone) ?? null;
}
