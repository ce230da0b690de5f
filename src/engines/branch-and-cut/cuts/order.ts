import { LEG } from "../model/model.js";
import { cutOf, type Row } from "../model/rows.js";
import { FlowNetwork } from "./max-flow.js";
import { growSets, type Leg, type Support } from "./support.js";

const MOST_CUTS = 30;
/** So many runs of gaps are tried in a round, the shortest first; and so many other choices. */
const MOST_RUNS = 100;
const MOST_OTHERS = 30;

/**
 * Order cuts, by a minimum cut for each of some choices of gaps. A choice and its complement give the same cuts, so
 * none has the first gap. A whole point that breaks the order always gives one.
 */
export function separateOrder(support: Support, margin: number): Row[] {
  if (!support.model.ordered) return [];
  const point = new OrderedPoint(support, support.model.ordered);
  const cutter = new OrderCutter(point, margin);
  const cuts: Row[] = [];
  for (const gaps of choicesOfGaps(point)) {
    const cut = cutter.cut(gaps);
    if (cut && cuts.push(cut) === MOST_CUTS) break;
  }
  return cuts;
}

function* choicesOfGaps(point: OrderedPoint): Generator<number[]> {
  const { gapCount, toFree } = point;
  const run = (first: number, end: number): number[] => Array.from({ length: end - first }, (_, i) => first + i);
  // A path that leads back is caught by the gaps from its own on.
  for (let gap = 1; gap < gapCount; gap++) if (toFree[gap] > 0) yield run(gap, gapCount);
  const visited = run(1, gapCount).filter((gap) => point.skipped(gap) < 1);
  for (let length = 1, runs = 0; length < visited.length; length++) {
    for (let i = 0; i + length < visited.length && runs < MOST_RUNS; i++) {
      if (toFree[visited[i]] === 0) continue;
      runs++;
      yield run(visited[i], visited[i + length]);
    }
  }
  yield* likelyGaps(point, MOST_OTHERS);
}

const FREE = -1;

/** A point's one-way legs, sorted by what they have to do with the chain of ordered stops. See `Ordering`. */
class OrderedPoint {
  readonly stops: number;
  readonly gapCount: number;
  /** Per stop, the gap that it begins and the one that it ends; or `FREE`. */
  readonly begins: Int32Array;
  readonly ends: Int32Array;
  /** The legs between two stops of the chain, and the others. */
  readonly direct: Leg[] = [];
  readonly loose: Leg[] = [];
  /** Per gap, the value of the legs from its beginning to free stops. */
  readonly toFree: Float64Array;

  constructor(
    readonly support: Support,
    readonly chain: Int32Array,
  ) {
    const { model, graph, values } = support;
    this.stops = model.nodes >> 1;
    this.gapCount = chain.length - 1;
    this.begins = new Int32Array(this.stops).fill(FREE);
    this.ends = new Int32Array(this.stops).fill(FREE);
    this.toFree = new Float64Array(this.gapCount);
    for (let gap = 0; gap < this.gapCount; gap++) [this.begins[chain[gap]], this.ends[chain[gap + 1]]] = [gap, gap];
    for (const [e, id] of graph.ids.entries()) {
      const leg = { from: support.from[e] >> 1, to: support.to[e] >> 1, value: values[e] };
      if (model.columns.kind[id] !== LEG || leg.from === leg.to) continue;
      const [begun, ended] = [this.begins[leg.from], this.ends[leg.to]];
      (begun !== FREE && ended !== FREE ? this.direct : this.loose).push(leg);
      if (begun !== FREE && ended === FREE) this.toFree[begun] += leg.value;
    }
  }

  /** How far the stop at this place of the chain is skipped. */
  skipped(place: number): number {
    return 1 - this.support.visited[2 * this.chain[place]];
  }
}

/** Its network has the stops, then the end of each gap as a node apart, and a source with an edge to each gap's beginning. */
class OrderCutter {
  private readonly network: FlowNetwork;
  private readonly isSink: Uint8Array;

  constructor(
    private readonly point: OrderedPoint,
    private readonly margin: number,
  ) {
    const { stops, gapCount, chain, loose, ends } = point;
    const source = stops + gapCount;
    const edges = loose.flatMap(({ from, to }) => [from, ends[to] === FREE ? to : stops + ends[to]]);
    for (let gap = 0; gap < gapCount; gap++) edges.push(source, chain[gap]);
    this.network = new FlowNetwork(source + 1, edges, new Array(edges.length / 2).fill(0));
    this.isSink = new Uint8Array(source + 1);
  }

