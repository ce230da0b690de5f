// What the messages of a shared search may hold, since they come from another process. The source does not compile
// until every field of an instance, and every field and kind of row in branch and cut, has its schema here.

import * as v from "valibot";
import type { Blueprint } from "../../engines/branch-and-cut/blueprint.js";
import type { Choices, WarmStart } from "../../engines/branch-and-cut/lp/core-lp.js";
import { AT_LOWER, AT_UPPER } from "../../engines/branch-and-cut/lp/simplex.js";
import { NO_COLUMN } from "../../engines/branch-and-cut/model/model.js";
import type { Domino, Form, Row, Star } from "../../engines/branch-and-cut/model/rows.js";
import type { Stage } from "../../engines/branch-and-cut/rules/sequence.js";
import type { Assignment, SearchSetup } from "../../engines/branch-and-cut/sharing/shared-search.js";
import type { Findings, Grounds, Multipliers, Step, Subproblem } from "../../engines/branch-and-cut/tree/tree.js";
import { LIMITS } from "../../formats/bytes/refusals.js";
import { show } from "../../model/diagnostics.js";
import { ANYWHERE, type Instance, type MatrixCosts, type PointCosts, type Timing } from "../../model/instance.js";
import { METRICS } from "../../model/metrics.js";
import { isDay } from "../../model/rules/index.js";
import { instanceOf } from "../../model/sub-instance.js";
import { LARGEST_VALUE } from "../../model/tolerances.js";
import { toJson } from "../encoding.js";
import { TaskFailure } from "../pool.js";

/** No job may ask for more counted seconds than this. */
const MOST_EFFORT = 60;
const LAST_COLUMN = 2 ** 31 - 1;

export type Schema<T> = v.GenericSchema<unknown, T>;
type Fields<T> = { [K in keyof Required<T>]: Schema<T[K]> };
type Member<T, Kind> = T extends { kind: infer Own } ? (Kind extends Own ? Omit<T, "kind"> : never) : never;

/** The value as its schema gives it. Throws a `TaskFailure` that names the first fault and its place. */
export function read<T>(schema: Schema<T>, value: unknown): T {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  // It quotes what it was given, which may be long.
  throw new TaskFailure([v.getDotPath(issue) ?? [], issue.message].flat().join(": ").slice(0, 300));
}

export function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new TaskFailure("it is not JSON");
  }
}

/** An object with just the fields of the type. */
export const record = <T>(fields: Fields<T>) => v.strictObject(fields) as unknown as Schema<T>;

/** A union, with the schemas of each kind's other fields. */
function byKind<T extends { kind: string }>(kinds: { [Kind in T["kind"]]: Fields<Member<T, Kind>> }): Schema<T> {
  const options = Object.entries<object>(kinds).map(([kind, rest]) =>
    v.strictObject({ kind: v.literal(kind), ...rest }),
  );
  return v.variant("kind", options, "it is of no known kind") as unknown as Schema<T>;
}

interface Range {
  readonly least: number;
  readonly most: number;
  readonly isWhole?: boolean;
}

const from = (least: number, most = Number.MAX_VALUE): Range => ({ least, most });
const whole = (least: number, most: number): Range => ({ least, most, isWhole: true });
const [FINITE, ANY, COST] = [from(-Number.MAX_VALUE), from(-Infinity, Infinity), from(0, Infinity)];

const isIn = ({ least, most, isWhole }: Range, value: unknown): boolean =>
  typeof value === "number" && value >= least && value <= most && (!isWhole || Number.isInteger(value));
const notIn = ({ least, most, isWhole }: Range, value: unknown): string =>
  `${show(value)} is not ${isWhole ? `a whole number from ${least} to ${most}` : "a number in its range"}`;

const number = (range: Range): Schema<number> =>
  v.custom<number>(
    (value) => isIn(range, value),
    ({ input }) => notIn(range, input),
  );

