import { type Chain, splice } from "../../backbone/backbone.js";
import type { Gaps } from "../../backbone/gaps.js";
import { ANYWHERE } from "../../model/instance.js";
import type { Run } from "../../run/run.js";

/** A route like a cover: the ring with each path in its cheapest gap, cut open where the trail touches it most cheaply. */
export function routeOf(run: Run, chain: Chain, gaps: Gaps, trail: number[], paths: number[][]): number[] {
  const { distance, instance } = run;
  const { start, end } = instance;
  const byGap = new Map<number, number[][]>();
  for (const path of paths) {
    const [forwards, backwards] = [path, path.toReversed()].map((stops) => {
      const gap = gaps.cheapest(stops[0], stops[stops.length - 1]);
      return { stops, gap, cost: gaps.detour(gap, stops[0], stops[stops.length - 1]) };
    });
    const { stops, gap } = backwards.cost < forwards.cost ? backwards : forwards;
    const sharing = byGap.get(gap) ?? [];
    byGap.set(gap, sharing);
    sharing.push(stops);
  }
  const detours = Array.from(byGap, ([gap, sharing]) => {
    const along = ([first]: number[]): number => distance(chain.stops[gap], first);
    return { gap, path: sharing.sort((a, b) => along(a) - along(b)).flat() };
  });
  const cycle = Array.from(splice(chain, detours)).filter((stop) => stop !== start && stop !== end);

  const walk = [start, ...trail, end];
  let best = { cost: Infinity, after: 0, round: cycle, from: 0 };
  for (const round of [cycle, cycle.toReversed()]) {
    for (let from = 0; from < round.length; from++) {
      const [first, last] = [round[from], round[(from || round.length) - 1]];
      for (let after = 0; after + 1 < walk.length; after++) {
        const saved = distance(last, first) + distance(walk[after], walk[after + 1]);
        const cost = distance(walk[after], first) + distance(last, walk[after + 1]) - saved;
        if (cost < best.cost) best = { cost, after, round, from };
      }
    }
  }
  const { after, round, from } = best;
  return walk
    .slice(0, after + 1)
    .concat(round.slice(from), round.slice(0, from), walk.slice(after + 1))
    .filter((stop) => stop !== ANYWHERE);
}
