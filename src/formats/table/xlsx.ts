import { unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { InputError, show } from "../../problem/input-error.js";
import { ColumnError } from "../column-error.js";
import { checkLimit } from "../limits.js";
import type { ReadOptions, Source } from "../types.js";
import { type Cell, type Grid, listOf, withoutEmptyRows } from "./grid.js";
import { folded } from "./headings.js";
import { rowsBefore, sliceSheet } from "./long-sheets.js";
import { readGrid } from "./read-grid.js";

/** The most characters between two tags' ends. A cell holds 32,767, which escapes can make five times as long. */
const LONGEST_RUN = 170_000;

interface Sheet {
  name: string;
  grid: Grid;
}

/** Reads the sheet asked for, or else the only one that has stops. */
export async function readWorkbook(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  const sheets = await readSheets(bytes);
  const namesOf = (list: Sheet[]): string =>
    listOf(
      list.map(({ name }) => show(name)),
      20,
    );
  const wish = options.sheet;
  if (wish !== undefined) {
    const named = sheets.find(({ name }) => typeof wish === "string" && folded(name) === folded(wish));
    const sheet = named ?? sheets[Number(wish) - 1];
    if (!sheet) throw new InputError(`--sheet ${show(wish)} is not in the workbook, which has ${namesOf(sheets)}`);
    return orThrow(readSheet(sheet, sheets, options));
  }
  const filled = sheets.filter(({ grid }) => grid.rows.length > 0);
  if (filled.length === 0) throw new InputError("the workbook is empty");
  const outcomes = filled.map((sheet) => readSheet(sheet, sheets, options));
  // A sheet with a faulty stop still counts, or a typing error would switch to another sheet.
  const likely = filled.filter(({ grid }, i) => !(outcomes[i] instanceof ColumnError) && grid.rows.length > 1);
  if (likely.length > 1) throw new InputError(`several sheets have stops: ${namesOf(likely)}; choose one with --sheet`);
  return orThrow(outcomes[Math.max(0, filled.indexOf(likely[0]))]);
}

function orThrow(outcome: Source | InputError): Source {
  if (outcome instanceof InputError) throw outcome;
  return outcome;
}

function readSheet({ name, grid }: Sheet, sheets: Sheet[], options: ReadOptions): Source | InputError {
  const which = `${show(name)}${sheets.length > 1 ? ` (one of ${sheets.length}; --sheet chooses)` : ""}`;
  try {
    const source = readGrid(grid, options);
    return { ...source, notes: [`Sheet: ${which}.`, ...(source.notes ?? [])] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    error.message = `sheet ${which}: ${error.message}`;
    return error;
  }
}

async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    // The reader gets only the parts that were checked, stored without compression.
    const archive = zipSync(checkedParts(bytes), { level: 0 });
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
    throw new InputError(`the workbook is damaged (${cause}); save it again as xlsx or CSV`);
  }
}

function toCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  return value instanceof Date ? (value.toJSON() ?? "").replace(/T00:00:00.000Z|\.000Z|Z/, "") : String(value ?? "");
}

/** The XML parts. Each is inflated into a buffer of its declared size, so the declared sizes are a true limit. */
function checkedParts(bytes: Uint8Array): Record<string, Uint8Array> {
  const isXml = (name: string): boolean => /\.(?:xml|rels)$/.test(name);
  let [unzipped, entries] = [0, 0];
  unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      checkLimit("parts in its archive", ++entries);
      if (isXml(name)) unzipped += Math.max(size, originalSize);
      checkLimit("unzipped bytes", unzipped);
      return false;
    },
  });
  const parts = unzipSync(bytes, { filter: ({ name }) => isXml(name) });
  if (!parts["xl/workbook.xml"])
    throw new InputError("the file is a zip archive but no xlsx workbook; save it as xlsx or CSV");
  let cells = 0;
  for (const [path, part] of Object.entries(parts)) {
    const xml = new TextDecoder().decode(part);
    if (!xml.includes("sheetData")) continue;
    checkTagsEnd(xml);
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
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  checkLimit("lines", rows);
  checkLimit("columns", columns);
  return rows * Math.max(1, columns);
}