/** In one pass and with no copy, since a matrix has millions. */
const numbers = (range: Range, length?: number): Schema<number[]> =>
  v.pipe(
    v.custom<number[]>(
      (list) => Array.isArray(list) && list.length === (length ?? list.length),
      ({ input }) => `${show(input)} is not a list${length === undefined ? "" : ` of ${length}`}`,
    ),
    v.everyItem(
      (value) => isIn(range, value),
      ({ input }) =>
        notIn(
          range,
          input.find((value) => !isIn(range, value)),
        ),
    ),
  );

const typed = <List>(List: new (values: number[]) => List, range: Range, length?: number): Schema<List> =>
  v.pipe(
    numbers(range, length),
    v.transform((values) => new List(values)),
  );

/** Branch and cut sees a working day only through its relaxation, so these fields never travel. */
type DayField = "windows" | "minimize" | "breaks" | "lateness" | "shipments" | "loads" | "done" | "now";

function instanceFields(size: number): Fields<Omit<Instance, DayField>> {
  const amounts = (length: number, range = COST) => typed(Float64Array, range, length);
  const stops = typed(Int32Array, whole(0, size - 1));
  const pairs = v.pipe(
    stops,
    v.check(({ length }) => length % 2 === 0, "a pair of stops is cut short"),
  );
  const end = number(whole(ANYWHERE, size - 1));
  const xy = amounts(2 * size, from(-2 * LARGEST_VALUE, 2 * LARGEST_VALUE));
  return {
    size: v.literal(size),
    costs: v.variant("metric", [
      v.strictObject({ metric: v.literal("matrix"), matrix: amounts(size * size) } satisfies Fields<MatrixCosts>),
      v.strictObject({ metric: v.picklist(METRICS), xy } satisfies Fields<PointCosts>),
    ]),
    symmetric: v.boolean(),
    whole: v.boolean(),
    closed: v.boolean(),
    start: end,
    end,
    order: v.pipe(
      stops,
      v.check((order) => new Set(order).size === order.length, "it repeats a stop"),
    ),
    fixedEdges: pairs,
    penalties: v.nullable(amounts(size)),
    visit: v.nullable(number(whole(1, size))),
    budget: v.nullable(number(ANY)),
    prizes: v.nullable(
      record<NonNullable<Instance["prizes"]>>({
        values: amounts(size, from(0)),
        compulsory: typed(Uint8Array, whole(0, 1), size),
      }),
    ),
    precedence: pairs,
    timing: v.nullable(
      record<Timing>({
        earliest: amounts(size),
        latest: v.nullable(amounts(size, ANY)),
        service: amounts(size),
        durations: v.nullable(amounts(size * size)),
        speed: number(from(Number.MIN_VALUE)),
      }),
    ),
  };
}

/** Without what presolve has noted on it for the certificate, which a worker would refuse. */
export function instanceText(instance: Instance): string {
  if (isDay(instance)) throw new Error("the rules of a working day cannot be sent to the workers");
  const fields = Object.keys(instanceFields(instance.size)) as (keyof Instance)[];
  return toJson(Object.fromEntries(fields.map((field) => [field, instance[field]])));
}

/** An instance from its JSON. It may stand in for the user's problem, so it cannot go by way of `toInstance`. */
export function readInstance(value: unknown): Instance {
  const { size } = read(v.object({ size: number(whole(1, LIMITS.stops)) }), value);
  const fields = read(record<Omit<Instance, DayField>>(instanceFields(size)), value);
  const instance = instanceOf(fields, fields);
  if (instance.closed && (instance.start === ANYWHERE || instance.start !== instance.end))
    throw new TaskFailure("a closed tour must end at its start");
  return instance;
}

const real = number(FINITE);
const columns = numbers(whole(0, LAST_COLUMN));

