import { RELATIVE_MARGIN } from "../graph/geometry.js";
import { ANYWHERE, type Instance, type RuleFields, type Timing } from "../model/instance.js";
import { isExactMetric } from "../model/metrics.js";
import { timesAt, travelTimeOf } from "../model/resources/time.js";
import { RULES } from "../model/rules/index.js";
import { instanceOf, renumbering } from "../model/sub-instance.js";
import { sumError } from "../model/sum.js";
import type { Pace } from "../run/pace.js";
import type { Run } from "../run/run.js";

const MOST_STOPS = 150;
/** Legs looked at in a second, where quickest paths have to be searched for. */
const LEGS_IN_A_SECOND = 1e8;

/** A problem on some of another's stops, which has a tour if that one does. */
export interface Part {
  readonly instance: Instance;
  /** Each stop's number in the other. */
  readonly stops: Int32Array;
}

/** The ends, and the compulsory stops with least time to spare, joined by quickest paths; `null` if those take too long to find. */
export function tightestStops(run: Run, seconds: number, pace: Pace): Part | null {
  const { instance, objective } = run;
  const { size, start, end, timing, costs } = instance;
  if (!timing?.latest) return null;
  const { earliest, latest } = timing;
  const isDirect = isExactMetric(costs) && !timing.durations;
  const searches = isDirect ? Infinity : (seconds * LEGS_IN_A_SECOND) / size ** 2;
  if (searches < 1) return null;
  const quickest = quickestTimes(run, timing, isDirect, pace);
  const [out, back] = [quickest(start, true), quickest(end, false)];
  const spare = latest.map(
    (time, stop) =>
      Math.min(time, (latest[end] ?? Infinity) - back(stop)) -
      Math.max(earliest[stop], (earliest[start] ?? 0) + out(stop)),
  );
  const tightest = [...spare.keys()]
    .filter((stop) => stop !== start && stop !== end && objective.isDue(stop) && spare[stop] < Infinity)
    .sort((a, b) => spare[a] - spare[b] || a - b)
    .slice(0, Math.min(MOST_STOPS, searches));
  const stops = Int32Array.from(new Set([start, end, ...tightest].filter((stop) => stop !== ANYWHERE)));
  const count = stops.length;
  if (count === 0) return null;

  const durations = new Float64Array(count * count);
  for (const [i, from] of stops.entries()) {
    const timeTo = from === start ? out : quickest(from, true);
    for (const [j, to] of stops.entries()) if (i !== j) durations[i * count + j] = timeTo(to);
  }
  const kept = renumbering(instance, stops);
  const ends = { closed: instance.closed, start: kept.numberOf(start), end: kept.numberOf(end) };
  const times = timesAt(instance, stops);
  // A tour's clock is rounded at every stop on the way.
  const closes = times.latest.map((time) => time * (1 + sumError(8 * size)));
  const rules = RULES.order.renumbered(instance, kept);
  return { stops, instance: timingProblem(durations, times.earliest, closes, ends, rules) };
}

/** The question whether some stops can all be served in time, as a problem in which every possible leg costs nothing. */
export function timingProblem(
  durations: Float64Array,
  earliest: Float64Array,
  latest: Float64Array,
  ends: Pick<Instance, "closed" | "start" | "end">,
  rules: Partial<RuleFields>,
): Instance {
  const size = earliest.length;
  const costs = { metric: "matrix", matrix: durations.map((time) => (time === Infinity ? time : 0)) } as const;
  const timing = { earliest, latest, service: new Float64Array(size), durations, speed: 1 };
  return instanceOf({ size, costs, symmetric: false, whole: true, ...ends }, { ...rules, timing });
}

/** The least time from service at a root to arrival at each stop; or, not `outwards`, from each stop to it. */
function quickestTimes({ instance, distance }: Run, timing: Timing, isDirect: boolean, pace: Pace) {
  const { size } = instance;
  const travel = travelTimeOf(instance, distance);
  return (root: number, outwards: boolean): ((stop: number) => number) => {
    const step = (near: number, far: number): number => {
      const [from, to] = outwards ? [near, far] : [far, near];
      return distance(from, to) === Infinity ? Infinity : timing.service[from] + travel(from, to);
    };
    if (root === ANYWHERE) return () => 0;
    if (isDirect) return (stop) => step(root, stop) * (1 - RELATIVE_MARGIN);
    // Dijkstra.
    const least = new Float64Array(size).fill(Infinity);
    const done = new Uint8Array(size);
    least[root] = 0;
    for (let stop = root; stop !== ANYWHERE; pace(10 * size)) {
      const near = stop;
      done[near] = 1;
      stop = ANYWHERE;
      for (let far = 0, soonest = Infinity; far < size; far++) {
        if (done[far]) continue;
        least[far] = Math.min(least[far], least[near] + step(near, far));
        if (least[far] < soonest) [stop, soonest] = [far, least[far]];
      }
    }
    return (stop) => least[stop];
  };
}
