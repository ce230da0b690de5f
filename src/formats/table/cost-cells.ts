import { say, show } from "../../model/diagnostics.js";
import { isCost } from "../../model/read-values.js";
import { fileError, give, option } from "../source/messages.js";
import { UNITS } from "../source/units.js";
import type { ReadOptions, Unit } from "../types.js";
import { type Cell, cellError, isFault, placeOf, type Table } from "./grid.js";
import { converted, type DecimalMark, isNumber, isQuantity, parseNumber, parseQuantity } from "./numbers.js";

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
  throw fileError(
    "ambiguous-input",
    say`${placeOf(table, doubt.row, doubt.column)}: ${show(table.rows[doubt.row][doubt.column])} could have decimals or thousands; for the decimal mark, ${give("decimal", ".")} or ${option("decimal", ",")}`,
  );
}

/** The ways in which people write that there is no leg. */
export const NO_LEG = /^(?:|[-–—x∞]|inf(?:inity)?|null|none|n\/?a|nan|<na>)$/i;

export const isAmount = (cell: Cell = ""): boolean => isNumber(cell) || isQuantity(cell) || isFault(cell);
export const isEntry = (cell: Cell = ""): boolean => NO_LEG.test(String(cell)) || isAmount(cell);
export const isZero = (cell: Cell = ""): boolean =>
  /^[-+]?[0０][0０.．,:]*(?:e[-+]?0+| ?(?:k?m|mi|mins?|[sh]))?$/i.test(String(cell));

interface CostCells {
  mark: DecimalMark;
  unit?: Unit;
  /** `null` for an impossible leg. */
  costAt(row: number, column: number): number | null;
}

/** Reads the costs in some columns. They are in the unit that a heading `stated`, or else in the first that a cell does. */
export function costCells(table: Table, columns: number[], options: ReadOptions, stated?: Unit): CostCells {
  const mark = options.decimal ?? findDecimalMark(table, columns);
  const head = table.rows.slice(0, 20).flatMap((row) => columns.slice(0, 20).map((column) => row[column] ?? ""));
  const sample = head.find((cell) => !isZero(cell) && isQuantity(cell));
  const own = sample === undefined ? undefined : parseQuantity(sample, mark)?.unit;
  const unit = stated && (!own || UNITS[own].isTime === UNITS[stated].isTime) ? stated : own;
  return {
    mark,
    unit,
    costAt(row, column) {
      const cell = table.rows[row][column] ?? "";
      const value = parseNumber(cell, mark);
      if (isCost(value)) {
        if (value === 0 || !own || unit === stated) return value;
        throw cellError(table, row, column, `has no unit, but other costs are written like "${sample}"`);
      }
      if (NO_LEG.test(String(cell))) return null;
      const quantity = parseQuantity(cell, mark);
      const cost = quantity && unit && converted(quantity, unit);
      if (isCost(cost)) return cost;
      throw cellError(table, row, column, "is not a cost from 0 to 1e100; leave an impossible leg blank");
    },
  };
}
