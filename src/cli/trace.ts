import type { TraceEntry } from "../portfolio/trace.js";

/** Six digits, and a dash for nothing. */
const figure = (value = 0): string => (value === 0 ? "-" : String(Number(value.toPrecision(6))));
const seconds = (value: number): string => (value === 0 ? "-" : value.toFixed(3));

/** What each engine did, as the lines of a table. A column in which nobody has anything is left out. */
export function describeTrace(trace: readonly TraceEntry[]): string[] {
  if (trace.length === 0) return ["Trace: no engine had a turn."];
  const column = (heading: string, cell: (entry: TraceEntry) => string): string[] => [heading, ...trace.map(cell)];
  const columns = [
    column("engine", ({ engine, problem }) => (problem ? `${engine} (${problem})` : engine)),
    column("turns", ({ turns }) => String(turns)),
    column("work", ({ work }) => seconds(work)),
    column("seconds", (entry) => seconds(entry.seconds)),
    column("first tour", ({ firstTour }) => figure(firstTour)),
    column("tour gain", ({ objectiveGain }) => figure(objectiveGain)),
    column("bound gain", ({ boundGain }) => (boundGain === Infinity ? "no tour" : figure(boundGain))),
    column("prize gain", ({ prizeGain }) => figure(prizeGain)),
    column("prize bound gain", ({ maxPrizeGain }) => figure(maxPrizeGain)),
  ].filter((cells) => cells.slice(1).some((cell) => cell !== "-"));
  const padded = columns.map((cells, i) => {
    const width = Math.max(...cells.map((cell) => cell.length));
    return cells.map((cell) => (i === 0 ? cell.padEnd(width) : cell.padStart(width)));
  });
  return padded[0].map((_, row) => padded.map((cells) => cells[row]).join("  "));
}
