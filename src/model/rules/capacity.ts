// `capacity`, with the amounts of `deliveries`, `pickups` and `shipments`. See resources/load.ts. Without a capacity the
// amounts limit nothing, and only say what is on board.

import { say, show, type Term } from "../diagnostics.js";
import type { Loads } from "../instance.js";
import { invalid, isCost, isList } from "../read-values.js";
import { loadLimit, loadsAlong } from "../resources/load.js";
import type { Problem } from "../types.js";
import type { Rule } from "./rule.js";

const MOST_KINDS = 32;

export const capacity: Rule<"loads"> = {
  alsoReads: ["deliveries", "pickups"],
  absent: { loads: null },

  read: (problem, { size }) => ({ loads: readLoads(problem, size) }),
  isInForce: ({ loads }) => loads?.capacity.some(Number.isFinite) === true,
  isReversible: () => false,

  /** One for each stretch on which a kind is over, where it is furthest over. */
  *violations(instance, { tour }) {
    const loads = instance.loads as Loads;
    for (const [kind, capacity] of loads.capacity.entries()) {
      const along = loadsAlong(loads, tour, kind);
      const limit = loadLimit(loads, kind);
      for (let i = 0; i < along.length; i++) {
        if (along[i] <= limit) continue;
        let peak = i;
        for (; along[i] > limit; i++) if (along[i] > along[peak]) peak = i;
        const stop = { stop: tour[Math.max(0, peak - 1)] };
        const place = peak === 0 ? say`sets out for ${stop}` : say`leaves ${stop}`;
        const [load, excess] = [{ amount: along[peak], kind }, along[peak] - capacity];
        const phrase = say`${peak === 0 && instance.start === stop.stop ? say`begins at ${stop}` : place} with a load of ${load}, which is ${{ amount: excess, kind }} over ${nameOfCapacity(loads, kind)}`;
        yield { code: "over-capacity", at: Math.max(0, peak - 0.75), phrase, amount: () => excess };
      }
    }
  },

  renumbered({ loads }, { stops }) {
    if (!loads) return { loads };
    const kinds = loads.capacity.length;
    const part = (amounts: Float64Array): Float64Array =>
      new Float64Array(stops.length * kinds).map(
        (_, at) => amounts[stops[Math.floor(at / kinds)] * kinds + (at % kinds)],
      );
    return { loads: { ...loads, delivered: part(loads.delivered), collected: part(loads.collected) } };
  },

  demand: () => "keeps within the capacity",
};

export const nameOfCapacity = ({ capacity }: Loads, kind: number): string | Term =>
  capacity.length > 1 ? { option: `capacity[${kind}]` } : "the capacity";

/** Only once `shipments` has been read. */
function readLoads({ capacity, deliveries, pickups, shipments }: Problem, size: number): Loads | null {
  for (const [field, list] of Object.entries({ deliveries, pickups })) {
    if (list != null && !(isList(list) && list.length === size))
      throw invalid(field, `must be a list of ${size}, one for each stop, not ${show(list)}`);
  }
  const firstOf = (list?: ArrayLike<unknown> | null): unknown =>
    Array.from(list ?? []).find((amount) => amount != null);
  const model = capacity ?? firstOf(deliveries) ?? firstOf(pickups) ?? firstOf(shipments?.map(({ amount }) => amount));
  if (model == null && (deliveries ?? pickups) == null) return null;
  const given = isList(model) ? model.length : 1;
  // Without a capacity, the amount that has too few kinds or too many is refused where it stands.
  const kinds = Math.max(1, Math.min(given, MOST_KINDS));
  if (capacity != null && kinds !== given)
    throw invalid("capacity", `must have from 1 to ${MOST_KINDS} kinds, not ${given}`);

  let [isExact, total] = [true, 0];
  const readAmount = (amount: unknown, place: string, blank: number, ...stops: number[]): number[] => {
    const parts = amount === null ? new Array(kinds).fill(null) : isList(amount) ? Array.from(amount) : [amount];
    if (parts.length === kinds && parts.every((part) => part === null || isCost(part)))
      return parts.map((part) => part ?? blank);
    const wanted =
      kinds === 1 ? "an amount from 0 to 1e100" : `a list of ${kinds} amounts from 0 to 1e100, one for each kind`;
    throw invalid(place, `must be ${wanted}, not ${show(amount)}`, ...stops);
  };
  const add = (amounts: Float64Array, stop: number, amount: number[], sign = 1): void => {
    for (const [kind, part] of amount.entries()) {
      amounts[stop * kinds + kind] += sign * part;
      isExact &&= Number.isInteger(part);
      total += part;
    }
  };
  const limits = Float64Array.from(readAmount(capacity ?? null, "capacity", Infinity));
  const [delivered, collected] = [new Float64Array(size * kinds), new Float64Array(size * kinds)];
  for (let stop = 0; stop < size; stop++) {
    if (deliveries) add(delivered, stop, readAmount(deliveries[stop], `deliveries[${stop}]`, 0, stop));
    if (pickups) add(collected, stop, readAmount(pickups[stop], `pickups[${stop}]`, 0, stop));
  }
  for (const [i, { pickup, delivery, amount }] of (shipments ?? []).entries()) {
    const parts = readAmount(amount ?? null, `shipments[${i}].amount`, 0, pickup, delivery);
    add(collected, pickup, parts);
    add(collected, delivery, parts, -1);
  }
  return {
    capacity: limits,
    delivered,
    collected,
    isList: isList(model),
    isExact: isExact && Number.isSafeInteger(total),
  };
}
