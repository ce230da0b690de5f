import { BlockSize } from "./block-size.js";
import { isPoint, type Place, placeAt } from "./places.js";
import { type Block, type Call, isCost, type Matrix, type Service, type Store } from "./service.js";
import type { RoadTable } from "./types.js";

/** Rows and columns, by their numbers. */
interface Rectangle {
  rows: number[];
  columns: number[];
}

export type KnownCells = Omit<RoadTable, "warnings" | "diagnostics">;

/** Marks a cell that has yet to be fetched, in the cache too. */
const MISSING = -1;

const isCell = (value: unknown): value is number | null => value === null || isCost(value);

/** A table between distinct places, as it is filled in. */
class Cells implements KnownCells {
  readonly points: number[][];
  readonly durations: Matrix;
  distances?: Matrix;
  readonly snaps: (number | null)[];

  constructor(places: Place[]) {
    const blank = (): Matrix => places.map(() => Array(places.length).fill(MISSING));
    this.points = places.map(({ point }) => point);
    this.durations = blank();
    this.distances = blank();
    this.snaps = places.map(() => null);
  }

  /** For each place here, its number among `points`, or −1. */
  positionsIn(points: readonly unknown[]): number[] {
    const position = new Map(points.map((point, i) => [isPoint(point) ? placeAt(point).key : "", i]));
    return this.points.map((point) => position.get(placeAt(point).key) ?? -1);
  }

  /** Copies the cells that another table has. */
  copy(known: KnownCells): void {
    const at = this.positionsIn(known.points);
    if (!known.distances) this.distances = undefined;
    for (const [row, i] of at.entries()) {
      if (i < 0) continue;
      if (isCost(known.snaps?.[i])) this.snaps[row] = known.snaps[i];
      for (const [column, j] of at.entries()) {
        const duration = known.durations[i]?.[j];
        const distance = known.distances ? known.distances[i]?.[j] : null;
        if (!isCell(duration) || !isCell(distance)) continue;
        this.durations[row][column] = duration;
        if (this.distances) this.distances[row][column] = distance;
      }
    }
  }

  fill({ rows, columns }: Rectangle, block: Block): void {
    if (!block.distances) this.distances = undefined;
    for (const [i, row] of rows.entries()) {
      this.snaps[row] = block.snaps[i] ?? this.snaps[row];
      for (const [j, column] of columns.entries()) {
        this.durations[row][column] = row === column ? 0 : block.durations[i][j];
        if (this.distances && block.distances) this.distances[row][column] = row === column ? 0 : block.distances[i][j];
      }
    }
  }

  /**
   * Rows that lack the same columns make a rectangle. So one new stop makes two:
   *
   *     · · a ·
   *     · · a ·
   *     b b b b
   *     · · a ·
   */
  missing(): Rectangle[] {
    const rectangles = new Map<string, Rectangle>();
    for (const [row, cells] of this.durations.entries()) {
      const columns = [...cells.keys()].filter((column) => cells[column] === MISSING);
      if (columns.length === 0) continue;
      const key = columns.join();
      const rectangle = rectangles.get(key) ?? { rows: [], columns };
      rectangles.set(key, rectangle);
      rectangle.rows.push(row);
    }
    return [...rectangles.values()];
  }

  /** A copy with a row for each of `points`, which may repeat. */
  spread(points: readonly (readonly number[])[]): KnownCells {
    const position = new Map(this.points.map((point, i) => [placeAt(point).key, i]));
    const at = points.map((point) => position.get(placeAt(point).key) ?? -1);
    const pick = (matrix: Matrix): Matrix => at.map((i) => at.map((j) => matrix[i][j]));
    return {
      points: points.map(([east, north]) => [east, north]),
      durations: pick(this.durations),
      ...(this.distances && { distances: pick(this.distances) }),
      snaps: at.map((i) => this.snaps[i]),
    };
  }
}

