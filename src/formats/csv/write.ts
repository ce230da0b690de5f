import type { Result } from "../../model/types.js";
import { itineraryOf } from "../output/itinerary.js";
import { isCoordinate } from "../table/numbers.js";
import type { Source } from "../types.js";

/** The user's rows in visiting order, with our columns after theirs. */
export function writeCsv(source: Source, result: Result): string {
  const { stops, header, cellsOf, addedHeader, addedAt } = itineraryOf(source, result);
  const mark = source.decimal ?? ".";
  const delimiter = mark === "," ? ";" : ",";
  const needsQuotes = new RegExp(`["\n\r\t;${delimiter}]`);
  const cellText = (cell: string | number | null): string => {
    if (typeof cell !== "string") return String(cell ?? "").replace(".", mark);
    // A spreadsheet would run these as formulas.
    const text = /^'*[-=+@]|^\s+[-=+@]/.test(cell) && !isCoordinate(cell) ? `'${cell}` : cell;
    return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const line = (cells: (string | number | null)[]): string => `${cells.map(cellText).join(delimiter)}\r\n`;
  const text =
    line([...header, ...addedHeader]) + stops.map((stop, i) => line([...cellsOf(stop), ...addedAt(i)])).join("");
  // Without a byte-order mark, Excel takes UTF-8 for a code page.
  return /[\u0080-\uffff]/.test(text) ? `\ufeff${text}` : text;
}
