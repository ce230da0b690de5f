import type { Result } from "../../model/types.js";
import { nodeNumber } from "../tsplib/tour.js";
import type { Source } from "../types.js";
import { verdictOf } from "../wording.js";

/** TSPLIB's tour file. */
export function writeTsplibTour(source: Source, result: Result): string {
  return [
    `NAME : ${(source.title ?? "tour").replace(/\s+/g, " ")}`,
    `COMMENT : Length ${result.length}, ${verdictOf(result)}`,
    "TYPE : TOUR",
    `DIMENSION : ${result.tour.length}`,
    "TOUR_SECTION",
    ...result.tour.map((stop) => nodeNumber(source, stop)),
    "-1",
    "EOF\n",
  ].join("\n");
}

/** Concorde's solution file: the count, then stop numbers from 0, ten a line. */
export function writeSol({ tour }: Result): string {
  const lines = Array.from({ length: Math.ceil(tour.length / 10) }, (_, i) =>
    tour.slice(10 * i, 10 * i + 10).join(" "),
  );
  return `${tour.length}\n${lines.join("\n")}\n`;
}
