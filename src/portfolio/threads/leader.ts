import type { Backbone } from "../../backbone/backbone.js";
import { nodeCount } from "../../engines/branch-and-cut/capability.js";
import { type Transport, TreeDriver } from "../../engines/branch-and-cut/sharing/driver.js";
import type { SearchSetup, Share } from "../../engines/branch-and-cut/sharing/shared-search.js";
import type { Findings } from "../../engines/branch-and-cut/tree/tree.js";
import { Helper } from "../../run/lockstep.js";
import type { Run } from "../../run/run.js";
import { threadsAllowed } from "../../runtime/worker-pool.js";
import { HELPERS } from "../parameters.js";
import type { HelperJob } from "./helper.js";

/** Leads branch and cut on several threads. This thread solves subproblems too, and sees to the others in `tick`. */
export class Leader {
  private readonly columns: number;
  private readonly helpers: Helper<HelperJob>[] = [];
  private starting: Helper<HelperJob>[] | null = null;
  private clock = 0;
  /** The helper that runs local search while there is no tree to share. */
  private localSearcher: Helper<HelperJob> | null = null;
  /** While a tree is being shared. */
  private driver: TreeDriver | null = null;

  constructor(
    private readonly run: Run,
    private readonly backbone: Backbone,
  ) {
    this.columns = nodeCount(run.instance, backbone) ** 2 / 2;
  }

  get isSearchingLocally(): boolean {
    return this.localSearcher?.isLost === false;
  }

  /** Starts the helpers, unless that has been done. Says whether there are any. */
  async start(): Promise<boolean> {
    const { instance, settings } = this.run;
    const length = Math.min(threadsAllowed(settings.threads), Math.floor(HELPERS.mostColumns / this.columns)) - 1;
    this.starting ??= Array.from({ length }, (_, i) => {
      return new Helper(this.run, { type: "open", instance, backbone: this.backbone, seed: settings.seed + i + 1 });
    });
    await Promise.all(this.starting.map(({ launched }) => launched));
    return this.starting.length + this.helpers.length > 0;
  }

  /** After `start`: has a helper run Lin–Kernighan until the root is split. */
  async searchLocally(): Promise<void> {
    await this.join();
    if (this.run.best.tour) this.localSearcher = this.helpers[0] ?? null;
  }

  /** Has the helper that runs local search first spend this long on a Held–Karp bound. False if there is none. */
  boundApart(effort: number): boolean {
    const { localSearcher, run } = this;
    const job: HelperJob = { type: "bound", tour: run.best.tour as Int32Array, effort };
    localSearcher?.post(this.clock, job, (bound: number | null) => bound && run.raiseBound(bound));
    return localSearcher !== null;
  }

  /** As `tick`, at a moment when no reply may be acted on. */
  pass(effort: number): void {
    this.clock += effort;
  }

  /** Call it with all the work that is done on this thread. `suggest` may give a start for local search. */
  tick(effort: number, suggest?: () => Int32Array | undefined): void {
    this.clock += effort;
    const { helpers, localSearcher, run } = this;
    for (const helper of helpers) helper.catchUp(this.clock);
    while (localSearcher && !localSearcher.isLost && localSearcher.load < 2) {
      const job: HelperJob = {
        type: "kick",
        tour: run.best.tour as Int32Array,
        from: suggest?.(),
        ...HELPERS.localSearchTurn,
      };
      localSearcher.post(this.clock, job, (tour: number[] | null) => tour && run.offer(tour));
    }
    this.driver?.handOut();
  }

  readonly share: Share = async (search) => {
    const { goal, tree, solve } = search;
    const goAloneUntil = (time: number, open = 0): boolean => {
      while ((this.clock < time || tree.open.length < open) && !goal.spend(0) && tree.advance(solve));
      return !tree.isExhausted && !goal.spend(0);
    };
    if (!this.starting) {
      if (this.run.settings.threads === 1) return;
      if (!goAloneUntil(HELPERS.after.work, HELPERS.after.open)) return;
      if (!(await this.start())) return;
      if (!goAloneUntil(this.clock + HELPERS.starting)) return;
    }
    await this.join();
    this.localSearcher = null;
    this.driver = new TreeDriver(search, this.transportFor(search.getSetup()));
    try {
      await this.driver.run();
    } finally {
      this.driver = null;
    }
  };

  close(): void {
    for (const helper of [...this.helpers, ...(this.starting ?? [])]) helper.release({ type: "close" });
  }

  /** Those that cannot be had are done without. */
  private async join(): Promise<void> {
    for (const helper of this.starting?.splice(0) ?? []) {
      if (await helper.hasOpened()) this.helpers.push(helper);
      else helper.release();
    }
  }

  /** Replies come in `tick`, by the counted clock, so the search repeats. */
  private transportFor(setup: SearchSetup): Transport {
    const { helpers } = this;
    // How many subproblems each helper has. It counts as full until it has its model, so that none waits for that.
    const jobs = helpers.map(() => Infinity);
    const effort = HELPERS.setup.fixed + HELPERS.setup.perColumn * this.columns;
    for (const [i, helper] of helpers.entries())
      helper.post(this.clock, { type: "setup", setup, effort }, () => jobs.fill(0, i, i + 1));
    const loads = (): number[] => jobs.map((count, i) => (helpers[i].isLost ? Infinity : count));
    return {
      solvesHere: true,
      nextEffort: (open) => (Math.min(...loads()) < (open >= HELPERS.plenty ? 2 : 1) ? HELPERS.jobWork : null),
      send: (assignment, onReply) => {
        const i = loads().indexOf(Math.min(...loads()));
        jobs[i]++;
        helpers[i].post(this.clock, { type: "explore", assignment }, (findings: Findings | null) => {
          jobs[i]--;
          onReply(findings);
        });
      },
      receive: (isIdle) => (isIdle ? this.tick(HELPERS.idleStep) : undefined),
    };
  }
}
