import { InputError } from "../../model/diagnostics.js";
import { stopCount } from "../stops.js";
import type { Source } from "../types.js";
import { eachNumber, readEntries, wordOf } from "./sections.js";

/** Tour files name a stop by its node number: a TSPLIB file's own, and otherwise its row counted from 1. */
export function nodeNumber({ format, ids }: Source, stop: number): number {
  return format === "tsplib" && ids ? Number(ids[stop]) : stop + 1;
}

/** The first tour of a `TOUR_SECTION`, which ends at −1. */
export function readTsplibTour(text: string, source: Source): number[] {
  const entries = readEntries(text);
  const section = entries.get("TOUR_SECTION");
  if (!section) throw new InputError("the TSPLIB file has no TOUR_SECTION, so it is not a tour");
  const size = stopCount(source.problem);
  const stopOf = new Map(Array.from({ length: size }, (_, stop) => [nodeNumber(source, stop), stop]));
  const tour = new Set<number>();
  let ended = false;
  eachNumber(section, (node, line) => {
    if (node === -1) ended = true;
    else if (ended) throw new InputError(`line ${line}: a second tour begins; give a file with one tour`);
    else {
      const stop = stopOf.get(node);
      if (stop === undefined) throw new InputError(`line ${line}: the problem has no node ${node}`);
      if (tour.has(stop)) throw new InputError(`line ${line}: node ${node} is visited twice`);
      tour.add(stop);
    }
  });
  const dimension = entries.get("DIMENSION");
  if (dimension && ![tour.size, size].includes(Number(wordOf(dimension)))) {
    throw new InputError(`line ${dimension.line}: DIMENSION does not match the ${tour.size} nodes of TOUR_SECTION`);
  }
  return [...tour];
}
