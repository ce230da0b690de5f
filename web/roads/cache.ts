import type { RoadRequest, Roads, RoadTable } from "hulltour/roads";
import { InputError } from "../../src/model/diagnostics.ts";

/** A line along the roads, as `[longitude, latitude]` points. */
export type Way = number[][];

/** Undo finds the last tables at hand: this many, and fewer when they would hold more than so many cells in all. */
const KEPT = { tables: 20, cells: 4_000_000 };

export const legKey = (from: readonly number[], to: readonly number[]) => `${from};${to}`;

/** What is known of one source of roads, and the way to ask it for more. It holds no address, and so no key. */
export class RoadCache {
  readonly name: string;
  readonly profile: Roads["profile"];
  readonly credit: string;
  /** `null` after a reload or from a link: nobody is asked anything until the visitor connects. */
  readonly live: Roads | null;
  readonly ways = new Map<string, Way>();
  #tables: RoadTable[];

  constructor(about: Pick<Roads, "name" | "profile" | "credit">, live: Roads | null, table?: RoadTable) {
    this.name = about.name;
    this.profile = about.profile;
    this.credit = about.credit;
    this.live = live;
    this.#tables = table ? [table] : [];
  }

  /** The table of just these points, if it has been had before. */
  cached(points: readonly (readonly number[])[]): RoadTable | undefined {
    const wanted = points.join(";");
    return this.#tables.find((table) => table.points.length === points.length && table.points.join(";") === wanted);
  }

  /** Asks only for the rows and columns of points that no table at hand has. */
  async table(points: number[][], request: RoadRequest): Promise<RoadTable> {
    const [known] = this.#tables
      .map((table) => {
        const index = new Map(table.points.map((point, i) => [String(point), i]));
        const places = points.map((point) => index.get(String(point)) ?? -1);
        return { table, places, missing: places.filter((place) => place < 0).length };
      })
      .sort((a, b) => a.missing - b.missing);
    if (!this.live) {
      if (known?.missing === 0) return partOf(known.table, known.places);
      throw new InputError("The roads to a new or moved stop are not known. Connect to a road server, or undo.");
    }
    const table = await this.live.table(points, { ...request, known: known?.table });
    const count = Math.max(2, Math.min(KEPT.tables, Math.floor(KEPT.cells / points.length ** 2)));
    this.#tables = [table, ...this.#tables].slice(0, count);
    return table;
  }

  /** Fills in `ways` for the legs from each point to the next, if there is anyone to ask. */
  async trace(points: number[][], request: RoadRequest): Promise<void> {
    const keys = points.slice(1).map((to, i) => legKey(points[i], to));
    if (!this.live || keys.every((key) => this.ways.has(key))) return;
    for (const [i, way] of (await this.live.path(points, request)).entries()) this.ways.set(keys[i], way);
  }
}

function partOf({ points, durations, distances, snaps }: RoadTable, places: number[]): RoadTable {
  const pick = <Entry>(list: Entry[]) => places.map((place) => list[place]);
  return {
    points: pick(points),
    durations: pick(durations).map(pick),
    distances: distances && pick(distances).map(pick),
    snaps: pick(snaps),
    warnings: [],
  };
}
