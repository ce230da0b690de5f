// The task of a shared search, and its reply.
import { keyOf } from "../../engines/branch-and-cut/model/rows.js";
import type { Subproblem } from "../../engines/branch-and-cut/tree/subproblem.js";
import type { Findings } from "../../engines/branch-and-cut/tree/tree.js";
import { digestOf } from "../digest.js";
import { demand, record, text } from "./check.js";
import type { RowPool } from "./row-pool.js";

export interface SubtreeTask {
  readonly kind: "subtree";
  /** The digests of the instance and of the briefing, which are sent once. */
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

export function subtreeTask(needs: string[], assignment: string): SubtreeTask {
  return { kind: "subtree", needs, assignment, seal: digestOf(...needs, assignment) };
}

export function subtreeReply(task: SubtreeTask, findings: string): SubtreeReply {
  return { findings, seal: digestOf(task.seal, findings) };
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
  const { findings: packed, seal } = record<SubtreeReply>({ findings: text(), seal: text() })(reply);
  demand(seal === digestOf(taskSeal, packed), "the reply is damaged, or is to another job");
  const findings = rows.unpack(packed, (shapes) => shapes.findings);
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
