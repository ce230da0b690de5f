import { InputError, show } from "../../model/diagnostics.js";
import { placeOf, type Table } from "./grid.js";
import { type DecimalMark, parseNumber } from "./numbers.js";

/** The decimal mark of some columns. `1,234` can be read both ways, so it takes another cell to settle it. */
export function findDecimalMark(table: Table, columns: number[]): DecimalMark {
  let doubt: { row: number; column: number } | undefined;
  let [doubtfulComma, hasWholeNumbers] = [false, false];
  for (const [row, cells] of table.rows.entries()) {
    for (const column of columns) {
      const whole = cells[column];
      if (typeof whole !== "string") continue;
      const cell = whole[whole.length - 1] > "9" ? whole.slice(0, 80).replace(/ ?[a-z]+$/i, "") : whole;
      if (!/[.,]/.test(cell)) {
        hasWholeNumbers ||= cell !== "" && cell !== "0";
        continue;
      }
      const [byPoint, byComma] = [parseNumber(cell, "."), parseNumber(cell, ",")].map((value) => !Number.isNaN(value));
      if (byPoint !== byComma) return byPoint ? "." : ",";
      if (!byPoint || doubtfulComma) continue;
      doubtfulComma = cell.includes(",");
      if (doubtfulComma || !doubt) doubt = { row, column };
    }
  }
  // Semicolons go with decimal commas, and so there a point beside whole numbers may well group thousands.
  const semicolons = table.delimiter === ";";
  if (doubtfulComma && semicolons && !hasWholeNumbers) return ",";
  if (!doubt || !(doubtfulComma || (semicolons && hasWholeNumbers))) return ".";
  throw new InputError(
    `${placeOf(table, doubt.row, doubt.column)}: ${show(table.rows[doubt.row][doubt.column])} could have decimals ` +
      'or thousands; name the decimal mark with --decimal "." or --decimal ","',
  );
}
