import { LIMITS } from "../../formats/bytes/refusals.js";
import { isObject } from "../../formats/json/parse.js";
import { ANYWHERE, type Instance, type MatrixCosts, type PointCosts, type Timing } from "../../model/instance.js";
import { METRICS } from "../../model/metrics.js";
import { LARGEST_VALUE } from "../../model/tolerances.js";
import { toJson } from "../encoding.js";
import { type Check, type Checks, demand, flag, list, number, oneOf, orNull, record, whole } from "./check.js";

const count = whole(1, LIMITS.stops);

/** Without what presolve has noted on it for the certificate, which a worker would refuse. */
export function instanceText(instance: Instance): string {
  const fields = Object.keys(checksFor(instance.size)) as (keyof Instance)[];
  return toJson(Object.fromEntries(fields.map((field) => [field, instance[field]])));
}

/** An instance from its JSON. It may stand in for the user's problem, so it cannot go by way of `toInstance`. */
export function readInstance(value: unknown): Instance {
  const instance = record<Instance>(checksFor(count(isObject(value) ? value.size : value)))(value);
  const { closed, start, order, fixedEdges, precedence } = instance;
  demand(!closed || (start !== ANYWHERE && start === instance.end), "a closed tour must end at its start");
  demand(new Set(order).size === order.length, "the order repeats a stop");
  demand(fixedEdges.length % 2 === 0 && precedence.length % 2 === 0, "a pair of stops is cut short");
  return instance;
}

function checksFor(size: number): Checks<Instance> {
  const [stop, end, cost] = [whole(0, size - 1), whole(ANYWHERE, size - 1), number(0, Infinity)];
  const amounts =
    (length: number, amount = cost): Check<Float64Array> =>
    (value) =>
      Float64Array.from(list(amount, length)(value));
  const stops: Check<Int32Array> = (value) => Int32Array.from(list(stop)(value));
  const points = record<PointCosts>({
    metric: oneOf(...METRICS),
    xy: amounts(2 * size, number(-2 * LARGEST_VALUE, 2 * LARGEST_VALUE)),
  });
  const matrix = record<MatrixCosts>({ metric: oneOf("matrix"), matrix: amounts(size * size) });
  return {
    size: count,
    costs: (costs) => (isObject(costs) && costs.metric === "matrix" ? matrix : points)(costs),
    symmetric: flag,
    whole: flag,
    closed: flag,
    start: end,
    end,
    order: stops,
    fixedEdges: stops,
    penalties: orNull(amounts(size)),
    visit: orNull(whole(1, size)),
    budget: orNull(number(-Infinity, Infinity)),
    prizes: orNull(
      record<NonNullable<Instance["prizes"]>>({
        values: amounts(size, number(0)),
        compulsory: (value) => Uint8Array.from(list(whole(0, 1), size)(value)),
      }),
    ),
    precedence: stops,
    timing: orNull(
      record<Timing>({
        earliest: amounts(size),
        latest: orNull(amounts(size, number(-Infinity, Infinity))),
        service: amounts(size),
        durations: orNull(amounts(size * size)),
        speed: number(Number.MIN_VALUE),
      }),
    ),
  };
}
