import { InputError, show } from "../../model/diagnostics.js";
import { matchHeadings } from "../table/headings.js";
import { isObject, type JsonObject } from "./parse.js";

/** The list with the depot before it and the end after it, unless it has them already. */
export function withEnds(
  file: JsonObject,
  list: unknown[],
  start?: string,
  end?: string,
): { items: unknown[]; first?: number; last?: number } {
  const items = [...list];
  const place = (key: string | undefined, isFirst: boolean): number | undefined => {
    if (key === undefined) return undefined;
    const stop = speltLike(file[key], items[0]) as JsonObject;
    if (isObject(stop) !== isObject(items[0]))
      throw new InputError(
        `${show(key)} must be written like the other stops, ${isObject(stop) ? "as a pair" : "as an object"}`,
      );
    const text = (item: unknown): string =>
      JSON.stringify(Object.keys(stop).map((field) => (item as JsonObject | null)?.[field]));
    const known = items.findIndex((item) => text(item) === text(stop));
    if (known >= 0) return known;
    const isNamed = isObject(items[0]) && "name" in items[0];
    items.splice(isFirst ? 0 : items.length, 0, isNamed ? { name: key, ...stop } : stop);
    return isFirst ? 0 : items.length - 1;
  };
  const first = place(start, true);
  const isRound = start !== undefined && end !== undefined && JSON.stringify(file[start]) === JSON.stringify(file[end]);
  return { first, last: isRound ? undefined : place(end, false), items };
}

/** A depot may have `latitude` where the stops have `lat`. */
function speltLike(stop: unknown, model: unknown): unknown {
  if (!isObject(stop) || !isObject(model)) return stop;
  const [own, theirs] = [stop, model].map((item) => {
    const keys = Object.keys(item);
    return (["latitude", "longitude"] as const).map((axis) => keys[matchHeadings(keys)(axis)[0]]);
  });
  return Object.fromEntries(Object.entries(stop).map(([key, value]) => [theirs[own.indexOf(key)] ?? key, value]));
}
