import { InputError, show } from "../problem/input-error.js";
import { stopCount } from "./stops.js";
import { listOf } from "./table/grid.js";
import { folded } from "./table/headings.js";
import type { Source } from "./types.js";

/** Finds stops by what people call them. `place` opens each message. */
export interface StopFinder {
  /** The one stop with this id or name, if any. Several are an error. */
  byLabel(word: string, place: string): number | undefined;
  /** By id or name; failing that a number, or `stop:N` in any case, is the stop number from 0. */
  find(words: string[], place: string): number[];
}

export function stopFinder(source: Source): StopFinder {
  const size = stopCount(source.problem);
  const indexes: Map<string, number[]>[] = [];
  const spellings = [
    (text: string) => text,
    (text: string) =>
      folded(text)
        .normalize("NFD")
        .replace(/[\u0300-\u036f]/g, ""),
  ];

  const byLabel: StopFinder["byLabel"] = (word, place) => {
    for (const [i, spell] of spellings.entries()) {
      indexes[i] ??= indexOf(source, spell);
      const stops = indexes[i].get(spell(word));
      if (stops?.length === 1) return stops[0];
      if (!stops) continue;
      const choices = listOf(stops.map((stop) => `stop:${stop}`));
      throw new InputError(
        `${place}: ${show(word)} is the name or id of ${stops.length} stops; give one of ${choices}`,
      );
    }
    return undefined;
  };

  const byNumber = (word: string, place: string): number => {
    const stop = Number(/^(?:stop:)?(\d+)$/.exec(word)?.[1]);
    if (stop < size) return stop;
    const labels = source.names || source.ids ? "no stop's name or id, and " : "";
    throw new InputError(`${place}: ${show(word)} is ${labels}not a stop number from 0 to ${size - 1}`);
  };

  const find: StopFinder["find"] = (words, place) => {
    const labelled = words.map((word) => (/^stop:\d+$/.test(word) ? undefined : byLabel(word, place)));
    const stops = words.map((word, i) => labelled[i] ?? byNumber(word, place));
    const label = words.find((word, i) => /^\d+$/.test(word) && stops[i] !== Number(word));
    const number = words.find((word, i) => /^\d+$/.test(word) && labelled[i] === undefined);
    if (label === undefined || number === undefined) return stops;
    throw new InputError(
      `${place}: ${label} is an id or name in the file but ${number} is not; use the file's own throughout, or stop:N`,
    );
  };
  return { byLabel, find };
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
