import type { Backbone } from "../../backbone/backbone.js";
import { chainFor, MOST_NODES, nodeCount } from "../../engines/branch-and-cut/capability.js";
import type { CutOptions } from "../../engines/branch-and-cut/index.js";
import { type Derived, deriveRun } from "../../run/derived-run.js";
import type { Incumbent } from "../../run/incumbent.js";
import { Run } from "../../run/run.js";
import { MOST_COLUMNS, MOST_DEPTH } from "../../verify/format.js";
import { checkedHull } from "./checked-hull.js";
import { byTolls, withoutSearch } from "./heading.js";
import type { Addition, Claims, Entry } from "./log.js";
import { Transcript } from "./transcript.js";

/** A log of this many numbers makes a certificate of up to 200 MB or so. */
const MOST_NUMBERS = 2e7;

export type Cut = (run: Run, backbone: Backbone, options: CutOptions) => Promise<void>;

/** Runs branch and cut so that every bound has its grounds in a log. */
export class Recorder {
  private readonly entries: Entry[] = [];
  private transcript: Transcript | null = null;
  private claims: Claims | null = null;
  private isLogged = true;
  private numbers = 0;
  private isClosed = false;

  /** Brings the log up to date, and returns it. It only ever grows. */
  catchUp(): readonly Entry[] {
    if (this.isLogged || this.isClosed) return this.entries;
    this.isLogged = true;
    if (this.transcript) this.add(this.transcript.take());
    if (this.claims && !this.isClosed) this.entries.push({ claims: this.claims });
    return this.entries;
  }

  /** Checks that branch and cut can take the problem. If so, gives the function that solves it for the `parent`. */
  prepare(parent: Run, reduction: Derived | null, planned: Backbone): ((cut: Cut) => Promise<void>) | null {
    let search = 0;
    // Apart from the parent, whose bounds may have come from anywhere.
    const run: Run = new Run(parent.instance, parent.settings, {
      poll: () => parent.isInterrupted(),
      improved: (best) => this.notice(best, search, parent),
    });
    this.claims = { lowerBound: 0, maxPrize: run.best.maxPrize, boundSearch: null, prizeSearch: null };
    const inner = reduction ? deriveRun(run, reduction) : run;
    const { backbone, centre } = checkedHull(inner, planned);
    const nodes = nodeCount(inner.instance, backbone);
    if (nodes > MOST_NODES) {
      this.entries.push({
        refusal: `it takes branch and cut, which would need ${nodes} nodes and can have ${MOST_NODES}`,
      });
      return null;
    }
    if (reduction && inner.instance.size < run.instance.size) this.entries.push({ omitted: omittedBy(reduction, run) });
    const plain = withoutSearch(inner, chainFor(inner.instance, backbone), centre);
    const first = plain ?? byTolls(inner.instance);
    if (first) this.add(first);
    const record: CutOptions["record"] = (look) => {
      if (plain) return;
      this.catchUp();
      // The checker's model may have somewhat more splices.
      if (look().model.columns.count > 0.8 * MOST_COLUMNS) this.close("its model has too many columns to be checked");
      else this.transcript = new Transcript(++search, look, centre);
    };
    return async (cut) => {
      const { tour } = parent.best;
      if (tour) inner.offer(reduction?.reduce?.(tour) ?? tour);
      if (!inner.shouldStop()) await cut(inner, backbone, { record });
    };
  }

  /** Says why the log ends here. */
  close(ending: string): void {
    this.catchUp();
    if (!this.isClosed) this.entries.push({ ending });
    this.isClosed = true;
  }

  /** A bound can only have come from the search that is going on. */
  private notice({ tour, prize, lowerBound, maxPrize }: Incumbent, search: number, parent: Run): void {
    const known = this.claims as Claims;
    if (lowerBound > known.lowerBound || maxPrize < known.maxPrize) {
      const boundSearch = lowerBound > known.lowerBound ? search : known.boundSearch;
      this.claims = {
        lowerBound,
        maxPrize,
        boundSearch,
        prizeSearch: maxPrize < known.maxPrize ? search : known.prizeSearch,
      };
      this.isLogged = false;
    } else if (tour) parent.offer(tour);
    parent.capPrize(maxPrize);
    if (prize <= parent.best.prize) parent.raiseBound(lowerBound);
  }

  private add(addition: Addition): void {
    const { sets, fixings, steps } = addition;
    for (const set of sets) this.numbers += set.length;
    for (const multipliers of [...fixings.map(([, each]) => each), ...steps.map((step) => step.multipliers)])
      this.numbers += multipliers ? multipliers.nodes.length + 2 * multipliers.rows.length : 0;
    if (this.numbers > MOST_NUMBERS || steps.some(({ path }) => path.length >= MOST_DEPTH))
      this.close("the search grew too large to keep");
    else this.entries.push({ addition });
  }
}

function omittedBy({ reduce }: Derived, { instance }: Run): number[] {
  return [...Array(instance.size).keys()].filter((stop) => reduce?.(Int32Array.of(stop)).length === 0);
}
