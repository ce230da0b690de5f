import type { Backbone } from "../../backbone/backbone.js";
import { type Phrase, say, USE_AUTO } from "../../model/diagnostics.js";
import { ANYWHERE, type Instance, visitsAll } from "../../model/instance.js";
import type { RuleName } from "../../model/rules/index.js";
import { Arcs, CYCLIC, footprintOf, traversalsOf } from "./arcs/arcs.js";
import { BLOCK } from "./layout.js";

export const rules: RuleName[] = ["order", "penalties", "visit", "budget"];

/** Half of what WebAssembly can address, and about what a browser will grant. It allows 26 free stops in a chain. */
const MOST_BYTES = 2 ** 31;
/** No traversal with more free stops than this fits, so there is no need to work out its memory exactly. */
const MOST_FREE = 28;

/** All the shared gaps together cost as much as this many single ones. */
export const SHARED_LAYERS = 3;

// Seconds, measured on one x86-64 core.
const PER_LAYER_STEP = 6e-11;
const PER_ROW_ENTRY = 1.7e-10;
const PER_FRESH_BYTE = 2.5e-9;

/** A fixed sequence of compulsory stops is solved in rounds of layers; any other problem as traversals. */
export function takesRounds(instance: Instance, { kind, stops }: Backbone): boolean {
  const { closed, penalties } = instance;
  if (kind === "ring" && !closed) return false;
  if (!penalties) return visitsAll(instance);
  const given = stops.filter((stop) => stop !== ANYWHERE);
  return given.length > 0 && given.every((stop) => penalties[stop] === Infinity);
}

/** Why `subsets` cannot take the problem, or null if it can. */
export function refusal(instance: Instance, backbone: Backbone): Phrase | null {
  const k = backbone.free.length;
  const bytes = bytesNeeded(instance, backbone);
  if (bytes <= MOST_BYTES) return null;
  const amount = bytes < 1e15 ? `${Number((bytes / 2 ** 30).toPrecision(3))} GB` : "over a million GB";
  return say`subsets would need ${amount} of memory for ${k} free stops among ${instance.size}, and may use 2 GB; ${USE_AUTO}`;
}

function bytesNeeded(instance: Instance, backbone: Backbone): number {
  const k = backbone.free.length;
  if (k > MOST_FREE || takesRounds(instance, backbone)) return 3 * 8 * 2 ** k;
  return footprintOf(new Arcs(instance, traversalsOf(instance, backbone).at(0))).bytes;
}

/** About how long one thread takes. Pruning can make optional stops far quicker. */
export function estimateSeconds(instance: Instance, backbone: Backbone): number {
  if (backbone.free.length > MOST_FREE) return Infinity;
  return 5e-5 + (takesRounds(instance, backbone) ? roundsSeconds : traversalsSeconds)(instance, backbone);
}

function roundsSeconds({ costs, size, penalties }: Instance, { stops, free }: Backbone): number {
  const k = free.length;
  const layers = Math.min((penalties ? SHARED_LAYERS : 0) + 0.5 + 1.5 * (stops.length - 1), 3 * SHARED_LAYERS);
  const perGap = costs.metric === "matrix" ? 5e-9 * k * k : costs.metric === "haversine" ? 6e-7 : 2e-7;
  return size * perGap + 2 ** k * (layers * k * k * PER_LAYER_STEP + 16 * PER_FRESH_BYTE);
}

function traversalsSeconds(instance: Instance, backbone: Backbone): number {
  const traversals = traversalsOf(instance, backbone);
  const arcs = new Arcs(instance, traversals.at(0));
  const { rows, rowsMade, bytes } = footprintOf(arcs);
  const { free, total, pivot } = arcs.traversal;
  const [k, sides] = [free.length, pivot === 0 ? 1 : 2];
  const entries = Math.max(BLOCK, 2 ** k);
  const perTable = 3e-6 + entries * k * PER_ROW_ENTRY * (k / 2 + sides + (arcs.skips ? 3 : 0));
  // Pruning leaves about this many of the legs that skip stops.
  const legs = 1 + sides * skippable(arcs) * (arcs.step ? 0.3 : 0.25);
  const perRow = perTable / sides + legs * (3e-8 + entries * PER_ROW_ENTRY);
  const passes = rows > rowsMade ? 1 : 1 + total / ((pivot === CYCLIC ? 5 : 8) * Math.sqrt(rows));
  // Later traversals are pruned by the best tour of the earlier ones.
  const repeats = 1 + (traversals.count - 1) * (arcs.step ? 0.3 : 0.7);
  return repeats * passes * rowsMade * perRow + bytes * PER_FRESH_BYTE;
}

/** How many backbone stops in a row can be skipped before one, on average. */
function skippable({ objective, traversal: { stops, total } }: Arcs): number {
  let [run, sum] = [0, 0];
  for (let i = 0; i < total; i++) {
    sum += run;
    run = objective.penaltyOf(stops[i]) === Infinity ? 0 : run + 1;
  }
  return sum / Math.max(1, total);
}
