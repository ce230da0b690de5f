import { bitsFor, EXACT, exact, fixed, nearest, sumOf } from "./exact.js";
import { MOST_COLUMNS } from "./format.js";
import { demand, distinct, type Spend } from "./input.js";
import { type Column, column, DIGITS, MOST_NODES, type Model, OTHER_GAP, ownLeg, type Question } from "./model.js";

/**
 * The tours that visit the whole `chain` in its sequence. The nodes are the other stops, ascending. A path of them from
 * a to b is its legs and a splice, which joins its two ends and costs what the detour adds to the chain's length:
 *
 *          a ── ○ ── b
 *         ╱           ╲
 *     ── p ╌╌ gap ╌╌╌╌ q ──        cost(p, a) + cost(b, q) − cost(p, q)
 *
 * Each gap that is `forced` or `named` has splices of its own. One more for each pair stands for the best of all the others.
 */
export function backboneModel(
  { cost, penalties, most }: Question,
  chain: number[],
  split: number,
  listed: { forced: unknown; named: number[] },
  spend: Spend,
): Model {
  const onChain = new Set(chain);
  demand(
    chain.every((stop) => (penalties[stop] ?? Infinity) === Infinity),
    "a stop of the backbone is optional",
  );
  const free = [...penalties.keys()].filter((stop) => !onChain.has(stop));
  const k = free.length;
  demand(k << split <= MOST_NODES, "the model has too many nodes");
  spend((chain.length * k * (k + 50)) / 4);

  // No tour in question crosses a forced gap directly, so that leg is neither in the offset nor taken off a splice.
  const ceiling = nearest(most);
  const direct = chain.slice(1).map((stop, gap) => cost(chain[gap], stop));
  const gaps = new Map(listed.named.map((gap) => [gap, false]));
  for (const gap of distinct(listed.forced, "forced", direct.length)) {
    demand(direct[gap] > ceiling, `gap ${gap} is not forced`);
    direct[gap] = 0;
    gaps.set(gap, true);
  }
  demand(!direct.includes(Infinity), "a gap that cannot be crossed is not listed as forced");

  // There are too many detours for BigInt. They are summed as whole numbers up to 2⁵³, which doubles hold exactly.
  const coarse = bitsFor(exact(direct.reduce((a, b) => Math.max(a, b), ceiling)), 53);
  const [half, rest] = [2 ** (coarse >> 1), 2 ** (coarse - (coarse >> 1))];
  const down = (leg: number): number => (leg > ceiling ? Infinity : Math.floor(leg * half * rest));
  const up = (leg: number): number => Math.max(Math.ceil(leg * half * rest), Math.sign(leg));
  /** Lowers `least`, by a·k + b, to this gap's detours. */
  const tryGap = (gap: number, least: Float64Array): Float64Array => {
    const back = Float64Array.from(free, (stop) => down(cost(stop, chain[gap + 1])));
    for (let a = 0; a < k; a++) {
      const there = down(cost(chain[gap], free[a])) - up(direct[gap]);
      for (let b = 0; b < k; b++) if (there + back[b] < least[a * k + b]) least[a * k + b] = there + back[b];
    }
    return least;
  };
  const none = (): Float64Array => new Float64Array(k * k).fill(Infinity);
  const others = none();
  for (const gap of direct.keys()) if (!gaps.has(gap)) tryGap(gap, others);

  const bits = bitsFor(most, DIGITS.objective);
  const columns: Column[] = [];
  const [entry, exit] = [(a: number) => a << split, (a: number) => (a << split) + split];
  const eachPair = (use: (a: number, b: number) => void): void => {
    for (let a = 0; a < k; a++) {
      for (let b = split ? 0 : a; b < k; b++) use(a, b);
      demand(columns.length <= MOST_COLUMNS, "the model has too many columns");
    }
  };
  const of = (table: Float64Array, a: number, b: number): number =>
    Math.min(table[a * k + b], split ? Infinity : table[b * k + a]);
  for (const gap of [OTHER_GAP, ...gaps.keys()]) {
    const detours = gap === OTHER_GAP ? others : tryGap(gap, none());
    spend(10 + 4 * k * k);
    eachPair((a, b) => {
      // A gap that need not be filled can only gain in price from its row, so it matters only while it is the cheaper.
      const detour = of(detours, a, b);
      if (!(detour < (gaps.get(gap) === false ? of(others, a, b) : Infinity))) return;
      const units = fixed(Math.min(detour, 2 ** 53), bits - coarse);
      columns.push(column(a === b ? "absence" : "splice", entry(a), exit(b), units, 0n, gap));
    });
  }
  eachPair((a, b) => {
    if (a === b && split) columns.push(ownLeg(a));
    const leg = Math.min(cost(free[a], free[b]), split ? Infinity : cost(free[b], free[a]));
    const value = a === b ? penalties[free[a]] : leg;
    if (value <= ceiling) columns.push(column(a === b ? "absence" : "leg", exit(a), entry(b), fixed(value, bits)));
  });
  const [offset, bound] = [sumOf(direct), most].map((amount) => amount >> BigInt(EXACT - bits));
  const nodes = k << split;
  return {
    nodes,
    split,
    root: nodes,
    columns,
    offset,
    most: bound,
    bits,
    limit: 0n,
    limitBits: 0,
    isRooted: true,
    gaps,
  };
}
