import { type Backbone, givenChain, hullBackbone } from "../../backbone/backbone.js";
import { hemisphereCentre } from "../../backbone/sphere.js";
import { chainFor, MOST_NODES, nodeCount } from "../../engines/branch-and-cut/capability.js";
import type { CutOptions } from "../../engines/branch-and-cut/index.js";
import { RADIANS } from "../../model/metrics.js";
import { type Derived, deriveRun, type Incumbent, Run } from "../../run/run.js";
import { MOST_COLUMNS, MOST_DEPTH } from "../../verify/format.js";
import { hullRanks } from "../../verify/hull.js";
import type { Addition, Claims, Entry } from "./log.js";
import { byTolls, type Centre, Transcript, withoutSearch } from "./transcript.js";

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
      improved: (best) => this.onImproved(best, search, parent),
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
    const record: CutOptions["record"] = (current) => {
      if (plain) return;
      this.catchUp();
      // The checker's model may have somewhat more splices.
      if (current().model.columns.count > 0.8 * MOST_COLUMNS)
        this.close("its model has too many columns to be checked");
      else this.transcript = new Transcript(++search, current, centre);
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
  private onImproved({ tour, prize, lowerBound, maxPrize }: Incumbent, search: number, parent: Run): void {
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

/** Metres for each stop. On a smaller hull, the checker's allowance for its own projection would undo a proof. */
const LEAST_WIDTH = 1e-9;

/**
 * The backbone, as the checker will accept it. A hull on the sphere is found in doubles, so of stops that lie along a
 * great circle it may hold some that are a hair inside. Those become free.
 */
function checkedHull({ instance, distance }: Run, backbone: Backbone): { backbone: Backbone; centre: Centre } {
  const { costs, size } = instance;
  const { source, stops } = backbone;
  if (costs.metric !== "haversine" || source !== "hull" || !chainFor(instance, backbone))
    return { backbone, centre: undefined };
  const axis = hemisphereCentre(costs.xy);
  if (!axis || !stops.some((stop) => distance(stops[0], stop) > LEAST_WIDTH * size))
    return { backbone: givenChain(instance), centre: undefined };
  const [x, y, z] = axis;
  const centre = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))].map((angle) => angle / RADIANS || 0);
  const points = Array.from({ length: size }, (_, stop) => [costs.xy[2 * stop], costs.xy[2 * stop + 1]]);
  const ranks = hullRanks({ metric: costs.metric, points }, centre);
  const hull = Int32Array.from(new Set(stops)).filter((stop) => ranks[stop] >= 0);
  const kept =
    hull.length > 0
      ? hullBackbone(
          instance,
          hull.sort((a, b) => ranks[a] - ranks[b]),
        )
      : givenChain(instance);
  return { backbone: kept, centre };
}
