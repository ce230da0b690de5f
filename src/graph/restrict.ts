import { ANYWHERE, type Instance } from "../model/instance.js";
import { gatherPoints } from "./arrays.js";

/** The problem of visiting these stops, which include its ends, and no others, where no window or precedence binds; and each stop's new number, or −1. */
export function restrict(instance: Instance, stops: Int32Array): { instance: Instance; rename(stop: number): number } {
  const { costs, size } = instance;
  const count = stops.length;
  const renamed = new Int32Array(size).fill(ANYWHERE);
  for (let i = 0; i < count; i++) renamed[stops[i]] = i;
  const rename = (stop: number): number => (stop === ANYWHERE ? stop : renamed[stop]);
  const part = (matrix: Float64Array): Float64Array =>
    new Float64Array(count * count).map((_, at) => matrix[stops[Math.floor(at / count)] * size + stops[at % count]]);
  const kept = costs.metric === "matrix" ? { matrix: part(costs.matrix) } : { xy: gatherPoints(costs.xy, stops) };
  const order = instance.order.map(rename).filter((stop) => stop !== ANYWHERE);
  const changed = {
    size: count,
    costs: { ...costs, ...kept },
    start: rename(instance.start),
    end: rename(instance.end),
    order,
  };
  return { instance: { ...instance, ...changed, penalties: null, visit: null, budget: null, prizes: null }, rename };
}
