import { type Network, SOURCE } from "../graph/network.js";
import { ANYWHERE } from "../model/instance.js";
import type { Distance } from "../model/metrics.js";
import { travelTimeOf } from "../model/resources/time.js";
import { ruleNames } from "../model/rules/index.js";
import { variantOf } from "../model/sub-instance.js";
import type { Derived } from "../run/run.js";

/** The same tours, with the legs, windows and precedences that propagation has found written into the problem. */
export function narrowed(network: Network, distance: Distance): Derived {
  const { instance, stops, sink, cost, before, compulsory, earliest, latest } = network;
  const { size, timing, closed } = instance;
  const matrix = new Float64Array(size * size).fill(Infinity);
  const pairs = [...instance.precedence];
  for (let u = 0; u < sink; u++) {
    for (let v = 1; v <= sink && stops[u] !== ANYWHERE; v++) {
      const at = u * network.size + v;
      if (stops[v] !== ANYWHERE) matrix[stops[u] * size + stops[v]] = cost[at];
      // Pairs with no arc between them mostly follow from the others.
      const isInner = u !== SOURCE && v !== sink && v > instance.order.length;
      if (isInner && before[at] && compulsory[u] && cost[at] < Infinity && !network.needs[v].includes(u))
        pairs.push(stops[u], stops[v]);
    }
  }
  for (let stop = 0; stop < size; stop++) matrix[stop * size + stop] = 0;
  const changes = {
    costs: { metric: "matrix", matrix } as const,
    symmetric: false,
    precedence: Int32Array.from(pairs),
  };
  // The stops and the tours stay the same, so every rule is kept.
  if (!timing?.latest) return { instance: variantOf(instance, ruleNames(), changes) };

  const travel = travelTimeOf(instance, distance);
  const durations = matrix.map((_, at) => travel(Math.floor(at / size), at % size));
  const [opens, closes] = [timing.earliest.slice(), timing.latest.slice()];
  for (let node = 1; node < (closed ? sink : sink + 1); node++) {
    if (stops[node] === ANYWHERE || !(earliest[node] <= latest[node] && earliest[node] < Infinity)) continue;
    opens[stops[node]] = earliest[node];
    closes[stops[node]] = Math.min(closes[stops[node]], latest[node]);
  }
  const narrow = { earliest: opens, latest: closes, service: timing.service, durations, speed: timing.speed };
  return { instance: variantOf(instance, ruleNames(), { ...changes, timing: narrow }) };
}
