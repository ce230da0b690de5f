// A star inequality on the groups, as a level and perhaps a tooth for each. A group's level is the number of handles
// that hold it, so with h handles and t teeth the row has this much room:
//
//     Σ capacity·|difference in level|  −  h(t + 1)  +  Σ weight·(out(tooth) − 2)
//
// A tooth must have groups at levels 0 and h, and its weight is the widest step between the levels that it has.
import { claim, clear, unset } from "../simplex/memory";
import { arcs, capacity, first, groups, head, links, out } from "./graphs";

export const MOST_HANDLES = 4;
export const NO_TOOTH = -1;
const LEVELS = MOST_HANDLES + 1;
/** Of two rows that are violated alike, the one with the lighter teeth is the stronger. */
const WEIGHT_PRICE: f64 = 0.002;

export let handles = 0;
export let level = unset<i32>();
export let tooth = unset<i32>();
/** As `arcs`: the group that each leads to, and its capacity. */
export let next = unset<i32>();
export let share = unset<f64>();

/** Per tooth: its groups at each level, the levels that it has as bits, and out − 2. */
let census = unset<i32>();
export let levelsOf = unset<i32>();
export let roomOf = unset<f64>();
/** By a tooth's levels, with the bit of h above them; infinite if they are not allowed. */
let weights = unset<f64>();

export function layOutStar(): void {
  level = claim<i32>(groups);
  tooth = claim<i32>(groups);
  next = claim<i32>(2 * links);
  share = claim<f64>(2 * links);
  census = claim<i32>(groups * LEVELS);
  levelsOf = claim<i32>(groups);
  roomOf = claim<f64>(groups);
  weights = claim<f64>(2 << LEVELS);
  for (let at = 0; at < 2 * links; at++) {
    next[at] = head[arcs[at]];
    share[at] = capacity[arcs[at] >> 1];
  }
  for (let key = 4; key < 2 << LEVELS; key++) {
    const most = 30 - clz(key);
    let widest = 0;
    for (let left = key ^ (2 << most); left > 1; left >>= ctz(left >> 1) + 1) widest = max(widest, ctz(left >> 1) + 1);
    weights[key] = (key & 1) !== 0 && ((key >> most) & 1) !== 0 ? <f64>widest : Infinity;
  }
}

/** What a tooth with these levels and this room adds to the row's room. */
export function toothCost(levels: i32, room: f64): f64 {
  return weights[levels | (2 << handles)] * (room + WEIGHT_PRICE);
}

export function tieTo(group: i32, which: i32): f64 {
  let sum: f64 = 0;
  for (let at = first[group]; at < first[group + 1]; at++) if (tooth[next[at]] === which) sum += share[at];
  return sum;
}

export function levelsWithout(group: i32): i32 {
  return levelsOf[tooth[group]] ^ (i32(census[tooth[group] * LEVELS + level[group]] === 1) << level[group]);
}

export function move(group: i32, toLevel: i32, toTooth: i32): void {
  const from = tooth[group];
  if (from !== NO_TOOTH) {
    levelsOf[from] = levelsWithout(group);
    census[from * LEVELS + level[group]]--;
    roomOf[from] += 2 * tieTo(group, from) - out[group];
  }
  if (toTooth !== NO_TOOTH) {
    levelsOf[toTooth] |= 1 << toLevel;
    census[toTooth * LEVELS + toLevel]++;
    roomOf[toTooth] += out[group] - 2 * tieTo(group, toTooth);
  }
  level[group] = toLevel;
  tooth[group] = toTooth;
}

/** Begins a star with no group in any tooth. The levels are the caller's to set. */
export function beginStar(handleCount: i32, teeth: i32): void {
  handles = handleCount;
  clear(census, teeth * LEVELS);
  clear(levelsOf, teeth);
  for (let j = 0; j < teeth; j++) roomOf[j] = -2;
  for (let group = 0; group < groups; group++) tooth[group] = NO_TOOTH;
}

/** Gives a tooth that lacks this level the likeliest of its neighbours. Returns false if it has none to take. */
export function reach(which: i32, wanted: i32): bool {
  if (((levelsOf[which] >> wanted) & 1) !== 0) return true;
  let best = -1;
  let most = -Infinity;
  for (let group = 0; group < groups; group++) {
    for (let at = first[group]; tooth[group] === which && at < first[group + 1]; at++) {
      const merit = share[at] - <f64>abs(level[next[at]] - wanted);
      if (tooth[next[at]] !== NO_TOOTH || merit <= most) continue;
      best = next[at];
      most = merit;
    }
  }
  if (best >= 0) move(best, wanted, which);
  return best >= 0;
}
