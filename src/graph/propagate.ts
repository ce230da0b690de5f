import { extendTime, extendTimeBack, isLate, serviceBegins } from "../model/resources/time.js";
import type { Pace } from "../run/pace.js";
import { type Network, SOURCE } from "./network.js";

const MOST_ROUNDS = 6;

/**
 * Constraint propagation. Narrows the time windows, derives precedences from them, and removes the arcs that either rules out, while that goes on.
 * Only a compulsory node says anything of others, and times go by `quickest`, since a detour may be a short cut.
 * Returns false if it finds that there is no tour.
 */
export function propagate(network: Network, pace: Pace): boolean {
  const timed = network.instance.timing?.latest != null;
  relate(network, pace);
  for (let round = 0, removed = 1; round < MOST_ROUNDS && removed > 0 && isConsistent(network); round++) {
    if (timed) narrowWindows(network, pace);
    removed = closeTransitively(network, pace) + (timed ? removeLateArcs(network, pace) : 0);
  }
  return isConsistent(network) && !(timed && isOverloaded(network, pace));
}

/** Fills in `before` and `quickest` from the order, the precedences and the legs alone. */
export function relate(network: Network, pace: Pace): void {
  closeTransitively(network, pace);
  if (network.instance.timing?.latest) findQuickest(network, pace);
}

function isConsistent({ size, compulsory, before, earliest, latest }: Network): boolean {
  return compulsory.every(
    (due, u) => !due || (earliest[u] <= latest[u] && earliest[u] < Infinity && !before[u * size + u]),
  );
}

/** Whether the compulsory nodes whose windows lie within some span need more time than it has, each by its quickest way on. */
function isOverloaded({ size, cost, step, compulsory, earliest, latest }: Network, pace: Pace): boolean {
  const due = [...latest.keys()].filter((u) => compulsory[u] && latest[u] < Infinity);
  const wayOn = new Float64Array(size).fill(Infinity);
  for (const u of due) {
    for (let at = u * size; at < (u + 1) * size; at++) if (cost[at] < Infinity) wayOn[u] = Math.min(wayOn[u], step[at]);
    pace(10 * size);
  }
  due.sort((a, b) => latest[a] - latest[b]);
  return due.some((first) => {
    // The last one's way on lies outside the span. It may be the longest; the sink's, which is endless, surely is.
    let [time, longest] = [earliest[first], 0];
    for (const u of due) {
      if (earliest[u] < earliest[first]) continue;
      time += Math.min(longest, wayOn[u]);
      longest = Math.max(longest, wayOn[u]);
      if (isLate(time, latest[u])) return true;
    }
    return false;
  });
}

/** Floyd and Warshall. Taking the order's nodes first, from its end, leaves few rows to update for each of them. */
function findQuickest({ size, cost, step, quickest, instance }: Network, pace: Pace): void {
  for (let at = 0; at < cost.length; at++) quickest[at] = cost[at] === Infinity ? Infinity : step[at];
  const ordered = instance.order.length;
  for (let turn = 1; turn < size - 1; turn++) {
    const via = turn <= ordered ? ordered + 1 - turn : turn;
    for (let u = 0; u < size; u++) {
      const first = quickest[u * size + via];
      if (first === Infinity) continue;
      pace(size);
      for (let at = u * size, from = via * size, end = at + size; at < end; at++, from++) {
        if (first + quickest[from] < quickest[at]) quickest[at] = first + quickest[from];
      }
    }
  }
}

function narrowWindows(network: Network, pace: Pace): void {
  const { size, sink, cost, step, quickest, before, compulsory, earliest, latest } = network;
  const rising = [...earliest.keys()].sort((a, b) => earliest[a] - earliest[b] || a - b);
  for (const v of rising) {
    let soonest = v === SOURCE ? 0 : Infinity;
    for (let u = 0, at = v; u < size; u++, at += size) {
      if (cost[at] < Infinity) soonest = Math.min(soonest, earliest[u] + step[at]);
      if (before[at] && compulsory[u]) earliest[v] = extendTime(earliest[u], quickest[at], earliest[v]);
    }
    earliest[v] = serviceBegins(soonest, earliest[v]);
    pace(10 * size);
  }
  for (const u of rising.reverse()) {
    let last = u === sink ? Infinity : -Infinity;
    for (let v = 0, at = u * size; v < size; v++, at++) {
      if (cost[at] < Infinity) last = Math.max(last, latest[v] - step[at]);
      if (before[at] && compulsory[v] && quickest[at] < Infinity)
        latest[u] = extendTimeBack(latest[v], quickest[at], latest[u]);
    }
    latest[u] = Math.min(latest[u], last);
  }
  for (let u = 0; u < size; u++) {
    for (let v = 0; v < size; v++) {
      const time = quickest[u * size + v];
      if (u !== v && (time === Infinity || isLate(earliest[u] + time, latest[v]))) before[v * size + u] = 1;
    }
  }
}

/** Warshall's closure through compulsory nodes, on rows of bits. Removes and counts the arcs that go back or leap one. */
function closeTransitively({ size, before, compulsory, cost }: Network, pace: Pace): number {
  const words = (size + 31) >> 5;
  const after = new Int32Array(size * words);
  const beyond = new Int32Array(size * words);
  for (let u = 0; u < size; u++) {
    for (let v = 0; v < size; v++) after[u * words + (v >> 5)] |= before[u * size + v] << v;
  }
  for (let via = 0; via < size; via++) {
    for (let u = 0; u < size && compulsory[via]; u++) {
      if (!((after[u * words + (via >> 5)] >> via) & 1)) continue;
      for (let word = 0; word < words; word++) {
        after[u * words + word] |= after[via * words + word];
        beyond[u * words + word] |= after[via * words + word];
      }
    }
    pace(size * words);
  }
  let removed = 0;
  for (let u = 0; u < size; u++) {
    for (let v = 0; v < size; v++) {
      before[u * size + v] = (after[u * words + (v >> 5)] >> v) & 1;
      if (
        cost[u * size + v] === Infinity ||
        !(((after[v * words + (u >> 5)] >> u) | (beyond[u * words + (v >> 5)] >> v)) & 1)
      )
        continue;
      cost[u * size + v] = Infinity;
      removed++;
    }
  }
  return removed;
}

/** An arc is late by itself, or if some compulsory node fits neither before it nor after it. */
function removeLateArcs(network: Network, pace: Pace): number {
  const { size, cost, step, quickest, before, compulsory, earliest, latest } = network;
  let removed = 0;
  for (let u = 0; u < size; u++) {
    // Those that surely come before u were used to narrow its window.
    const rivals = [...compulsory.keys()].filter(
      (w) => compulsory[w] && w !== u && !before[w * size + u] && !before[u * size + w],
    );
    for (let v = 0; v < size; v++) {
      const at = u * size + v;
      if (cost[at] === Infinity) continue;
      const arrival = extendTime(earliest[u], step[at], earliest[v]);
      const departure = extendTimeBack(latest[v], step[at], latest[u]);
      let late = isLate(arrival, latest[v]) || isLate(earliest[u], latest[u]);
      for (let i = 0; i < rivals.length && !late; i++) {
        const w = rivals[i];
        const fitsAfter = !before[w * size + v] && !isLate(arrival + quickest[v * size + w], latest[w]);
        late = w !== v && !fitsAfter && isLate(earliest[w] + quickest[w * size + u], departure);
      }
      pace(5 * rivals.length);
      if (!late) continue;
      cost[at] = Infinity;
      removed++;
    }
  }
  return removed;
}
