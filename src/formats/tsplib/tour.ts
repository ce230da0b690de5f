import type { Result } from "../../model/types.js";
import { fileError, lineError } from "../source/messages.js";
import { stopCount } from "../source/stops.js";
import { verdictOf } from "../source/wording.js";
import type { Source } from "../types.js";
import { eachNumber, readEntries, wordOf } from "./sections.js";

/** Tour files name a stop by its node number: a TSPLIB file's own, and otherwise its row counted from 1. */
function nodeNumber({ format, ids }: Source, stop: number): number {
  return format === "tsplib" && ids ? Number(ids[stop]) : stop + 1;
}

/** The first tour of a `TOUR_SECTION`, which ends at −1. */
export function readTsplibTour(text: string, source: Source): number[] {
  const entries = readEntries(text);
  const section = entries.get("TOUR_SECTION");
  if (!section) throw fileError("unsupported-format", "the TSPLIB file has no TOUR_SECTION, so it is not a tour");
  const size = stopCount(source.problem);
  const stopOf = new Map(Array.from({ length: size }, (_, stop) => [nodeNumber(source, stop), stop]));
  const tour = new Set<number>();
  let ended = false;
  eachNumber(section, (node, line) => {
    if (node === -1) ended = true;
    else if (ended) throw lineError(line, `a second tour begins; give a file with one tour`);
    else {
      const stop = stopOf.get(node);
      if (stop === undefined) throw lineError(line, `the problem has no node ${node}`, "unknown-stop");
      if (tour.has(stop)) throw lineError(line, `node ${node} is visited twice`);
      tour.add(stop);
    }
  });
  const dimension = entries.get("DIMENSION");
  if (dimension && ![tour.size, size].includes(Number(wordOf(dimension)))) {
    throw lineError(dimension.line, `DIMENSION does not match the ${tour.size} nodes of TOUR_SECTION`);
  }
  return [...tour];
}

/** TSPLIB's tour file. */
export function writeTsplibTour(source: Source, result: Result): string {
  return [
    `NAME : ${(source.title ?? "tour").replace(/\s+/g, " ")}`,
    `COMMENT : Length ${result.length}, ${verdictOf(result, source)}`,
    "TYPE : TOUR",
    `DIMENSION : ${result.tour.length}`,
    "TOUR_SECTION",
    ...result.tour.map((stop) => nodeNumber(source, stop)),
    "-1",
    "EOF\n",
  ].join("\n");
}
