import { moatBound } from "../../../bounds/moats/index.js";
import { optionalStopBounds } from "../../../bounds/optional-stops.js";
import { paced } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { loadWasm } from "../../../runtime/wasm.js";
import { loadKernel } from "./kernel.js";
import { modelOf } from "./model.js";
import { cutFromFullTour, mayReorder, reorder, tourThrough } from "./reorder.js";
import { Search } from "./search.js";

/** From this many stops on, Lin–Kernighan orders them sooner than annealing does. */
const MANY = 400;
const MOST_KICKS = 20_000;
/** With `penalties`, the shares of the time limit for the moats, and for a tour of the stops that they choose. */
const SHARE = { moats: 0.125, chosen: 0.1 };
/** With less patience an exact engine follows, which has its own bound on a small problem. */
const LEAST_PATIENCE_FOR_MOATS = 3;

/**
 * Searches for about so many more seconds of counted work. Given stops, it mends them into a route, whatever rules they
 * break, and searches near that.
 */
export type Improve = (seconds: number, stops?: Int32Array) => void;

/**
 * Ruin and recreate, a large neighbourhood search (LNS), under every rule but `fixedEdges`.
 * A `patience` of 2 gives an exact engine its first tour, and 12 goes on while that plausibly pays.
 */
export async function ruinAndRecreate(run: Run, patience: number): Promise<Improve> {
  const { instance, settings, best } = run;
  const module = await loadWasm("ruin-and-recreate");
  const reorders = mayReorder(instance);
  let start = instance.size >= MANY ? await cutFromFullTour(run) : null;
  const raiseBounds = optionalStopBounds(run);
  raiseBounds();
  const wantsMoats = instance.size >= MANY || patience >= LEAST_PATIENCE_FOR_MOATS;
  const isChosen = wantsMoats && moatBound(run, SHARE.moats * settings.timeLimit);
  if (isChosen && start && reorders) {
    await tourThrough(run, isChosen, SHARE.chosen * settings.timeLimit);
    start = best.tour ?? start;
  }
  const model = run.shouldStop() ? null : modelOf(run);
  const loaded = model && paced(run, (pace) => loadKernel(run, model, module, pace));
  if (!model || !loaded) return () => {};

  const search = new Search(run, model, loaded);
  if (start) search.suggest(start, Math.min(settings.timeLimit / 10, 5e-5 * instance.size));
  const limits = limitsOf(patience, search.movable, settings.timeLimit);
  for (let cycles = 0, since = 0; !run.shouldStop(); ) {
    const before = best.tour;
    search.advance(Infinity);
    if (best.tour && best.tour !== before) {
      const { tour } = best;
      if (reorders && tour.length >= MANY) run.offer(await reorder(run, tour, Math.min(MOST_KICKS, tour.length >> 1)));
      raiseBounds();
      [cycles, since] = [0, search.seconds];
    } else cycles++;
    // Any tour is worth much more than a better one.
    const factor = best.tour ? 1 : 4;
    const isStale = cycles >= factor * patience && search.seconds - since >= factor * limits.fruitless;
    if (isStale || search.repeats >= limits.repeats || search.seconds >= factor * limits.seconds) break;
  }
  return (seconds, stops) => {
    const until = search.seconds + seconds;
    if (stops) {
      search.suggest(stops, seconds);
      if (!run.shouldStop()) search.advance(Infinity);
    }
    while (search.seconds < until && !run.shouldStop()) search.advance(until - search.seconds);
    raiseBounds();
  };
}

/**
 * What ends a search: seconds of fruitless work, new routes that lead to the best tour again, or seconds in all.
 * With 100 stops, a patience of 2 allows 50 ms, one repeat and a tenth of the time limit; 12 allows 10 s, 36 and all.
 */
function limitsOf(patience: number, stops: number, timeLimit: number) {
  return {
    fruitless: 6e-7 * patience ** 3 * stops ** 2 * Math.min(1, stops / 30),
    repeats: patience ** 2 / 4,
    seconds: (timeLimit * patience ** 2) / 40,
  };
}
