import { show } from "../../model/diagnostics.js";
import { folded } from "../table/headings.js";
import type { Source } from "../types.js";
import { fileError } from "./messages.js";
import { isClosed, stopCount } from "./stops.js";
import { shortList } from "./wording.js";

/** Finds stops by what people call them. `place` opens each message. */
export interface StopFinder {
  /** The stop with this id or name, if any. Several are an error, unless they share a place: then the `turn`th is meant. */
  byLabel(word: string, place: string, turn?: number): number | undefined;
  /** By id or name; failing that a number, or `stop:N` in any case, is the stop number from 0. */
  find(words: string[], place: string): number[];
}

/** `field` is what the stops are wanted for. */
export function stopFinder(source: Source, field?: string): StopFinder {
  const size = stopCount(source.problem);
  const indexes: Map<string, number[]>[] = [];
  const spellings = [
    (text: string) => text,
    (text: string) =>
      folded(text)
        .normalize("NFD")
        .replace(/[\u0300-\u036f]/g, ""),
  ];

  const byLabel: StopFinder["byLabel"] = (word, place, turn = 0) => {
    for (const [i, spell] of spellings.entries()) {
      indexes[i] ??= indexOf(source, spell);
      const stops = indexes[i].get(spell(word));
      if (!stops) continue;
      if (stops.every((stop) => sharePlace(source, stops[0], stop))) return stops[turn % stops.length];
      const choices = shortList(stops.map((stop) => `stop:${stop}`));
      throw fileError(
        "ambiguous-input",
        `${place}: ${show(word)} is the name or id of ${stops.length} stops; give one of ${choices}`,
        { field, stops },
      );
    }
    return undefined;
  };

  const byNumber = (word: string, place: string): number => {
    const stop = Number(/^(?:stop:)?(\d+)$/.exec(word)?.[1]);
    if (stop < size) return stop;
    const labels = source.names || source.ids ? "no stop's name or id, and " : "";
    throw fileError("unknown-stop", `${place}: ${show(word)} is ${labels}not a stop number from 0 to ${size - 1}`, {
      field,
    });
  };

  const find: StopFinder["find"] = (words, place) => {
    const turns = new Map<string, number>();
    const labelled = words.map((word) => {
      turns.set(word, (turns.get(word) ?? -1) + 1);
      return /^stop:\d+$/.test(word) ? undefined : byLabel(word, place, turns.get(word));
    });
    const stops = words.map((word, i) => labelled[i] ?? byNumber(word, place));
    const label = words.find((word, i) => /^\d+$/.test(word) && stops[i] !== Number(word));
    const number = words.find((word, i) => /^\d+$/.test(word) && labelled[i] === undefined);
    if (label === undefined || number === undefined) return stops;
    throw fileError(
      "ambiguous-input",
      `${place}: ${label} is an id or name in the file but ${number} is not; use the file's own throughout, or stop:N`,
      { field },
    );
  };
  return { byLabel, find };
}

function sharePlace({ problem: { points, matrix }, display }: Source, a: number, b: number): boolean {
  const places = display?.points ?? points;
  if (!places) return a === b || (matrix?.[a][b] === 0 && matrix[b][a] === 0);
  return [0, 1].every((axis) =>
    ArrayBuffer.isView(places) ? places[2 * a + axis] === places[2 * b + axis] : places[a][axis] === places[b][axis],
  );
}

/** A tour that names a repeated row once visits all its copies: one after another, or last if they are of a round trip's start. */
export function withRepeats(tour: number[], source: Source): number[] {
  const { problem, names } = source;
  const visited = new Set(tour);
  if (
    !names ||
    visited.size === names.length ||
    (problem.penalties ?? problem.visit ?? problem.budget ?? problem.prizes) != null
  )
    return tour;
  const missing = new Map<string, number[]>();
  for (const [stop, name] of names.entries())
    if (name && !visited.has(stop)) missing.get(name)?.push(stop) ?? missing.set(name, [stop]);
  const copiesOf = (stop: number): number[] => {
    const copies =
      missing.get(names[stop])?.filter((copy) => !visited.has(copy) && sharePlace(source, stop, copy)) ?? [];
    for (const copy of copies) visited.add(copy);
    return copies;
  };
  const last = isClosed(problem) ? copiesOf(tour[0]) : [];
  return [
    ...tour.flatMap((stop, i) => (i === tour.length - 1 ? [...copiesOf(stop), stop] : [stop, ...copiesOf(stop)])),
    ...last,
  ];
}

function indexOf({ ids, names }: Source, spell: (text: string) => string): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (let stop = 0; stop < (ids ?? names ?? []).length; stop++) {
    for (const label of [ids?.[stop], names?.[stop]]) {
      if (!label) continue;
      const stops = index.get(spell(label));
      if (!stops) index.set(spell(label), [stop]);
      else if (stops.at(-1) !== stop) stops.push(stop);
    }
  }
  return index;
}
