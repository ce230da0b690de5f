import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { generator } from "./families.js";

const MONACO = new URL("../../shared/data/roads/monaco-150.osrm.json", import.meta.url);
export const hasRounds = existsSync(MONACO);

/** Writes a batch of delivery rounds: each is 25 addresses in Monaco, with their driving times. */
export function writeRounds(path, lines) {
  const { durations } = JSON.parse(readFileSync(MONACO, "utf8"));
  // A few addresses are cut off at the map's edge.
  const reached = [...durations.keys()].filter((stop) => durations[0][stop] !== null && durations[stop][0] !== null);
  const draw = generator(1);
  const file = openSync(path, "w");
  for (let line = 1; line <= lines; line++) {
    const stops = new Set();
    while (stops.size < 25) stops.add(reached[Math.floor(draw() * reached.length)]);
    const matrix = [...stops].map((from) => [...stops].map((to) => durations[from][to]));
    writeFileSync(file, `${JSON.stringify({ id: `round-${line}`, problem: { matrix } })}\n`);
  }
  closeSync(file);
}
