// A worker thread's part in a shared search.
import { MOST_NODES } from "../../engines/branch-and-cut/capability.js";
import { Explorer } from "../../engines/branch-and-cut/sharing/explorer.js";
import { checkBasis, demand, RowPool, readTask, type SubtreeReply, subtreeReply } from "./jobs.js";
import { parse, readInstance } from "./schemas.js";

/** An explorer has its LP and its cuts, and is kept for the next job: so many of them, for so many milliseconds. */
const KEPT = { searches: 3, milliseconds: 60_000 };

interface Search {
  readonly explorer: Explorer;
  readonly rows: RowPool;
  readonly timer?: NodeJS.Timeout;
}

const searches = new Map<string, Search>();

export async function explore(job: unknown): Promise<SubtreeReply> {
  const task = readTask(job);
  const name = task.needs.join();
  const search = searches.get(name) ?? (await open(task.texts));
  const { explorer, rows, timer } = search;
  const assignment = rows.unpack(task.assignment, (schemas) => schemas.assignment);
  checkBasis(assignment.subproblem, explorer.nodes);
  // If it throws, its LP is in no known state. One that has just been opened is not kept yet, though its twin may be.
  if (timer) searches.delete(name);
  clearTimeout(timer);
  const findings = explorer.explore(assignment);
  keep(name, search);
  return subtreeReply(task, rows.pack(findings));
}

async function open([problem, packed]: string[]): Promise<Search> {
  const instance = readInstance(parse(problem));
  const rows = new RowPool(instance.size);
  const { seed, setup } = rows.unpack(packed, (schemas) => schemas.search);
  const { blueprint } = setup;
  demand(
    (blueprint.kind === "backbone" ? blueprint.free.length : instance.size) <= MOST_NODES,
    "the problem is too large",
  );
  // Nothing interrupts it: a thread that must stop is ended.
  return { explorer: (await Explorer.open(instance, setup, seed)) as Explorer, rows };
}

function keep(name: string, search: Search): void {
  if (searches.has(name)) drop(name);
  if (searches.size === KEPT.searches) drop([...searches.keys()][0]);
  searches.set(name, { ...search, timer: setTimeout(drop, KEPT.milliseconds, name).unref() });
}

function drop(name: string): void {
  const { explorer, timer } = searches.get(name) as Search;
  clearTimeout(timer);
  explorer.dispose();
  searches.delete(name);
}
