import { type Backbone, type Chain, closeRing, type Ring, splice } from "../../backbone/backbone.js";
import { Gaps } from "../../backbone/gaps.js";
import { raiseToSum } from "../../bounds/quick-bounds.js";
import { RELATIVE_MARGIN } from "../../graph/geometry.js";
import { ANYWHERE } from "../../model/instance.js";
import { type Distance, isExactMetric } from "../../model/metrics.js";
import { hasOnly } from "../../model/rules/index.js";
import { type Pace, paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import type { CheapestCover } from "./cover.js";

/** The most stops that are kept, of the ring and of the others. The tables for the others then take 50 MB. */
const MOST_KEPT = { ring: 2000, free: 20 };
/** A stop is deep if it would add this share of the ring's length. With more of them than this, a 1-tree does better. */
const DEEP = 1e-4;
const MOST_DEEP = 26;

// Seconds on a reference machine: for each pair of the ring's stops and each free stop, and for a step of the subsets.
const PER_TOUCH = 4e-9;
const PER_STEP = 8e-10;
const RING_SHARE = 0.4;
/** Where this bound applies, it is worth this much work even ahead of the LP, which it beats. */
const LEAST_SECONDS = 0.5;

/**
 * Returns a function that bounds an open route on a hull with few stops inside it, and offers a route, with about
 * `seconds` of work; or `null` for any other problem. Some best route has at all times visited one arc of the hull, and
 * is therefore made of
 *
 *     the ring        less the gaps that the others take;
 *     splices         paths of free stops, each in a gap;
 *     one trail       from start to end through the other free stops, which touches the ring once at least.
 *
 * The bound lets these share gaps. Leaving a stop out never lengthens a route, so it keeps as many as there is time for.
 */
export async function loadOpenRingBound(
  run: Run,
  ring: Backbone,
  most = MOST_KEPT,
): Promise<((seconds: number) => void) | null> {
  const { instance, distance, settings } = run;
  if (ring.kind !== "ring" || instance.closed || !isExactMetric(instance.costs) || !hasOnly(instance, [])) return null;
  const gaps = new Gaps(instance, distance, closeRing(ring));
  const inner = Array.from(ring.free).filter((stop) => stop !== instance.start && stop !== instance.end);
  const deepest = paced(run, (pace) => deepestOf(run, gaps, inner, most.free, pace));
  if (!deepest) return null;
  const cheapestCover = await (await import("./cover.js")).loadCheapestCover(deepest.length);
  return (given) => {
    const seconds = Math.max(given, Math.min(LEAST_SECONDS, settings.timeLimit / 10));
    let k = deepest.length;
    while (k > 0 && PER_STEP * 2 ** k * k ** 2 > (1 - RING_SHARE) * seconds) k--;
    const affordable = Math.floor(Math.sqrt((RING_SHARE * seconds) / (PER_TOUCH * (k + 5))));
    const onRing = Math.min(most.ring, affordable, ring.stops.length);
    const relaxation = { ring, gaps, inner, onRing, free: deepest.slice(0, k) };
    if (onRing >= 3) paced(run, (pace) => relax(run, relaxation, cheapestCover, pace));
  };
}

/** The ring with its gaps and the stops inside it; how many of the ring's stops are kept, and which of the others. */
interface Relaxation {
  readonly ring: Ring;
  readonly gaps: Gaps;
  readonly inner: readonly number[];
  readonly onRing: number;
  readonly free: readonly number[];
}

function relax(
  run: Run,
  { ring, gaps, inner, onRing, free }: Relaxation,
  cheapestCover: CheapestCover,
  pace: Pace,
): void {
  const { instance, distance } = run;
  const { start, end } = instance;
  const spaced = new Int32Array(onRing).map((_, i) => ring.stops[Math.floor((i * ring.stops.length) / onRing)]);
  const wide = new Gaps(instance, distance, closeRing({ ...ring, stops: spaced }));
  const spliceCost = (a: number, b: number): number => wide.detour(wide.cheapest(a, b), a, b);
  const stops = [...free, start, end];
  const touching = touchingCosts(spaced, stops, distance, pace);
  const { cost, trail, splices } = cheapestCover(
    {
      k: free.length,
      direct: (a, b) => distance(stops[a], stops[b]),
      touching: (a, b) => touching[a][b],
      splicing: (a, b) => Math.min(spliceCost(stops[a], stops[b]), spliceCost(stops[b], stops[a])),
    },
    pace,
  );
  const named = (path: number[]): number[] => path.map((i) => stops[i]);
  const others = inner.filter((stop) => !free.includes(stop)).map((stop) => [stop]);
  run.offer(routeOf(run, closeRing(ring), gaps, named(trail), [...splices.map(named), ...others]));

  const round = lengthOf(wide);
  const sum = (round + cost) * (instance.costs.metric === "haversine" ? 1 - RELATIVE_MARGIN : 1);
  // A route's terms are its legs, and each gap twice at most.
  raiseToSum(run, sum, Math.abs(sum) + 2 * round);
}

const lengthOf = (gaps: Gaps): number => gaps.direct.reduce((sum, leg) => sum + leg, 0);

/** Up to `count` stops, each the farthest from the ring and from those before it; `null` if too many are deep. */
function deepestOf(run: Run, gaps: Gaps, stops: readonly number[], count: number, pace: Pace): number[] | null {
  const least = DEEP * lengthOf(gaps);
  const depths = new Float64Array(stops.length);
  for (let i = 0, deep = 0; i < stops.length; i++) {
    pace(2000);
    depths[i] = gaps.detour(gaps.cheapest(stops[i], stops[i]), stops[i], stops[i]);
    if (depths[i] > least && ++deep > MOST_DEEP) return null;
  }
  const chosen: number[] = [];
  while (chosen.length < Math.min(count, stops.length)) {
    const next = depths.reduce((best, depth, i) => (depth > depths[best] ? i : best), 0);
    chosen.push(stops[next]);
    for (let i = 0; i < stops.length; i++) depths[i] = Math.min(depths[i], run.distance(stops[next], stops[i]));
    depths[next] = -Infinity;
  }
  return chosen;
}

/**
 * For each of the `stops`, and each again, the least that a trail from the one to the other can cost if it touches the
 * ring and meets no free stop. Gap g lies between `ring[g]` and the next. A touch arrives at one end of a gap, leaves
 * from the other, and is refunded the gap.
 *
 *     … ─ u′ ╌ ─ ─ u ╌ ─ ─ ─ v ╌ ─ ─ v′ ╌ …        gaps touched in the sequence u, v, u′, v′
 *
 * The ring's stops that a route has visited form an arc, so its touches move outwards at the two ends of that by turns:
 * those at the lower end arrive at a gap's upper stop, and those at the upper end at its lower.
 */
function touchingCosts(ring: Int32Array, stops: readonly number[], distance: Distance, pace: Pace): number[][] {
  const size = ring.length;
  const at = (place: number): number => ring[place % size];
  const gaps = Float64Array.from(ring, (stop, gap) => distance(stop, at(gap + 1)));
  const reach = stops.map((stop) => new Float64Array(size + 1).map((_, place) => distance(stop, at(place))));
  // By gap, the least cost of a trail whose last touch is there, and whose touches span at most so many gaps.
  const lower = reach.map((legs) => gaps.map((refund, gap) => legs[gap + 1] - refund));
  const upper = reach.map((legs) => gaps.map((refund, gap) => legs[gap] - refund));
  const chords = new Float64Array(size + 1);
  for (let span = 1; span < size; span++) {
    pace(4 * size * (stops.length + 5));
    for (let u = 0; u <= size; u++) chords[u] = distance(at(u), at(u + span));
    for (let i = 0; i < stops.length; i++) widen(lower[i], upper[i], chords, gaps, span);
  }
  return stops.map((_, i) =>
    reach.map((legs) =>
      gaps.reduce(
        (least, _, gap) => Math.min(least, lower[i][gap] + legs[gap], upper[i][gap] + legs[gap + 1]),
        Infinity,
      ),
    ),
  );
}

function widen(lower: Float64Array, upper: Float64Array, chords: Float64Array, gaps: Float64Array, span: number): void {
  for (let u = 0, v = span; u < gaps.length; u++, v = v + 1 < gaps.length ? v + 1 : 0) {
    const up = lower[u] + chords[u] - gaps[v];
    const down = upper[v] + chords[u + 1] - gaps[u];
    if (up < upper[v]) upper[v] = up;
    if (down < lower[u]) lower[u] = down;
  }
}

/** A route like a cover: the ring with each path in its cheapest gap, cut open where the trail touches it most cheaply. */
function routeOf(run: Run, chain: Chain, gaps: Gaps, trail: number[], paths: number[][]): number[] {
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
