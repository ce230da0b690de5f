import { show } from "../../model/diagnostics.js";
import { ColumnError } from "../column-error.js";
import { listOf, type Table, widthOf } from "./grid.js";
import type { Role } from "./headings.js";

/** The column of each role, from 0. */
export type Chosen = { [Key in Role]?: number };

export const FLAGS: Record<Role, string> = {
  x: "--x",
  y: "--y",
  latitude: "--lat",
  longitude: "--lon",
  name: "--name",
  id: "--id",
  penalty: "--penalty-column",
  order: "--order-column",
  prize: "--prize-column",
  earliest: "--earliest-column",
  latest: "--latest-column",
  service: "--service-column",
  after: "--after-column",
};

export const NAME_COORDINATES = "name the coordinates with --lat and --lon, or with --x and --y";

export function columnError(table: Table, message: string): ColumnError {
  const sample = table.rows.slice(0, 5).map((row) => row.map(String));
  const length = table.header?.length ?? widthOf(sample);
  const columns = Array.from({ length }, (_, i) => table.header?.[i] || `column ${i + 1}`);
  const seen = table.header ? `. The columns are ${listOf(columns.map(show), 20)}` : " (columns count from 1)";
  return new ColumnError(message + seen, columns, sample);
}
