import { InputError } from "../../problem/input-error.js";
import type { ReadOptions, Source } from "../types.js";
import type { Grid } from "./grid.js";
import { findNamedHeader, splitHeader } from "./header.js";
import { readMatrix } from "./matrix.js";
import { findMatrix } from "./matrix-layout.js";
import { readStopTable } from "./stop-table.js";

/** Reads cells as a list of stops or as a cost matrix, whichever they are. */
export function readGrid(grid: Grid, options: ReadOptions): Source {
  if (grid.rows.length === 0) throw new InputError("the file has no stops");
  if (options.format === "matrix") return readMatrix(findMatrix(grid), options);
  const columns = options.columns ?? {};
  const header = findNamedHeader(grid, columns);
  const told =
    options.format === "table" || (columns.x ?? columns.y ?? columns.latitude ?? columns.longitude) !== undefined;
  // Labels that run from A to Z include X and Y, so a matrix may seem to have a header; but then it is square.
  const narrow = header >= 0 && grid.rows.length - header > grid.rows[header].length + 1;
  if (!told && !narrow) {
    const layout = findMatrix(grid);
    if (layout.evidence === "labels" || (layout.evidence === "diagonal" && header < 0))
      return readMatrix(layout, options);
  }
  return { ...readStopTable(splitHeader(grid, header), options), format: "table" };
}
