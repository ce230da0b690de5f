// Held and Karp's programme over the sets of all stops. It knows no backbone, and reaches further than the oracle.
import { evaluate, legCost, sizeOf } from "../../support/oracle.js";

/** The best `{ tour, objective }`, or null if there is no tour. For up to fourteen stops or so. */
export function heldKarp(problem) {
  const { start, end, open, order = [] } = problem;
  const size = sizeOf(problem);
  const stops = [...Array(size).keys()];
  const legs = stops.map((a) => stops.map((b) => legCost(problem, a, b)));
  const home = open ? undefined : (start ?? order[0] ?? 0);
  const later = stops.map((stop) => (order.includes(stop) ? order.slice(order.indexOf(stop)) : [stop]));
  const barred = later.map((list) => list.reduce((set, stop) => set | (1 << stop), 0));
  const cost = new Float64Array(size << size).fill(Infinity);
  const before = new Int8Array(size << size);
  for (const stop of stops) if ((home ?? start ?? stop) === stop) cost[(size << stop) + stop] = 0;

  const pathTo = (set, last) =>
    set === 1 << last ? [last] : [...pathTo(set ^ (1 << last), before[set * size + last]), last];
  const optional = (problem.penalties ?? problem.visit ?? problem.budget) !== undefined;
  let best = null;
  for (let set = 1; set < 1 << size; set++) {
    let [least, closing] = [Infinity, -1];
    for (const last of stops) {
      const soFar = cost[set * size + last];
      if (soFar === Infinity) continue;
      const whole = soFar + (open ? 0 : legs[last][home]);
      if ((end ?? last) === last && whole < least) [least, closing] = [whole, last];
      for (const next of stops) {
        const state = (set | (1 << next)) * size + next;
        if (set & barred[next] || soFar + legs[last][next] >= cost[state]) continue;
        cost[state] = soFar + legs[last][next];
        before[state] = last;
      }
    }
    if (closing < 0 || !(optional || set === (1 << size) - 1)) continue;
    const tour = pathTo(set, closing);
    const value = evaluate(problem, tour, (a, b) => legs[a][b]);
    const fuller = best && problem.budget !== undefined ? tour.length - best.tour.length : 0;
    if (value && (!best || fuller > 0 || (fuller === 0 && value.objective < best.objective))) {
      best = { tour, objective: value.objective };
    }
  }
  return best;
}