  /** The most violated cut for these gaps, if there is one. */
  cut(gaps: number[]): Row | null {
    const { network, isSink, point } = this;
    const { stops, gapCount, loose, direct, begins, ends } = point;
    const isChosen = isSink.fill(0).subarray(stops);
    for (const gap of gaps) isChosen[gap] = 1;
    let wanted = gaps.length - this.margin;
    for (const gap of gaps) wanted -= point.skipped(gap) + (isChosen[gap + 1] ? 0 : point.skipped(gap + 1));
    for (const { from, to, value } of direct) if (isChosen[begins[from]] && isChosen[ends[to]]) wanted -= value;
    if (wanted <= 0) return null;
    for (let e = 0; e < loose.length; e++) network.direct(e, loose[e].value);
    for (let gap = 0; gap < gapCount; gap++) network.direct(loose.length + gap, 2 * isChosen[gap]);
    const side = network.cutBelow(wanted, stops + gapCount, isSink);
    const set = side?.filter((node) => node < stops && begins[node] === FREE).sort();
    return set ? cutOf({ kind: "order", gaps, set: [...set] }) : null;
  }
}

/** A set is near enough to giving a cut if it has less slack than this. */
const MOST_SLACK = 0.6;

/**
 * Choices of gaps in several runs, the likeliest to give a cut first. Sets of free stops are grown greedily; a set's
 * slack is then a sum over the gaps chosen and the ends of their runs, which a dynamic programme minimises.
 */
function likelyGaps(point: OrderedPoint, most: number): number[][] {
  const { stops, gapCount, begins, ends, loose, support } = point;
  if (gapCount < 4) return [];
  const legsAt = Array.from({ length: stops }, (): Leg[] => []);
  for (const leg of loose) for (const stop of [leg.from, leg.to]) legsAt[stop].push(leg);
  const found = new Map<string, { gaps: number[]; slack: number }>();
  const programme = new Programme(point);
  const inside = new Uint8Array(stops);
  growSets(support, (order) => {
    // What choosing each gap adds to the slack, and what the legs to other free stops do.
    const added = new Float64Array(gapCount);
    let leaving = 0;
    inside.fill(0);
    for (const stop of order) {
      if (begins[stop] !== FREE) continue;
      for (const { from, to, value } of legsAt[stop]) {
        if (begins[from] !== FREE) added[begins[from]] -= value;
        else if (ends[to] !== FREE) added[ends[to]] += value;
        else if (from === stop ? !inside[to] : inside[from]) leaving += from === stop ? value : -value;
      }
      inside[stop] = 1;
      const slack = leaving + programme.minimise(added);
      const gaps = slack < MOST_SLACK ? programme.choice() : [];
      if (gaps.length === 0 || gaps[gaps.length - 1] - gaps[0] < gaps.length) continue;
      if (slack < (found.get(gaps.join())?.slack ?? Infinity)) found.set(gaps.join(), { gaps, slack });
    }
  });
  const ranked = [...found.values()].sort((a, b) => a.slack - b.slack);
  return ranked.slice(0, most).map(({ gaps }) => gaps);
}

/** Chooses gaps, each for what it adds, and each run of them for the skip of the stop that ends it. */
class Programme {
  private readonly skipped: Float64Array;
  /** At 2g + 1, the least sum up to gap g if that is chosen; at 2g, if it is not. */
  private readonly least: Float64Array;

  constructor(point: OrderedPoint) {
    this.skipped = new Float64Array(point.gapCount).map((_, place) => point.skipped(place));
    this.least = new Float64Array(2 * point.gapCount);
  }

  minimise(added: Float64Array): number {
    const { least, skipped } = this;
    let without = 0;
    let chosen = 0;
    for (let gap = 0; gap < added.length; gap++) {
      least[2 * gap] = Math.min(without, chosen + skipped[gap]);
      least[2 * gap + 1] = Math.min(without, chosen) + added[gap];
      without = least[2 * gap];
      chosen = least[2 * gap + 1];
    }
    return Math.min(without, chosen);
  }

  /** After `minimise`: the gaps chosen, or if the first is among them, the others. */
  choice(): number[] {
    const { least, skipped } = this;
    const isChosen = new Array<boolean>(skipped.length);
    for (let gap = skipped.length - 1, toll = 0; gap >= 0; gap--) {
      isChosen[gap] = least[2 * gap + 1] + toll < least[2 * gap];
      toll = isChosen[gap] ? 0 : skipped[gap];
    }
    return [...isChosen.keys()].filter((gap) => isChosen[gap] !== isChosen[0]);
  }
}
