// The job of a shared search and its reply: how each is packed, sealed and checked.

import * as v from "valibot";
import { keyOf, type Row } from "../../engines/branch-and-cut/model/rows.js";
import type { Findings, Subproblem } from "../../engines/branch-and-cut/tree/tree.js";
import { isObject } from "../../formats/json/parse.js";
import { digestOf } from "../encoding.js";
import { TaskFailure } from "../pool.js";
import { type MessageSchemas, messageSchemas, parse, read, record, rowSchema, type Schema } from "./schemas.js";

export interface SubtreeTask {
  readonly kind: "subtree";
  /** The digests of the instance and of the setup, which are sent once. */
  readonly needs: string[];
  readonly assignment: string;
  /** A digest of all that. */
  readonly seal: string;
}

export interface SubtreeReply {
  readonly findings: string;
  /** A digest of the task's seal and the findings: a damaged reply, or one to another task, does not fit. */
  readonly seal: string;
}

const twoTexts = v.pipe(v.array(v.string()), v.length(2));
const TASK = record<SubtreeTask & { texts: string[] }>({
  kind: v.literal("subtree"),
  needs: twoTexts,
  texts: twoTexts,
  assignment: v.string(),
  seal: v.string(),
});
const REPLY = record<SubtreeReply>({ findings: v.string(), seal: v.string() });
const PACKED = v.strictObject({ rows: v.array(v.string()), body: v.unknown() });

export function demand(holds: boolean, fault: string): asserts holds {
  if (!holds) throw new TaskFailure(fault);
}

export function subtreeTask(needs: string[], assignment: string): SubtreeTask {
  return { kind: "subtree", needs, assignment, seal: digestOf(...needs, assignment) };
}

export function subtreeReply(task: SubtreeTask, findings: string): SubtreeReply {
  return { findings, seal: digestOf(task.seal, findings) };
}

/** Checks a task as a worker gets it, with the `texts` that it `needs`. */
export function readTask(job: unknown): SubtreeTask & { texts: string[] } {
  const task = read(TASK, job);
  demand(task.seal === subtreeTask(task.needs, task.assignment).seal, "the job is damaged");
  return task;
}

/** The simplex copies a basis into its memory unchecked. `nodes` is the number of the LP's degree rows. */
export function checkBasis({ start }: Subproblem, nodes: number | undefined): void {
  const fits = !start || (start.degreeStatus.length === nodes && start.rowStatus.length === start.rows.length);
  demand(fits, "a basis does not fit its rows");
}

/** Checks that a reply is to the task with this seal, and that what it leaves open lies within that task's subproblem. */
export function readFindings(
  reply: unknown,
  taskSeal: string,
  parent: Subproblem,
  rows: RowPool,
): Findings & { effort: number } {
  const { findings: packed, seal } = read(REPLY, reply);
  demand(seal === digestOf(taskSeal, packed), "the reply is damaged, or is to another job");
  const findings = rows.unpack(packed, (schemas) => schemas.findings);
  const { open, steps } = findings;
  const paths = open.map(({ path }) => path).sort();
  demand(
    open.every((child) => isWithin(child, parent)) && steps.every(({ path }) => path.startsWith(parent.path)),
    "the reply strays from its subtree",
  );
  demand(
    paths.every((path, i) => i === 0 || !path.startsWith(paths[i - 1])),
    "the reply's subproblems overlap",
  );
  for (const child of open) checkBasis(child, parent.start?.degreeStatus.length);
  return findings;
}

function isWithin(child: Subproblem, { path, zeros, ones, rows }: Subproblem): boolean {
  return (
    child.path.startsWith(path) &&
    child.path !== path &&
    zeros.every((id, i) => child.zeros[i] === id) &&
    ones.every((id, i) => child.ones[i] === id) &&
    rows.every((row, i) => i < child.rows.length && keyOf(child.rows[i]) === keyOf(row))
  );
}

/** The pool is emptied when the rows' text passes this many characters. */
const MOST_TEXT = 50e6;

/**
 * Packs and unpacks the messages of one search. Rows are most of a subproblem, and its relatives have much the same. So a
 * message has each row once and names it by number, and a row that has been seen before is the same object again.
 */
export class RowPool {
  private readonly known = new Map<string, Row>();
  private characters = 0;
  private readonly schema: Schema<Row>;

  constructor(private readonly stops: number) {
    this.schema = rowSchema(stops);
  }

  pack(message: object): string {
    const numbers = new Map<string, number>();
    const numbered = (value: unknown): unknown => {
      if (Array.isArray(value)) return typeof value[0] === "number" ? value : value.map(numbered);
      if (!isObject(value)) return value;
      if (!("form" in value))
        return Object.fromEntries(Object.entries(value).map(([field, entry]) => [field, numbered(entry)]));
      const key = keyOf(value as unknown as Row);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key);
    };
    const body = numbered(message);
    return JSON.stringify({ rows: [...numbers.keys()], body });
  }

  unpack<T>(json: string, choose: (schemas: MessageSchemas) => Schema<T>): T {
    const { rows, body } = read(PACKED, parse(json));
    const named = rows.map((key) => this.rowOf(key));
    return read(choose(messageSchemas(this.stops, named)), body);
  }

  private rowOf(key: string): Row {
    let row = this.known.get(key);
    if (row) return row;
    // As it was sent, since the schema's copy may order the fields otherwise, and so have another key.
    row = parse(key) as Row;
    read(this.schema, row);
    this.characters += key.length;
    if (this.characters > MOST_TEXT) {
      this.known.clear();
      this.characters = key.length;
    }
    this.known.set(key, row);
    return row;
  }
}
