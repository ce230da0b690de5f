// The only way to make one instance from another. Each rule is asked for its own fields, and a rule that the caller does
// not name is left out: so a new rule can never slip through with the old stop numbers.
import { ANYWHERE, type Frame, type Instance, type RuleFields } from "./instance.js";
import { RULES, type RuleName, ruleNames } from "./rules/index.js";
import { type Renumbering, renumberedMatrix } from "./rules/rule.js";

/** An instance with no rules but these. */
export function instanceOf(frame: Frame, fields: Partial<RuleFields> = {}): Instance {
  const { size, costs, symmetric, whole, closed, start, end } = frame;
  const absent = ruleNames().map((name) => RULES[name].absent);
  return Object.assign({ size, costs, symmetric, whole, closed, start, end }, ...absent, fields);
}

/** The same stops under the rules that it is to `keep`, and with these `changes`. */
export function variantOf(parent: Instance, keep: readonly RuleName[], changes: Partial<Instance> = {}): Instance {
  const keys = keep.flatMap((name) => Object.keys(RULES[name].absent) as (keyof RuleFields)[]);
  return Object.assign(instanceOf(parent, Object.fromEntries(keys.map((key) => [key, parent[key]]))), changes);
}

export function renumbering({ size }: Frame, stops: Int32Array): Renumbering {
  const numbers = new Int32Array(size).fill(ANYWHERE);
  for (let i = 0; i < stops.length; i++) numbers[stops[i]] = i;
  return { stops, numberOf: (stop) => (stop === ANYWHERE ? stop : numbers[stop]) };
}

/** The problem on some of the stops, which must include the ends, under the rules that it is to `keep`. */
export function subInstance(parent: Instance, kept: Renumbering, keep: readonly RuleName[]): Instance {
  const { size, symmetric, whole, closed, start, end } = parent;
  const { stops, numberOf } = kept;
  const costs = costsOf(parent.costs, size, kept);
  return instanceOf(
    { size: stops.length, costs, symmetric, whole, closed, start: numberOf(start), end: numberOf(end) },
    Object.assign({}, ...keep.map((name) => RULES[name].renumbered(parent, kept))),
  );
}

function costsOf(costs: Frame["costs"], size: number, kept: Renumbering): Frame["costs"] {
  if (costs.metric === "matrix") return { metric: "matrix", matrix: renumberedMatrix(costs.matrix, size, kept) };
  const xy = new Float64Array(2 * kept.stops.length);
  for (let i = 0; i < xy.length; i++) xy[i] = costs.xy[2 * kept.stops[i >> 1] + (i & 1)];
  return { metric: costs.metric, xy };
}