/** A stop is up to two nodes, and an open route has one more stop. */
export function rowSchema(size: number): Schema<Row> {
  const [anyStop, anyNode, anySkip] = [whole(0, size + 1), whole(0, 2 * size + 3), whole(NO_COLUMN, LAST_COLUMN)];
  const [stop, stops, set, skip] = [number(anyStop), numbers(anyStop), numbers(anyNode), number(anySkip)];
  const stage = numbers(whole(-1, size + 1), 2) as Schema<unknown> as Schema<Stage>;
  const form = byKind<Form>({
    subtour: { set, skip },
    balance: { set },
    parity: {
      handle: set,
      dominoes: v.array(record<Domino>({ a: set, b: set })),
      pairs: columns,
      skips: numbers(anySkip),
    },
    star: { handles: v.array(set), teeth: v.array(record<Star["teeth"][number]>({ set, weight: number(anyNode) })) },
    sum: { pairs: columns },
    border: { set },
    gap: { gap: stop },
    length: {},
    forfeit: {},
    need: { before: skip, after: skip },
    order: { gaps: stops, set: stops },
    passage: { set: stops, stages: v.array(stage), unless: stops },
    "last-exit": { set: stops },
    "first-entry": { set: stops },
    alternation: { sets: v.array(stops) },
    tournament: { stops },
    "late-path": { stops },
    clique: { stops },
  });
  return record<Row>({ form, lower: real, upper: real });
}

export type MessageSchemas = ReturnType<typeof messageSchemas>;

/** For a message that names these rows by number. */
export function messageSchemas(size: number, named: Row[]) {
  const row = v.pipe(
    number(whole(0, named.length - 1)),
    v.transform((index) => named[index]),
  );
  const [rows, path, stops] = [v.array(row), v.pipe(v.string(), v.regex(/^\d*$/)), numbers(whole(0, size - 1))];
  const [statuses, keys] = [numbers(whole(AT_LOWER, AT_UPPER)), numbers(whole(0, Number.MAX_SAFE_INTEGER))];
  const realOrNull = v.nullable(real);
  const choices = { zeros: columns, ones: columns, rows };
  const start = record<WarmStart>({ rows, rowStatus: statuses, degreeStatus: statuses, basic: keys, atUpper: keys });
  const subproblem = record<Subproblem>({ ...choices, path, bound: real, estimate: real, start: v.nullable(start) });
  const multipliers = record<Multipliers>({
    nodes: numbers(FINITE),
    rows: v.array(record<Multipliers["rows"][number]>({ row, weight: real })),
  });
  const grounds = byKind<Grounds>({
    duals: { multipliers },
    ray: { multipliers },
    fixed: {},
    "only-tour": {},
    parent: {},
  });
  const blueprint = byKind<Blueprint>({
    cycle: {},
    prize: { minimised: v.picklist(["forfeit", "length"]), leastPrize: real },
    backbone: {
      source: v.picklist(["hull", "order", "none"]),
      stops: numbers(whole(ANYWHERE, size - 1)),
      free: stops,
      ceiling: realOrNull,
    },
  });
  const setup = record<SearchSetup>({
    blueprint,
    fingerprint: real,
    unit: v.nullable(number(from(0))),
    cutoff: realOrNull,
    tour: v.nullable(stops),
    fixings: v.array(multipliers),
    pool: rows,
    wantsEvidence: v.boolean(),
  });
  return {
    search: record<{ id: string; seed: number; setup: SearchSetup }>({ id: v.string(), seed: real, setup }),
    assignment: record<Assignment>({ subproblem, cutoff: realOrNull, effort: number(from(0, MOST_EFFORT)) }),
    findings: record<Findings & { effort: number }>({
      open: v.array(subproblem),
      unresolved: realOrNull,
      tours: v.array(stops),
      steps: v.array(record<Step>({ path, grounds, branches: v.array(record<Choices>(choices)) })),
      effort: number(from(0, 1e6)),
    }),
  };
}
