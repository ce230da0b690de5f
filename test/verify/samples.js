import { readFileSync } from "node:fs";

/** Certificates of version 1 with their problems. Between them they have every model, row and kind of branch. */
export const SAMPLES = readFileSync(new URL("fixtures/certificates-1.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

export const sample = (title) => structuredClone(SAMPLES.find(({ name }) => name === title));

/** Every list and object in a value, with each of its keys. */
function placesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

/** Makes one change anywhere in a value: by `change`, or by dropping, repeating or swapping an entry. */
export function mutate(value, draw, change) {
  const pick = (items) => items[Math.floor(draw() * items.length)];
  // Most places are multipliers, so the kind of place is drawn first.
  const places = placesIn(value);
  const kindOf = ([holder, key]) =>
    Array.isArray(holder) ? `${typeof holder[key]} ${Number.isInteger(holder[key])}` : key;
  const kind = pick([...new Set(places.map(kindOf))]);
  const [holder, key] = pick(places.filter((place) => kindOf(place) === kind));
  const other = pick(Object.keys(holder));
  if (draw() < 0.6) holder[key] = change(holder[key], pick);
  else if (!Array.isArray(holder)) delete holder[key];
  else if (draw() < 0.4) holder.splice(key, 1);
  else if (draw() < 0.5) holder.splice(key, 0, holder[other]);
  else [holder[key], holder[other]] = [holder[other], holder[key]];
}
