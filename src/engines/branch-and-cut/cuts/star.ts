import type { Model } from "../model/model.js";
import { cutOf, type Row, type Star } from "../model/rows.js";
import { describe, kernel } from "./parity.js";
import { nodesOf, type Shrunk, type Support } from "./support.js";

const NO_TOOTH = -1;

/** The sets of a comb or a star, or of something like one. */
export interface Skeleton {
  readonly handles: readonly (readonly number[])[];
  readonly teeth: readonly (readonly number[])[];
}

/**
 * Star cuts, by local search from each of `starts`: as they are, and with one more handle.
 * Only for a cycle through every node.
 */
export function separateStars(support: Support, shrunk: Shrunk, starts: readonly Skeleton[], margin: number): Row[] {
  const { groups } = shrunk;
  describe(support, shrunk, 0);
  kernel.openStars();
  const [startLevel, startTooth, level, tooth] = [kernel.startLevel, kernel.startTooth, kernel.level, kernel.tooth].map(
    ({ value }) => new Int32Array(kernel.memory.buffer, value, groups.length),
  );
  // A group goes where its first node does. That one has the group's number here, and the others its complement.
  const groupOf = new Int32Array(support.model.nodes);
  for (const [group, nodes] of groups.entries())
    for (const node of nodes) groupOf[node] = node === nodes[0] ? group : ~group;
  const cuts: Row[] = [];
  const seen = new Set<number>();
  for (const { handles, teeth } of starts) {
    if (teeth.length < 3 || teeth.length > groups.length / 2) continue;
    startLevel.fill(0);
    startTooth.fill(NO_TOOTH);
    for (const handle of handles) for (const node of handle) if (groupOf[node] >= 0) startLevel[groupOf[node]]++;
    for (let j = 0; j < teeth.length; j++) placeTooth(teeth[j], j, groupOf, startTooth);
    const h = handles.length;
    for (const doubled of h >= kernel.MOST_HANDLES.value ? [h] : h > 1 ? [h, 0, h - 1] : [h, 0]) {
      const count = doubled < h ? h + 1 : h;
      const room = kernel.tighten(h, teeth.length, doubled);
      if (!(room < -margin * count) || seen.has(fingerprint(level, tooth))) continue;
      seen.add(fingerprint(level, tooth));
      const star = readStar(shrunk, level, tooth, count, teeth.length);
      if (isValidStar(star, support.model.nodes)) cuts.push(cutOf(star));
    }
  }
  return cuts;
}

/** The kernel only suggests a star. This is what makes it hold for every cycle through all the nodes. */
export function isValidStar({ handles, teeth }: Star, nodes: number): boolean {
  const level = new Int32Array(nodes);
  const isTaken = new Uint8Array(nodes);
  // From the largest handle in: each node once, and only nodes of the handle before.
  const isNested = handles.toReversed().every((handle, i) => handle.every((node) => level[node]++ === i));
  const isTooth = ({ set, weight }: Star["teeth"][number]): boolean =>
    set.every((node) => isTaken[node]++ === 0) &&
    Number.isInteger(weight) &&
    weight >=
      weightOf(
        set.map((node) => level[node]),
        handles.length,
      );
  return isNested && handles.length > 0 && teeth.length % 2 === 1 && teeth.length >= 3 && teeth.every(isTooth);
}

/** The most handles that split a tooth alike, given its nodes' levels; infinite if one does not split it. */
function weightOf(levels: readonly number[], handles: number): number {
  if (!levels.includes(0) || !levels.includes(handles)) return Infinity;
  let widest = 0;
  for (let level = 1, below = 0; level <= handles; level++) {
    if (!levels.includes(level)) continue;
    widest = Math.max(widest, level - below);
    below = level;
  }
  return widest;
}

export function skeletonsOf(rows: readonly Row[], { columns }: Model): Skeleton[] {
  return rows.flatMap(({ form }) => {
    if (form.kind === "star") return { handles: form.handles, teeth: form.teeth.map(({ set }) => set) };
    if (form.kind !== "parity") return [];
    const legs = form.pairs.map((id) => [columns.from[id], columns.to[id]]);
    return { handles: [form.handle], teeth: [...form.dominoes.map(({ a, b }) => a.concat(b)), ...legs] };
  });
}

/** Teeth that overlap go to the first comer, and one inside a whole path takes that path's group. */
function placeTooth(set: readonly number[], which: number, groupOf: Int32Array, toothOf: Int32Array): void {
  let isPlaced = false;
  for (const node of set) {
    if (groupOf[node] < 0 || toothOf[groupOf[node]] !== NO_TOOTH) continue;
    toothOf[groupOf[node]] = which;
    isPlaced = true;
  }
  const group = Math.max(groupOf[set[0]], ~groupOf[set[0]]);
  if (!isPlaced && toothOf[group] === NO_TOOTH) toothOf[group] = which;
}

function fingerprint(level: Int32Array, tooth: Int32Array): number {
  let hash = 0;
  for (let group = 0; group < level.length; group++)
    hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + 2 * level[group] + (tooth[group] === NO_TOOTH ? 0 : 1);
  return hash;
}

/** With the handles or their complements, whichever are the smaller. */
function readStar(shrunk: Shrunk, level: Int32Array, tooth: Int32Array, h: number, t: number): Star {
  const { groups } = shrunk;
  let excess = 0;
  for (let group = 0; group < groups.length; group++) excess += groups[group].length * (2 * level[group] - h);
  const handles = Array.from({ length: h }, (): number[] => []);
  const teeth = Array.from({ length: t }, (): number[] => []);
  for (let group = 0; group < groups.length; group++) {
    for (let i = excess > 0 ? level[group] : h - level[group]; i < h; i++) handles[i].push(group);
    if (tooth[group] !== NO_TOOTH) teeth[tooth[group]].push(group);
  }
  return {
    kind: "star",
    handles: handles.map((members) => nodesOf(shrunk, members)),
    teeth: teeth.map((members) => ({
      set: nodesOf(shrunk, members),
      weight: weightOf(
        members.map((group) => level[group]),
        h,
      ),
    })),
  };
}
