import { joinMatrix } from "../source/join.js";
import { ColumnError, fileError } from "../source/messages.js";
import { stopCount } from "../source/stops.js";
import type { ReadOptions, Source } from "../types.js";
import { columnError } from "./columns.js";
import { filledCount, type Grid, HEAD_ROWS, rowsFrom, type Table, widthOf } from "./grid.js";
import { namesCoordinates } from "./headings.js";
import { findLegs, type LegsLayout, legsIn, readLegs } from "./legs.js";
import { findNamedHeader, splitHeader } from "./margins.js";
import { findMatrix, readMatrix } from "./matrix.js";
import { findPairs, readPlaces } from "./pair-cells.js";
import { readStopTable } from "./stop-table.js";

/** Reads cells as a list of stops, a cost matrix or a list of legs, whichever they are. */
export function readGrid(grid: Grid, options: ReadOptions): Source {
  if (grid.rows.length === 0) throw fileError("no-stops", "the file has no stops");
  if (options.format === "matrix") return readMatrix(findMatrix(grid), options);
  if (options.format === "legs") return readLegs(orRefuse(findLegs(grid, true)), options);
  const header = findNamedHeader(grid, options.columns ?? {});
  const costs = wantsStops(options) ? undefined : readCosts(grid, header, options);
  if (costs) return costs;
  try {
    return { ...readPlaces((header < 0 && findPairs(grid)) || splitHeader(grid, header), options), format: "table" };
  } catch (error) {
    if (!options.matrix || header >= 0) throw error;
    // Nothing but the matrix's size tells a header from a stop.
    const spare = grid.rows.length - stopCount(options.matrix.problem);
    const top =
      spare === 0
        ? 0
        : 1 +
          Math.max(
            0,
            grid.rows.slice(0, spare).findIndex((row) => filledCount(row) > 1),
          );
    const table = { ...rowsFrom(grid, top, Math.max(0, top - 1)), header: grid.rows[top - 1]?.map(String) };
    return readUnplaced(table, options, error);
  }
}

/** Reads objects, which have been made into a table, as stops or as legs. */
export function readRecords(table: Table, options: ReadOptions): Source {
  const legs =
    options.format === "legs" ? orRefuse(legsIn(table, true)) : wantsStops(options) ? undefined : legsIn(table);
  if (legs) return readLegs(legs, options);
  try {
    return readPlaces(table, options);
  } catch (error) {
    if (!options.matrix || namesCoordinates(table.header ?? [])) throw error;
    return readUnplaced(table, options, error);
  }
}

function wantsStops({ format, matrix, columns: { x, y, latitude, longitude } = {} }: ReadOptions): boolean {
  return format === "table" || (matrix ?? x ?? y ?? latitude ?? longitude) !== undefined;
}

function readCosts(grid: Grid, header: number, options: ReadOptions): Source | undefined {
  // Labels that run from A to Z include X and Y, so a matrix may seem to have a header; but then it is square.
  const narrow = header >= 0 && grid.rows.length - header > grid.rows[header].length + 1;
  const isLong = grid.rows.length > 4 * widthOf(grid.rows) + HEAD_ROWS;
  const layout = narrow || isLong ? undefined : findMatrix(grid);
  const isMatrix = layout?.evidence === "labels" || (layout?.evidence === "shape" && header < 0);
  const legs = isMatrix && !layout.fault ? undefined : findLegs(grid);
  if (legs && !(isMatrix && legs.isGuess)) return readLegs(legs, options);
  if (!isMatrix) return undefined;
  const matrix = readMatrix(layout, options);
  const { table, names } = layout;
  // Coordinates beside the costs say where to draw.
  if (!namesCoordinates(table.header?.filter((heading) => !names?.includes(heading)) ?? [])) return matrix;
  return joinMatrix(
    { ...readStopTable({ ...table, notes: [] }, options), format: "matrix" },
    { ...matrix, names: undefined },
  );
}

/** Stops that get their costs from a matrix need no coordinates. */
function readUnplaced(table: Table, options: ReadOptions, error: unknown): Source {
  const { x, y, latitude, longitude } = options.columns ?? {};
  if (!(error instanceof ColumnError) || (x ?? y ?? latitude ?? longitude) !== undefined) throw error;
  const size = stopCount(options.matrix?.problem ?? {});
  if (table.rows.length !== size)
    throw columnError(table, `the matrix has ${size} stops, but the list has ${table.rows.length}`);
  return { ...readStopTable(table, options, false), format: "table" };
}

function orRefuse(layout: LegsLayout | undefined): LegsLayout {
  if (layout) return layout;
  throw fileError("malformed-file", "a list of legs needs three columns: from, to and a cost");
}
