// The one scheduler. It gives engines their turns as table.ts says, by counted work and never by the clock:
//
//   lead     ├─────────┤ ├─────────┤     ├─────────┤ …     reports its work as it goes
//   beside             ├─┤         ├─────┤                 each earns a share of that, and runs once it is owed enough

import type { Algorithm } from "../model/types.js";
import type { Engine, Spend } from "./engines/engine.js";
import { ENGINES, type EngineName } from "./engines/index.js";
import type { Situation } from "./situation.js";

/** `limit` is the work that the groups round a row allow to branch and cut. */
type Query<Answer> = (situation: Situation, limit: number) => Answer;

interface AnyRow {
  /** Default: always. */
  readonly when?: Query<boolean | Promise<boolean>>;
  /** What the result is to call the algorithm from here on, if not the engine's own. */
  readonly reports?: Algorithm;
  /** The work that the engine may have done in all by the end of this turn; for a group, its `limit`. Default: no end. */
  readonly work?: Query<number>;
}

interface Turn extends AnyRow {
  readonly engine: EngineName;
  /** They work in this order, and each earns its share of the work of those after it too. */
  readonly beside?: readonly Share[];
  /** It runs even once it is proved that there is no tour, to say why. */
  readonly isForRefutedRuns?: boolean;
}

interface Group extends AnyRow {
  readonly rows: () => readonly TableRow[];
  /** A problem that stands in for this one. The group is passed over if there is none. */
  readonly on?: Query<Situation | null | Promise<Situation | null>>;
}

export type TableRow = Turn | Group;

/** An engine that works beside another. Its steps must be synchronous. */
export interface Share {
  readonly engine: EngineName;
  readonly when?: (situation: Situation) => boolean;
  /** What it is owed for so much `work` by the others, who had done so much `before`. */
  earns(situation: Situation, work: number, before: number): number;
}

/** An engine that has been opened, with its books. */
interface Account {
  readonly engine: Engine;
  readonly name: EngineName;
  readonly situation: Situation;
  done: number;
  owed: number;
  othersDone: number;
}

type Companion = readonly [Share, Account];

/** Follows the rows, and then lets go of what the engines hold. */
export async function schedule(rows: readonly TableRow[], situation: Situation): Promise<void> {
  const scheduler = new Scheduler();
  try {
    await scheduler.follow(rows, situation, Infinity);
  } finally {
    for (const { engine } of scheduler.accounts) if (engine.close) await engine.close();
  }
}

class Scheduler {
  readonly accounts: Account[] = [];

  async follow(rows: readonly TableRow[], situation: Situation, limit: number): Promise<void> {
    const { run, context } = situation;
    for (const row of rows) {
      if (run.isDone && !("engine" in row && row.isForRefutedRuns)) continue;
      // Most conditions are known at once, and to await each would be a good part of a tiny solve.
      const holds = row.when?.(situation, limit) ?? true;
      if (!holds || (holds !== true && !(await holds))) continue;
      if (run.isInterrupted()) return;
      if (row.reports) context.onAlgorithm(row.reports);
      const work = row.work?.(situation, limit) ?? Infinity;
      if ("engine" in row) {
        await this.lead(row, situation, work);
        continue;
      }
      const inner = row.on ? await row.on(situation, limit) : situation;
      if (inner && inner !== situation && run.best.tour) inner.run.offer(run.best.tour);
      if (inner) await this.follow(row.rows(), inner, Math.min(limit, work));
    }
  }

  private async open(name: EngineName, situation: Situation): Promise<Account> {
    let account = this.accounts.find((open) => open.name === name && open.situation === situation);
    if (!account) {
      account = { engine: await ENGINES[name](situation), name, situation, done: 0, owed: 0, othersDone: 0 };
      this.accounts.push(account);
    }
    return account;
  }

  private async lead({ engine: name, beside = [] }: Turn, situation: Situation, work: number): Promise<void> {
    situation.context.trace.switchTo(name, situation);
    const account = await this.open(name, situation);
    const { engine } = account;
    if (!(work - account.done > engine.leastWork)) return;
    const companions: Companion[] = [];
    for (const share of beside)
      if (share.when?.(situation) ?? true) companions.push([share, await this.open(share.engine, situation)]);
    enter(account);
    const done = await engine.step(work - account.done, spender(account, companions));
    account.done += done;
  }
}

function enter({ engine, name, situation }: Account): void {
  situation.context.trace.switchTo(name, situation);
  if (engine.algorithm && !situation.run.isDone) situation.context.onAlgorithm(engine.algorithm);
}

/** What an engine calls with its work, so that those beside it get theirs; nothing if it works alone. */
function spender(lead: Account, companions: readonly Companion[]): Spend | undefined {
  if (companions.length === 0) return undefined;
  const { situation } = lead;
  const spenders = companions.map(([, account], i) => spender(account, companions.slice(0, i)));
  return (work) => {
    let total = 0;
    for (let i = 0; i < companions.length; i++) {
      const [share, account] = companions[i];
      account.owed += share.earns(situation, work, account.othersDone);
      account.othersDone += work;
      if (!(account.owed > account.engine.leastWork) || situation.run.isDone) continue;
      enter(account);
      const done = account.engine.step(account.owed, spenders[i]) as number;
      account.owed -= done;
      account.done += done;
      total += done;
      enter(lead);
    }
    return total;
  };
}
