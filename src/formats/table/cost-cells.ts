import { isCost } from "../../model/read-costs.js";
import type { ReadOptions, Unit } from "../types.js";
import { UNITS } from "../units.js";
import { findDecimalMark } from "./decimal.js";
import { type Cell, cellError, isFault, type Table } from "./grid.js";
import { type DecimalMark, isNumber, parseNumber } from "./numbers.js";
import { converted, isQuantity, parseQuantity } from "./quantity.js";

/** The ways in which people write that there is no leg. */
export const NO_LEG = /^(?:|[-–—x∞]|inf(?:inity)?|null|none|n\/?a|nan|<na>)$/i;

export const isAmount = (cell: Cell = ""): boolean => isNumber(cell) || isQuantity(cell) || isFault(cell);
export const isEntry = (cell: Cell = ""): boolean => NO_LEG.test(String(cell)) || isAmount(cell);
export const isZero = (cell: Cell = ""): boolean =>
  /^[-+]?[0０][0０.．,:]*(?:e[-+]?0+| ?(?:k?m|mi|mins?|[sh]))?$/i.test(String(cell));

export interface CostCells {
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
