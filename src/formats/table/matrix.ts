import { InputError } from "../../model/diagnostics.js";
import { checkLimit } from "../limits.js";
import { warnOfDiagonal } from "../suspect/costs.js";
import type { ReadOptions, Source } from "../types.js";
import { warn } from "../warnings.js";
import { costCells, isZero } from "./cost-cells.js";
import { type Cell, cellError, isFault } from "./grid.js";
import { isEmptyCost, type MatrixLayout } from "./matrix-margins.js";

/** Costs from row to column. A blank is an impossible leg, unless a whole triangle is empty and mirrors the other. */
export function readMatrix(layout: MatrixLayout, options: ReadOptions): Source {
  const { table, size, names, rowOf, columnOf, fault } = layout;
  checkLimit("stops in a matrix", size);
  if (fault) throw new InputError(fault);
  const stops = Array.from({ length: size }, (_, stop) => stop);
  const cellOf = (from: number, to: number): Cell => table.rows[rowOf(from)]?.[columnOf(from, to)] ?? "";
  const columns = new Set(stops.flatMap((to) => [columnOf(0, to), columnOf(size - 1, to)]));
  const { mark, unit, costAt } = costCells(table, [...columns], options, layout.unit);

  // In JSON, null is an impossible leg wherever it stands; and so is `inf` in any file.
  const isUnfilled = (cell: Cell): boolean =>
    table.counted === "item" ? isZero(cell) : isEmptyCost(cell) && !/^(?:inf|∞)/i.test(String(cell));
  const isEmpty = (side: number): boolean =>
    stops.every((from) => stops.every((to) => side * (to - from) <= 0 || isUnfilled(cellOf(from, to))));
  const [noUpper, noLower] = [isEmpty(1), isEmpty(-1)];
  const mirrors = size > 2 && noUpper !== noLower;
  let impossible = 0;
  const cost = (from: number, to: number): number | null => {
    const value = cellOf(from, to) === "" ? null : costAt(rowOf(from), columnOf(from, to));
    if (value === null) impossible++;
    return value;
  };
  const matrix = stops.map((from) =>
    stops.map((to) => (from === to ? 0 : mirrors && from < to === noUpper ? cost(to, from) : cost(from, to))),
  );
  const broken = stops.find((stop) => isFault(names?.[stop]) && rowOf(stop) >= 0);
  if (broken !== undefined) throw cellError(table, rowOf(broken), 0, "is no label");

  const notes = [
    `A ${size} × ${size} cost matrix, from row to column, ${names ? "with" : "without"} labels.`,
    ...table.notes,
  ];
  if (mirrors) notes.push("Only one triangle is filled in, so each cost is taken to hold both ways.");
  if (impossible > 0) notes.push(`Impossible legs (cells without a number): ${impossible}.`);
  if (mark === ",") notes.push("Numbers have decimal commas.");
  const source: Source = {
    problem: { matrix },
    format: "matrix",
    names,
    unit,
    decimal: mark === "," ? mark : undefined,
    notes,
  };
  if (layout.passedOver) {
    warn(
      source,
      `The numbers in ${table.counted} ${layout.passedOver} are set aside as a title. If they are costs, lay them out like the other rows.`,
    );
  }
  warnOfDiagonal(
    source,
    stops.map((stop) => (isEmptyCost(cellOf(stop, stop)) ? 0 : cellOf(stop, stop))),
  );
  return source;
}
