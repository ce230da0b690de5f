// What the messages of a shared search may hold. A new field or kind of row in branch and cut needs a line here.
import type { Blueprint } from "../../engines/branch-and-cut/blueprint.js";
import type { Choices, WarmStart } from "../../engines/branch-and-cut/lp/core-lp.js";
import { AT_LOWER, AT_UPPER } from "../../engines/branch-and-cut/lp/simplex.js";
import { NO_COLUMN } from "../../engines/branch-and-cut/model/model.js";
import type { Domino, Form, Row, Star } from "../../engines/branch-and-cut/model/rows.js";
import type { Stage } from "../../engines/branch-and-cut/rules/sequence.js";
import type { Assignment, SearchSetup } from "../../engines/branch-and-cut/sharing/shared-search.js";
import type { Findings, Grounds, Multipliers, Step, Subproblem } from "../../engines/branch-and-cut/tree/tree.js";
import { ANYWHERE } from "../../model/instance.js";
import { byKind, type Check, flag, list, number, oneOf, orNull, record, text, whole } from "./check.js";

/** No job may ask for more counted seconds than this. */
const MOST_EFFORT = 60;

const column = whole(0, 2 ** 31 - 1);
const columns = list(column);

/** A stop is up to two nodes, and an open route has one more stop. */
export function rowCheck(size: number): Check<Row> {
  const [stop, node] = [whole(0, size + 1), whole(0, 2 * size + 3)];
  const [stops, set] = [list(stop), list(node)];
  const skip = whole(NO_COLUMN, 2 ** 31 - 1);
  const stage = list(whole(-1, size + 1), 2) as Check<unknown> as Check<Stage>;
  const form = byKind<Form>({
    subtour: { set, skip },
    balance: { set },
    parity: { handle: set, dominoes: list(record<Domino>({ a: set, b: set })), pairs: columns, skips: list(skip) },
    star: { handles: list(set), teeth: list(record<Star["teeth"][number]>({ set, weight: whole(0, 2 * size + 3) })) },
    sum: { pairs: columns },
    border: { set },
    arc: { first: stop, last: stop },
    gap: { gap: stop },
    length: {},
    forfeit: {},
    need: { before: skip, after: skip },
    order: { gaps: stops, set: stops },
    passage: { set: stops, stages: list(stage), unless: stops },
    "last-exit": { set: stops },
    "first-entry": { set: stops },
    alternation: { sets: list(stops) },
    tournament: { stops },
    "late-path": { stops },
    clique: { stops },
  });
  return record<Row>({ form, lower: number(), upper: number() });
}

export type Shapes = ReturnType<typeof shapesOf>;

/** For a message that names these rows by number. */
export function shapesOf(size: number, named: Row[]) {
  const index = whole(0, named.length - 1);
  const row: Check<Row> = (value) => named[index(value)];
  const [real, path, stop] = [number(), text(/^\d*$/), whole(0, size - 1)];
  const [statuses, keys] = [list(whole(AT_LOWER, AT_UPPER)), list(whole(0, Number.MAX_SAFE_INTEGER))];
  const choices = { zeros: columns, ones: columns, rows: list(row) };
  const start = record<WarmStart>({
    rows: list(row),
    rowStatus: statuses,
    degreeStatus: statuses,
    basic: keys,
    atUpper: keys,
  });
  const subproblem = record<Subproblem>({ ...choices, path, bound: real, estimate: real, start: orNull(start) });
  const multipliers = record<Multipliers>({
    nodes: list(real),
    rows: list(record<Multipliers["rows"][number]>({ row, weight: real })),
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
    prize: { minimised: oneOf("forfeit", "length"), leastPrize: real },
    backbone: {
      source: oneOf("hull", "order", "none"),
      stops: list(whole(ANYWHERE, size - 1)),
      free: list(stop),
      ceiling: orNull(real),
    },
  });
  const setup = record<SearchSetup>({
    blueprint,
    fingerprint: real,
    unit: orNull(number(0)),
    cutoff: orNull(real),
    tour: orNull(list(stop)),
    fixings: list(multipliers),
    pool: list(row),
    wantsEvidence: flag,
  });
  return {
    search: record<{ id: string; seed: number; setup: SearchSetup }>({ id: text(), seed: real, setup }),
    assignment: record<Assignment>({ subproblem, cutoff: orNull(real), effort: number(0, MOST_EFFORT) }),
    findings: record<Findings & { effort: number }>({
      open: list(subproblem),
      unresolved: orNull(real),
      tours: list(list(stop)),
      steps: list(record<Step>({ path, grounds, branches: list(record<Choices>(choices)) })),
      effort: number(0, 1e6),
    }),
  };
}
