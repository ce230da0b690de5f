// Why there is no tour: a small set of stops whose time windows conflict (an irreducible infeasible subset).
import { Labelling } from "../engines/labels/index.js";
import { RELATIVE_MARGIN } from "../graph/geometry.js";
import { Network, SOURCE } from "../graph/network.js";
import { propagate, relate } from "../graph/propagate.js";
import { type Diagnostic, diagnose, listOf, listOfStops, say } from "../model/diagnostics.js";
import { ANYWHERE, type Instance, type RuleFields, type Timing } from "../model/instance.js";
import { distanceOf, isExactMetric } from "../model/metrics.js";
import { timesAt, travelTimeOf } from "../model/resources/time.js";
import { RULES } from "../model/rules/index.js";
import { PRECEDENCES } from "../model/rules/precedence.js";
import { instanceOf, renumbering, variantOf } from "../model/sub-instance.js";
import { sumError } from "../model/tolerances.js";
import { type Pace, paced } from "../run/pace.js";
import { Run } from "../run/run.js";

/** Seconds of counted work for one question, and for them all. */
const [EACH, IN_ALL] = [0.05, 1];
const MOST_NAMED = 12;
/** A larger group would use up that work by itself, and as much memory again as the whole network. */
const MOST_SUSPECTS = 1500;

/**
 * Looks for a few compulsory stops that no tour can all serve in time, and refutes the problem by them. That is far
 * quicker than a search of all the stops, most of which may have nothing to do with it. The few go by the quickest paths
 * of the whole problem, so that leaving a stop out never loses a short cut through it. If the run is on a
 * relaxation, `stated` is the problem in whose terms to word the reason.
 */
export function findConflict(run: Run, stated = run.instance): void {
  search(run, null, IN_ALL, stated);
}

/** The same among the tightest stops alone, which needs no network of them all, for about so many seconds of work. */
export function findTightConflict(run: Run, seconds: number, stated = run.instance): void {
  const effort = Math.min(IN_ALL, Math.max(EACH, seconds));
  const tightest = paced(run, (pace) => tightestStops(run, effort, pace));
  if (tightest) search(run, tightest, effort, stated);
}

function search(run: Run, tightest: Part | null, mostEffort: number, stated: Instance): void {
  const { settings } = run;
  // A run that is refuted already would stop every search at once.
  const listener = { improved() {}, poll: () => run.isInterrupted() };
  let effort = 0;
  paced(new Run(run.instance, settings, listener), (pace) => {
    const instance = tightest?.instance ?? run.instance;
    const network = new Network(instance, distanceOf(instance));
    const clashes = (nodes: number[], isTimed = true, limit = run.isDone ? IN_ALL : mostEffort): boolean => {
      if (effort > limit) return false;
      const few = restricted(network, [SOURCE, ...nodes.toSorted((a, b) => a - b), network.sink]);
      const part = new Run(isTimed ? few : variantOf(few, ["order", "precedence"]), settings, listener);
      const small = new Network(part.instance, part.distance);
      effort += 2e-7 * small.size ** 2;
      if (!propagate(small, pace)) return true;
      const labelling = new Labelling(part, small);
      labelling.advance(EACH);
      effort += labelling.effort;
      return part.best.lowerBound === Infinity;
    };
    relateWithoutPrecedence(network, pace);
    let clashing = suspects(network).find((nodes) => nodes.length <= MOST_SUSPECTS && clashes(nodes));
    if (!clashing) return;
    run.raiseBound(Infinity);
    // Stops are left out, by halves and then singly, for as long as the others still clash.
    for (let chunk = clashing.length; chunk >= 1; chunk = chunk === 1 ? 0 : Math.ceil(chunk / 2)) {
      for (let from = 0; from < clashing.length; ) {
        const rest: number[] = clashing.toSpliced(from, chunk);
        if (clashes(rest)) clashing = rest;
        else from += chunk;
      }
    }
    if (clashing.length > MOST_NAMED) return;
    const stops = clashing.map((node) => network.stops[node]).map((stop) => tightest?.stops[stop] ?? stop);
    // Impossible legs may be the whole cause.
    const isTimed = !clashes(clashing, false, Infinity);
    // The last stop's latest time is named only if the stops would not clash without it.
    const isEndLimited = network.latest[network.sink] < Infinity;
    network.latest[network.sink] = Infinity;
    const blamesEnd = isEndLimited && !clashes(clashing, true, Infinity);
    if (isTimed || (stops.length > 0 && stated === run.instance))
      run.explain(describe(stated, run.instance, stops, isTimed, blamesEnd));
  });
  run.meter.work += effort;
}

