import { UnionFind } from "../../graph/union-find.js";
import type { Pace } from "../../run/pace.js";
import { TERMINAL } from "../subsets/layout.js";
import { Coverer } from "../subsets/rounds/cover.js";
import type { Sweeper } from "../subsets/rounds/sweeper.js";
import { giveUp } from "./effort.js";
import { headingAt, type Ring, type Runs, stopsOf } from "./ring.js";

/** At most this many stops are put back together. */
export const MOST_TOGETHER = 16;
/** At most this many insertions are remembered. */
const MOST_KNOWN = 100_000;

type Leg = readonly [number, number];

/** Removed stops, and all the legs that they could go into. */
interface Group {
  readonly stops: readonly number[];
  readonly legs: readonly Leg[];
}

/** The best way to put a group back: what it adds to the true cost, and each path with the ends of its leg. */
interface Insertion {
  readonly more: number;
  readonly paths: readonly number[][];
}

/**
 * Puts back the stops that were removed, at the least true cost. A tour within the window leaves one within it if they
 * are taken out, or all but one of them; so each can go only into a leg where it alone adds at most `width`. Stops that
 * have such a leg in common form a group. Most groups lie along a run, where their best insertion is always the same.
 */
export class Reinsertion {
  private readonly groups: Group[] = [];
  private readonly groupOfGap = new Map<number, number>();
  private readonly groupOfStop = new Map<number, number>();
  private readonly groupsOfLink = new Map<number, number[]>();
  private readonly known = new Map<string, Insertion>();
  private readonly usual: Insertion[];
  private readonly usualTotal: number;

  constructor(
    private readonly ring: Ring,
    private readonly width: number,
    private readonly sweeper: Sweeper,
    private readonly pace: Pace,
  ) {
    // Stops that share a gap are in one group, so a gap that too many want ends the listing before memory fills.
    const wanted = new Uint8Array(ring.size);
    const gapsOf = ring.homes.map((home, i) => {
      const near = ring.gaps.within(ring.count + i, ring.count + i, width);
      pace(500 + 20 * near.length);
      for (const gap of near) if (++wanted[gap] > MOST_TOGETHER) giveUp();
      return [home, ...near];
    });
    const joined = new UnionFind(ring.size);
    for (const gaps of gapsOf) for (const gap of gaps) joined.join(gap, gaps[0]);
    for (const members of joinedSets(ring.homes, joined)) {
      const gaps = [...new Set(members.flatMap((i) => gapsOf[i]))];
      const stops = members.map((i) => ring.count + i);
      for (const gap of gaps) this.groupOfGap.set(gap, this.groups.length);
      for (const stop of stops) this.groupOfStop.set(stop, this.groups.length);
      this.groups.push({ stops, legs: gaps.map((gap) => [gap, ring.after(gap)]) });
    }
    this.usual = this.groups.map((group) => this.insertion(group));
    this.usualTotal = this.usual.reduce((sum, { more }) => sum + more, 0);
  }

  /** What they add to the tour's true cost, and the tour with them. `Infinity` if there is none within the window. */
  putBack(runs: Runs): { more: number; stops: () => number[] } {
    const links: { leg: Leg; groups: number[] }[] = [];
    const touched = new Set<number>();
    for (let i = 0; i < runs.length; i += 2) {
      const leg = [runs[i + 1], runs[(i + 2) % runs.length]] as const;
      const groups = this.groupsNear(leg);
      if (groups.length > 0) links.push({ leg, groups });
      const opened = this.groupOfGap.get(Math.max(runs[i], runs[i + 1]));
      for (const group of opened === undefined ? groups : [opened, ...groups]) touched.add(group);
    }
    const changed = [...touched];
    const joined = new UnionFind(changed.length);
    for (const { groups } of links)
      for (const group of groups) joined.join(changed.indexOf(group), changed.indexOf(groups[0]));
    const fresh = joinedSets([...changed.keys()], joined).map((members) => {
      const groups = members.map((i) => changed[i]);
      const gaps = groups.flatMap((group) => this.groups[group].legs).filter(([gap]) => headingAt(runs, gap) !== 0);
      const legs = links.filter((link) => groups.includes(link.groups[0])).map(({ leg }) => leg);
      return this.insertion({ stops: groups.flatMap((group) => this.groups[group].stops), legs: [...gaps, ...legs] });
    });
    this.pace(50 * runs.length + 2000 * changed.length);
    let more = this.usualTotal;
    for (const group of changed) more -= this.usual[group].more;
    for (const insertion of fresh) more += insertion.more;
    const stops = (): number[] => inserted(runs, [...this.usual.filter((_, group) => !touched.has(group)), ...fresh]);
    return { more, stops };
  }

  private groupsNear([a, b]: Leg): number[] {
    const { length, count } = this.ring;
    let groups = this.groupsOfLink.get(a * count + b);
    if (!groups) {
      const near = new Set<number>();
      const most = length(a, b) + this.width;
      for (const [stop, group] of this.groupOfStop) if (length(a, stop) + length(stop, b) <= most) near.add(group);
      this.pace(10 * this.groupOfStop.size);
      groups = [...near];
      if (this.groupsOfLink.size >= MOST_KNOWN) this.groupsOfLink.clear();
      this.groupsOfLink.set(a * count + b, groups);
    }
    return groups;
  }

  private insertion({ stops, legs }: Group): Insertion {
    if (legs.length === 0) return { more: Infinity, paths: [] };
    if (stops.length > MOST_TOGETHER) giveUp();
    const key = `${stops} ${legs}`;
    let insertion = this.known.get(key);
    if (!insertion) {
      const { cost } = this.ring;
      const layers = legs.map(([a, b], gap) => {
        const leg = (from: number, to: number): number =>
          cost(from === TERMINAL ? a : stops[from], to === TERMINAL ? b : stops[to]);
        return { gap, planes: 1 as const, leg };
      });
      const cover = new Coverer(this.sweeper, cost, cost).single(layers, [...stops.keys()]);
      this.pace(3000 * (stops.length + legs.length));
      insertion = {
        more: legs.reduce((sum, [a, b]) => sum - cost(a, b), cover.cost),
        paths: cover.paths.map(({ gap, stops: path }) => [legs[gap][0], ...path.map((i) => stops[i]), legs[gap][1]]),
      };
      if (this.known.size >= MOST_KNOWN) this.known.clear();
      this.known.set(key, insertion);
    }
    return insertion;
  }
}

/** The positions in `items`, by the set that each item is in. */
function joinedSets(items: readonly number[], joined: UnionFind): number[][] {
  const sets = new Map<number, number[]>();
  for (const [i, item] of items.entries()) {
    const set = sets.get(joined.find(item));
    if (set) set.push(i);
    else sets.set(joined.find(item), [i]);
  }
  return [...sets.values()];
}

function inserted(runs: Runs, insertions: readonly Insertion[]): number[] {
  const between = new Map<string, number[]>();
  for (const path of insertions.flatMap(({ paths }) => paths)) {
    between.set(`${path[0]} ${path.at(-1)}`, path.slice(1, -1));
    between.set(`${path.at(-1)} ${path[0]}`, path.slice(1, -1).reverse());
  }
  const stops = stopsOf(runs);
  return stops.flatMap((stop, i) => [stop, ...(between.get(`${stop} ${stops[(i + 1) % stops.length]}`) ?? [])]);
}
