import type { Place } from "./places.js";
import { type Call, NoRoute, roadError, type Service, type Store, TooBig } from "./service.js";

type Line = number[][];

/** Legs remembered for the next path, which after a small change shares most of them. */
const LEGS_KEPT = 10_000;

/** Fetches the line of each leg, in runs as long as the service allows. */
export class Paths {
  private readonly legs = new Map<string, Line>();
  private mostPoints: number;

  constructor(
    private readonly service: Service,
    private readonly name: string,
    private readonly store?: Store,
  ) {
    this.mostPoints = service.mostPoints;
  }

  async get(places: Place[], call: Call): Promise<Line[]> {
    const keys = places.slice(1).map((to, i) => `${places[i].key};${to.key}`);
    const key = `path ${keys.join(" ")}`;
    let lines = keys.map((leg) => this.legs.get(leg));
    if (lines.includes(undefined)) lines = (await this.store?.get<Line[]>(key)) ?? lines;
    if (lines.includes(undefined)) {
      await this.fetch(places, lines, call);
      await this.store?.set(key, lines);
    }
    if (this.legs.size > LEGS_KEPT) this.legs.clear();
    return (lines as Line[]).map((line, i) => {
      this.legs.set(keys[i], line);
      return line.map((point) => [...point]);
    });
  }

  private async fetch(places: Place[], lines: (Line | undefined)[], call: Call): Promise<void> {
    const total = lines.length;
    const report = (done: number): void =>
      call.report({ phase: "path", done, total, message: `Tracing the path: ${done} of ${total} legs` });
    let mostPoints = this.mostPoints;
    for (let first = lines.indexOf(undefined); first >= 0; first = lines.indexOf(undefined)) {
      report(first);
      const run = places.slice(first, lines.lastIndexOf(undefined, first + mostPoints - 2) + 2);
      try {
        lines.splice(first, run.length - 1, ...(await this.service.path(run, call)));
      } catch (error) {
        if (error instanceof NoRoute && run.length === 2) {
          throw roadError("no-road", `${this.name} has no road from ${run[0].name} to ${run[1].name}.`, run);
        }
        if (!(error instanceof TooBig || error instanceof NoRoute) || run.length === 2) throw error;
        // Halving also closes in on the leg that has no road.
        const stated = error instanceof TooBig ? (error.stated ?? Infinity) : Infinity;
        mostPoints = Math.max(2, stated < run.length ? stated : Math.ceil(run.length / 2));
        if (error instanceof TooBig) this.mostPoints = mostPoints;
      }
    }
    report(total);
  }
}