/** Precedences must not lengthen the quickest paths, or a stop would be blamed for a way round by another that is not named. */
function relateWithoutPrecedence(network: Network, pace: Pace): void {
  const { size, sink, needs, before, instance } = network;
  const pairs = needs.flatMap((needed, v) =>
    needed.filter((u) => v !== sink && Math.max(u, v) > instance.order.length).map((u) => u * size + v),
  );
  for (const at of pairs) before[at] = 0;
  relate(network, pace);
  for (const at of pairs) before[at] = 1;
}

/** The stops with the narrowest windows, in growing numbers; runs of those that are due at about one time; and all. */
function suspects({ stops, compulsory, earliest, latest }: Network): number[][] {
  const due = [...stops.keys()].filter((node) => compulsory[node]).slice(1, -1);
  const limited = due.filter((node) => latest[node] < Infinity);
  const byWidth = limited.toSorted((a, b) => latest[a] - earliest[a] - (latest[b] - earliest[b]));
  const byTime = limited.toSorted((a, b) => latest[a] - latest[b]);
  const half = MOST_NAMED / 2;
  const runs = byTime.flatMap((_, i) =>
    i % half === 0 && limited.length > half ? [byTime.slice(i, i + 2 * half)] : [],
  );
  return [byWidth.slice(0, half), byWidth.slice(0, 3 * half), due, limited, ...runs];
}

/** Whether these nodes can all be served in time. */
function restricted({ instance, size, quickest, before, earliest, latest }: Network, nodes: number[]): Instance {
  const count = nodes.length;
  const pairOf = (at: number): number => nodes[Math.floor(at / count)] * size + nodes[at % count];
  const durations = new Float64Array(count * count).map((_, at) => (at % (count + 1) === 0 ? 0 : quickest[pairOf(at)]));
  const isFree = (i: number): boolean => nodes[i] > instance.order.length && i < count - 1;
  const pairs = [...durations.keys()].filter(
    (at) => before[pairOf(at)] && (isFree(at % count) || isFree(Math.floor(at / count))),
  );
  const ordered = [...nodes.keys()].filter((i) => i > 0 && nodes[i] <= instance.order.length);
  const per = (times: Float64Array): Float64Array => Float64Array.from(nodes, (node) => times[node]);
  const precedence = Int32Array.from(pairs.flatMap((at) => [Math.floor(at / count), at % count]));
  const ends = { closed: false, start: 0, end: count - 1 };
  return timingProblem(durations, per(earliest), per(latest), ends, { order: Int32Array.from(ordered), precedence });
}

function describe(
  stated: Instance,
  { timing }: Instance,
  stops: number[],
  isTimed: boolean,
  blamesEnd: boolean,
): Diagnostic {
  const { order, precedence, shipments, done, closed, start, end } = stated;
  const kept = [
    order.length > 0 && "the order",
    precedence.length > 0 && [PRECEDENCES],
    shipments.length > 0 && "the shipments",
    done.length > 1 && "the stops that are done",
  ].filter((rule) => rule !== false);
  const keeping = kept.length > 0 ? say`, keeping ${listOf(kept)}` : "";
  const about = { field: isTimed ? "windows" : "matrix" };
  if (stops.length === 0) {
    const goal = closed ? say`is back at ${{ stop: start }}` : say`reaches ${{ stop: end }}`;
    return diagnose("window-conflict", say`no route ${goal} in time${keeping}`, about);
  }
  const [leaves, closes] = [timing?.earliest[start] ?? 0, timing?.latest?.[stops[0]] ?? Infinity];
  if (stops.length === 1 && isTimed && closes < leaves) {
    const time = Number(stated.windows?.times[stated.windows.first[stops[0] + 1] - 1]);
    return diagnose(
      "window-conflict",
      say`${{ stop: stops[0] }} closes at ${{ time }}, before the route can leave at ${{ time: leaves }}`,
      about,
    );
  }
  const ending = !blamesEnd ? "" : closed ? " and is back" : " and ends";
  const all = stops.length === 1 ? "" : stops.length === 2 ? "both " : "all of ";
  const how = isTimed ? `${ending} in time` : " without an impossible leg";
  const phrase = say`no route serves ${all}${listOfStops(stops.sort((a, b) => a - b))}${how}${keeping}`;
  return diagnose(isTimed ? "window-conflict" : "no-tour", phrase, about);
}

const MOST_STOPS = 150;
/** Legs looked at in a second, where quickest paths have to be searched for. */
const LEGS_IN_A_SECOND = 1e8;

/** A problem on some of another's stops, which has a tour if that one does. */
interface Part {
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
function timingProblem(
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