/** A table, whole or not, with when its oldest cell was fetched. */
interface Kept {
  cells: KnownCells;
  fetched: number;
}

export const KEPT_MILLISECONDS = 7 * 24 * 3600 * 1000;

/** This many of the latest tables are searched for one to build on. */
const RECENT_TABLES = 8;

const area = ({ rows, columns }: Rectangle): number => rows.length * columns.length;
const keyOf = (points: number[][]): string => `table ${points.join(";")}`;

/** Fetches tables in as few requests as the service allows, and builds on those that it has had before. */
export class Tables {
  private readonly size: BlockSize;
  private last?: Kept;

  constructor(
    private readonly service: Service,
    private readonly store?: Store,
  ) {
    this.size = new BlockSize(service.mostSide);
  }

  async get(places: Place[], known: KnownCells | undefined, call: Call): Promise<Cells> {
    const cells = new Cells(places);
    const earlier = known ? { cells: known, fetched: 0 } : await this.recall(cells);
    if (earlier) cells.copy(earlier.cells);
    const kept = { cells, fetched: earlier?.fetched ?? Date.now() };
    const missing = cells.missing();
    let grown = false;
    try {
      if (missing.length > 0) await this.service.check?.(places, call);
      for await (const _ of this.fetch(places, cells, missing, call)) grown = true;
    } finally {
      // What came before a failure is kept too, so that the next try goes on from there.
      if (grown || earlier) this.last = known ? { cells, fetched: Date.now() } : kept;
      // The caller's own cells are of unknown age, and stay out of the cache.
      if (grown && !known) await this.keep(kept);
    }
    return cells;
  }

  private async *fetch(places: Place[], cells: Cells, pending: Rectangle[], call: Call): AsyncGenerator<void> {
    const total = pending.reduce((sum, rectangle) => sum + area(rectangle), 0);
    let done = 0;
    const report = (): void =>
      call.report({ phase: "table", done, total, message: `Finding road times: ${Math.floor((100 * done) / total)}%` });
    while (pending.length > 0) {
      report();
      const { rows, columns } = pending[0];
      const [height, width] = this.size.next(rows.length, columns.length, total - done);
      const block = { rows: rows.slice(0, height), columns: columns.slice(0, width) };
      const [from, to] = [block.rows, block.columns].map((side) => side.map((i) => places[i]));
      try {
        cells.fill(block, await this.service.table(from, to, call));
      } catch (error) {
        this.size.refuse(height, width, error);
        continue;
      }
      this.size.accept(height, width);
      done += area(block);
      const beside = { rows: block.rows, columns: columns.slice(width) };
      const below = { rows: rows.slice(height), columns };
      pending.splice(0, 1, ...[beside, below].filter(area));
      yield;
    }
    if (total > 0) report();
  }

  /** The fresh table that shares the most places, if that is at least half: fewer would add requests and save little. */
  private async recall(cells: Cells): Promise<Kept | undefined> {
    const shared = (points: number[][]): number => cells.positionsIn(points).filter((at) => at >= 0).length;
    const last = this.last?.cells.points;
    const recent = (await this.store?.get<number[][][]>("recent")) ?? [];
    const choices = [...(last ? [last] : []), cells.points, ...recent].map((points) => ({ points, n: shared(points) }));
    for (const { points, n } of choices.sort((a, b) => b.n - a.n)) {
      if (2 * n < cells.points.length) break;
      const kept = points === last ? this.last : await this.store?.get<Kept>(keyOf(points));
      if (kept && Date.now() - kept.fetched < KEPT_MILLISECONDS) return kept;
    }
    return undefined;
  }

  private async keep(kept: Kept): Promise<void> {
    if (!this.store) return;
    const { points } = kept.cells;
    await this.store.set(keyOf(points), kept);
    const others = ((await this.store.get<number[][][]>("recent")) ?? []).filter((old) => keyOf(old) !== keyOf(points));
    await this.store.set("recent", [points, ...others].slice(0, RECENT_TABLES));
  }
}
