import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { InputError, inputError, phraseOf, say, show } from "../../model/diagnostics.js";
import type { Parts } from "../bytes/archive.js";
import { checkLimit } from "../bytes/refusals.js";
import { ColumnError, fileError, give, listNotes, notesOf, option, warn } from "../source/messages.js";
import { shortList } from "../source/wording.js";
import { type Cell, type Grid, withoutEmptyRows } from "../table/grid.js";
import { folded } from "../table/headings.js";
import { isNumber } from "../table/numbers.js";
import { readGrid } from "../table/read-grid.js";
import type { ReadOptions, Source } from "../types.js";
import { columnNumber, dateText, mendedSheet, rowsBefore, sliceSheet } from "./sheet-xml.js";

/** The most characters between two tags' ends. A cell holds 32,767, which escapes can make five times as long. */
const LONGEST_RUN = 170_000;

interface Sheet {
  name: string;
  grid: Grid;
}

/** Reads the sheet asked for, or else the only one that has stops. */
export async function readWorkbook(parts: Parts, options: ReadOptions): Promise<Source> {
  const sheets = await readSheets(parts);
  const namesOf = (list: Sheet[]): string =>
    shortList(
      list.map(({ name }) => show(name)),
      20,
    );
  const wish = options.sheet;
  if (wish !== undefined) {
    const named = sheets.find(({ name }) => typeof wish === "string" && folded(name) === folded(wish));
    const sheet = named ?? sheets[Number(wish) - 1];
    if (!sheet)
      throw fileError(
        "invalid-value",
        say`${option("sheet")} ${show(wish)} is not in the workbook, which has ${namesOf(sheets)}`,
      );
    return orThrow(readSheet(sheet, sheets, options));
  }
  const filled = sheets.filter(({ grid }) => grid.rows.length > 0);
  if (filled.length === 0) throw fileError("no-stops", "the workbook is empty");
  const outcomes = filled.map((sheet) => readSheet(sheet, sheets, options));
  // A sheet with a faulty stop still counts, or a typing error would switch to another sheet.
  const likely = filled.filter(({ grid }, i) => !(outcomes[i] instanceof ColumnError) && grid.rows.length > 1);
  if (likely.length > 1)
    throw fileError(
      "ambiguous-input",
      say`several sheets have stops: ${namesOf(likely)}; choose one with ${option("sheet")}`,
    );
  const chosen = Math.max(0, filled.indexOf(likely[0]));
  const source = orThrow(outcomes[chosen]);
  const isFigures = ({ grid }: Sheet): boolean =>
    grid.rows.slice(0, 50).filter((row) => row.filter(isNumber).length > 2).length > 2;
  const passed = filled.filter((sheet, i) => i !== chosen && isFigures(sheet));
  if (passed.length > 0) {
    const remedy = { label: "Read that sheet", options: { sheet: passed[0].name } };
    warn(
      source,
      "unused-input",
      say`Sheet ${namesOf(passed)} is not used, but is full of numbers. If it has the stops or their costs, ${give("sheet")}.`,
      { remedy },
    );
  }
  return source;
}

function orThrow(outcome: Source | InputError): Source {
  if (outcome instanceof InputError) throw outcome;
  return outcome;
}

function readSheet({ name, grid }: Sheet, sheets: Sheet[], options: ReadOptions): Source | InputError {
  const which = say`${show(name)}${sheets.length > 1 ? say` (one of ${sheets.length}; ${option("sheet")} chooses)` : ""}`;
  try {
    const source = readGrid(grid, options);
    return { ...source, notes: listNotes([say`Sheet: ${which}.`, ...notesOf(source)]) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const text = say`sheet ${which}: ${phraseOf(error)}`;
    if (error instanceof ColumnError) return new ColumnError(text, error.columns, error.sample);
    return inputError(error.code, text, error);
  }
}

async function readSheets(parts: Parts): Promise<Sheet[]> {
  try {
    // The reader gets only the parts that were checked, stored without compression.
    const archive = zipSync(checkedParts(parts), { level: 0 });
    const from1904 = /date1904\s*=\s*["'](?:1|true)/.test(new TextDecoder().decode(parts["xl/workbook.xml"]));
    const toCell = (value: unknown): Cell =>
      typeof value === "number" ? value : value instanceof Date ? dateText(value, from1904) : String(value ?? "");
    const sheets: Sheet[] = [];
    for (const { sheet: name, data } of await readXlsxFile(archive.buffer as ArrayBuffer)) {
      const before = rowsBefore(name);
      if (before === undefined) sheets.push({ name, grid: { rows: [], lines: [], counted: "row", notes: [] } });
      const { rows, lines } = sheets[sheets.length - 1].grid;
      for (const [i, row] of data.entries()) {
        rows.push(row.map(toCell));
        lines.push((before ?? 0) + i + 1);
      }
    }
    return sheets.map(({ name, grid }) => ({ name, grid: withoutEmptyRows(grid) }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause =
      error instanceof TypeError
        ? "a part is malformed"
        : String((error as Error).message)
            .split("\n", 1)[0]
            .slice(0, 200);
    throw fileError("unreadable-file", `the workbook is damaged (${cause}); save it again as xlsx or CSV`);
  }
}

function checkedParts(parts: Parts): Parts {
  let cells = 0;
  for (const [path, part] of Object.entries(parts)) {
    const given = new TextDecoder().decode(part);
    if (!given.includes("sheetData")) continue;
    checkTagsEnd(given);
    const xml = mendedSheet(given);
    if (xml !== given) parts[path] = new TextEncoder().encode(xml);
    cells += cellsSpanned(xml);
    checkLimit("values", cells);
    sliceSheet(parts, path, xml);
  }
  return parts;
}

/** The reader stalls on a tag that never ends. */
function checkTagsEnd(xml: string): void {
  for (let at = 0; at + LONGEST_RUN < xml.length; ) {
    const end = xml.lastIndexOf(">", at + LONGEST_RUN);
    if (end <= at) throw new Error("a tag has no end");
    at = end;
  }
}

/** The reader fills in the whole rectangle of a sheet, so one far cell in a tiny file could take all memory. */
function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 0];
  const address = /<(?:[\w.-]+:)?(?:row|c)\s(?:[^<>]*?\s)?r\s*=\s*["']([^"'<>]*)/g;
  for (let match = address.exec(xml); match; match = address.exec(xml)) {
    const [, letters, digits] = /^([A-Z]{0,3})(\d{1,10})$/.exec(match[1]) ?? [];
    if (!digits) throw new Error(`${show(match[1])} is no cell address`);
    rows = Math.max(rows, Number(digits));
    // A cell that is only styled does not widen the rectangle.
    const end = xml.indexOf(">", address.lastIndex);
    address.lastIndex = end < 0 ? xml.length : end;
    if (xml[end - 1] === "/") continue;
    columns = Math.max(columns, columnNumber(letters));
  }
  checkLimit("lines", rows);
  checkLimit("columns", columns);
  return rows * Math.max(1, columns);
}
