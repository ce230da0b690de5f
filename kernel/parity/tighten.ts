// Tabu search for a violated star, from one that is nearly so. A move gives one group another level or tooth.
import { claim, clear, unset } from "../simplex/memory";
import { first, groups, out } from "./graphs";
import {
  beginStar,
  handles,
  layOutStar,
  level,
  levelsOf,
  levelsWithout,
  move,
  NO_TOOTH,
  next,
  reach,
  roomOf,
  share,
  tieTo,
  tooth,
  toothCost,
} from "./star";

/** It ends after this many moves without a gain, or this far above the best for each handle; and starts no farther from 0. */
const PATIENCE = 12;
const MOST_CLIMB: f64 = 1;
/** A group that has moved stays put for this many moves, unless it would make a new best. */
const TENURE = 5;
const LEAST_GAIN: f64 = 1e-3;
/** Small teeth make sparse rows. */
const MEMBER_PRICE: f64 = 1e-5;
const MOST_MOVES = 200;
const IDLE: u8 = 0;
const STALE: u8 = 1;
const CURRENT: u8 = 2;

/** The host's star to start from. */
export let startLevel = unset<i32>();
export let startTooth = unset<i32>();

/** The groups on the border of a handle or a tooth, and each one's best move. */
let active = unset<i32>();
let actives = 0;
let state = unset<u8>();
let change = unset<f64>();
let bestLevel = unset<i32>();
let bestTooth = unset<i32>();
let freeAt = unset<i32>();
/** Per move: the group, and the level and tooth that it had. */
let trail = unset<i32>();

export function openStars(): void {
  layOutStar();
  startLevel = claim<i32>(groups);
  startTooth = claim<i32>(groups);
  active = claim<i32>(groups);
  state = claim<u8>(groups);
  change = claim<f64>(groups);
  bestLevel = claim<i32>(groups);
  bestTooth = claim<i32>(groups);
  freeAt = claim<i32>(groups);
  trail = claim<i32>(3 * MOST_MOVES);
}

function touch(group: i32): void {
  if (state[group] === IDLE) active[actives++] = group;
  state[group] = STALE;
}

function touchAround(group: i32): void {
  touch(group);
  for (let at = first[group]; at < first[group + 1]; at++) touch(next[at]);
}

function consider(group: i32, toLevel: i32, toTooth: i32, amount: f64): void {
  if (!(amount < change[group])) return;
  change[group] = amount;
  bestLevel[group] = toLevel;
  bestTooth[group] = toTooth;
}

function findMove(group: i32): void {
  const own = tooth[group];
  const rest = own === NO_TOOTH ? 0 : levelsWithout(group);
  const before = own === NO_TOOTH ? 0 : toothCost(levelsOf[own], roomOf[own]);
  const leaving =
    own === NO_TOOTH ? 0 : toothCost(rest, roomOf[own] - out[group] + 2 * tieTo(group, own)) - before - MEMBER_PRICE;
  state[group] = CURRENT;
  change[group] = Infinity;
  for (let to = 0; to <= handles && Number.isFinite(leaving); to++) {
    let shift: f64 = 0;
    for (let at = first[group]; at < first[group + 1]; at++)
      shift += share[at] * <f64>(abs(to - level[next[at]]) - abs(level[group] - level[next[at]]));
    if (to !== level[group])
      consider(group, to, own, own === NO_TOOTH ? shift : shift + toothCost(rest | (1 << to), roomOf[own]) - before);
    if (own !== NO_TOOTH) consider(group, to, NO_TOOTH, shift + leaving);
    for (let at = first[group]; at < first[group + 1]; at++) {
      const other = tooth[next[at]];
      if (other === own || other === NO_TOOTH) continue;
      const after = toothCost(levelsOf[other] | (1 << to), roomOf[other] + out[group] - 2 * tieTo(group, other));
      consider(group, to, other, shift + leaving + after - toothCost(levelsOf[other], roomOf[other]) + MEMBER_PRICE);
    }
  }
}

/** Takes the host's star, with a second copy of the handle above level `doubled`. Returns the row's room. */
function start(handleCount: i32, teeth: i32, doubled: i32): f64 {
  beginStar(handleCount + i32(doubled < handleCount), teeth);
  for (let group = 0; group < groups; group++) {
    level[group] = startLevel[group] + i32(startLevel[group] > doubled);
    if (startTooth[group] !== NO_TOOTH) move(group, level[group], startTooth[group]);
  }
  let room = <f64>(-handles * (teeth + 1));
  for (let j = 0; j < teeth; j++) {
    if (!reach(j, 0) || !reach(j, handles)) return Infinity;
    room += toothCost(levelsOf[j], roomOf[j]);
  }
  clear(state, groups);
  clear(freeAt, groups);
  actives = 0;
  for (let group = 0; group < groups; group++) {
    for (let at = first[group]; at < first[group + 1]; at++) {
      if (level[next[at]] > level[group]) room += share[at] * <f64>(level[next[at]] - level[group]);
      if (level[next[at]] !== level[group] || tooth[next[at]] !== tooth[group]) touch(group);
    }
  }
  return room;
}

/** Leaves the best star that it finds in `level` and `tooth`, and returns its room, which is negative if it is violated. */
export function tighten(handleCount: i32, teeth: i32, doubled: i32): f64 {
  let room = start(handleCount, teeth, doubled);
  if (!(room < MOST_CLIMB * handles)) return room;
  let least = room;
  let kept = 0;
  let moves = 0;
  for (let idle = 0; idle < PATIENCE && moves < MOST_MOVES; idle++) {
    let chosen = -1;
    let step = least + MOST_CLIMB * handles - room;
    for (let i = 0; i < actives; i++) {
      const group = active[i];
      if (state[group] === STALE) findMove(group);
      if (change[group] >= step || (freeAt[group] > moves && room + change[group] > least - LEAST_GAIN)) continue;
      chosen = group;
      step = change[group];
    }
    if (chosen < 0) break;
    const from = tooth[chosen];
    const to = bestTooth[chosen];
    trail[3 * moves] = chosen;
    trail[3 * moves + 1] = level[chosen];
    trail[3 * moves++ + 2] = from;
    move(chosen, bestLevel[chosen], to);
    freeAt[chosen] = moves + TENURE;
    touchAround(chosen);
    for (let i = (from & to) === NO_TOOTH ? -1 : actives - 1; i >= 0; i--) {
      const which = tooth[active[i]];
      if (which !== NO_TOOTH && (which === from || which === to)) touchAround(active[i]);
    }
    room += step;
    if (room < least - LEAST_GAIN) idle = -1;
    if (room > least - MEMBER_PRICE / 2) continue;
    least = room;
    kept = moves;
  }
  for (; moves > kept; moves--) move(trail[3 * moves - 3], trail[3 * moves - 2], trail[3 * moves - 1]);
  return least;
}
