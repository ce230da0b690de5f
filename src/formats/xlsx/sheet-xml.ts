// The xlsx reader takes an error, or a formula with no stored value, for a blank; and it needs every cell's address,
// which the standard leaves optional. So such cells are rewritten before it sees them.
import { checkLimit } from "../bytes/refusals.js";
import { columnLetters, NO_VALUE } from "../table/grid.js";

const NEEDS_MENDING = /\st\s*=\s*["'][ed]["']|<(?:\w+:)?f[\s>/]|<(?:\w+:)?(?:c|row)(?!\w)(?![^<>]*\sr\s*=)/;

export function columnNumber(letters: string): number {
  return [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
}

/** A sheet's XML in which every cell has its address, and faults are text. */
export function mendedSheet(xml: string): string {
  if (!NEEDS_MENDING.test(xml)) return xml;
  const tags = /<(\w+:)?(row|c)(?=[\s/>])([^<>]*?)(\/?)>/g;
  const pieces: string[] = [];
  let [row, column, copied] = [0, 0, 0];
  for (let match = tags.exec(xml); match; match = tags.exec(xml)) {
    const [, prefix = "", name, attributes, empty] = match;
    const [address, letters = "", digits] = /\sr\s*=\s*["']([A-Z]{0,3})(\d*)/.exec(attributes) ?? [];
    if (name === "row") [row, column] = [digits ? Number(digits) : row + 1, 0];
    else column = address ? columnNumber(letters) : column + 1;
    if (!address) checkLimit("columns", column);
    let opening = address ? attributes : ` r="${name === "c" ? columnLetters(column - 1) : ""}${row}"${attributes}`;
    let [content, end] = ["", tags.lastIndex];
    if (name === "c" && !empty) {
      const close = xml.indexOf(`</${prefix}c>`, end);
      if (close < 0) throw new Error("a cell has no end");
      const text = faultIn(attributes, xml.slice(end, close));
      if (text !== undefined) {
        opening = `${opening.replace(/\st\s*=\s*["']\w*["']/, "")} t="str"`;
        [content, end] = [`<${prefix}v>${text}</${prefix}v>`, close];
      }
      tags.lastIndex = close;
    }
    if (opening === attributes && content === "") continue;
    pieces.push(xml.slice(copied, match.index), `<${prefix}${name}${opening}${empty}>${content}`);
    copied = end;
  }
  return pieces.join("") + xml.slice(copied);
}

/** The text to put in a cell that the reader would get wrong. */
function faultIn(attributes: string, content: string): string | undefined {
  const type = /\st\s*=\s*["'](\w*)/.exec(attributes)?.[1];
  const stored = /<(?:\w+:)?v(?:\s[^<>]*)?(?:\/>|>([^<]*))/.exec(content);
  const value = stored?.[1]?.trim();
  if (type === "e") return value || "#VALUE!";
  if (type === "d" && value && /^T?\d\d:/.test(value)) return value.replace(/^T|Z$/g, "");
  // A formula that gives text may give none.
  const hasValue = value || (type === "str" && stored) || type === "inlineStr";
  return !hasValue && /<(?:\w+:)?f[\s>/]/.test(content) ? NO_VALUE : undefined;
}

/** A date as ISO text. The first year of a workbook's calendar holds times of day and durations, which become h:mm:ss. */
export function dateText(date: Date, from1904: boolean): string {
  const seconds = Math.round(date.getTime() / 1000);
  const elapsed = seconds - (from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) / 1000;
  const text = (new Date(1000 * seconds).toJSON() ?? "").replace(".000Z", "");
  if (elapsed >= 0 && elapsed < 366 * 86_400) return Math.floor(elapsed / 3600) + text.slice(-6);
  return text.replace("T00:00:00", "");
}

// The xlsx reader copies all the rows it has at every step, so its time is quadratic and a million rows overflow its
// stack. It is therefore handed a long sheet as several short ones, each with its rows numbered from 1:
//
//     Stops   rows 1 … 30000    →    Stops   rows 1 … 9000,    /9000   rows 1 … 9100,    /18100   …
//
// No real sheet has a slash in its name.

/** Characters of XML in a slice, at the least. */
const SLICE = 1_000_000;
const WORKBOOK = "xl/workbook.xml";
const RELATIONS = "xl/_rels/workbook.xml.rels";
const ADDRESS = /(<(?:\w+:)?(?:row|c)\s(?:[^<>]*?\s)?r=["'][A-Z]*)(\d+)/g;

/** For a sheet that continues the one before it, how many rows came before. */
export function rowsBefore(sheetName: string): number | undefined {
  return /^\/\d+$/.test(sheetName) ? Number(sheetName.slice(1)) : undefined;
}

/** Replaces the sheet at `path` in the workbook's parts by slices, if it is long. */
export function sliceSheet(parts: Record<string, Uint8Array>, path: string, xml: string): void {
  if (xml.length < 2 * SLICE) return;
  const [decoder, encoder] = [new TextDecoder(), new TextEncoder()];
  const [workbook, relations] = [WORKBOOK, RELATIONS].map((name) => decoder.decode(parts[name]));
  const tagWith = (text: string, value: string) => text.match(/<[^<>]*>/g)?.find((tag) => tag.includes(`${value}"`));
  const relation = tagWith(relations, path.replace(/^xl\//, ""));
  const id = relation && /\sId="([^"]+)"/.exec(relation)?.[1];
  const sheet = id && tagWith(workbook, `id="${id}`);
  if (!relation || !sheet) return;

  let [sheets, links] = ["", ""];
  for (const [i, rows] of slicesOf(xml).entries()) {
    const before = i === 0 ? 0 : Number(new RegExp(ADDRESS.source).exec(rows)?.[2]) - 1;
    const renumbered = rows.replace(ADDRESS, (_, tag, row) => tag + (row - before));
    const suffix = i === 0 ? "" : `-${i}.xml`;
    parts[path + suffix] = encoder.encode(`<worksheet><sheetData>${renumbered}</sheetData></worksheet>`);
    if (i === 0) continue;
    sheets += `<sheet name="/${before}" r:id="${id}${suffix}"/>`;
    links += relation.replace(/(\s(?:Id|Target)="[^"]*)/g, `$1${suffix}`).replace(/\/?>$/, "/>");
  }
  parts[WORKBOOK] = encoder.encode(workbook.replace(sheet, () => sheet + sheets));
  parts[RELATIONS] = encoder.encode(relations.replace(relation, () => links + relation));
}

/** The sheet's rows, cut between one row and the next. */
function slicesOf(xml: string): string[] {
  const end = xml.lastIndexOf("<", xml.lastIndexOf("sheetData>"));
  const rowStart = /<(?:\w+:)?row[\s>]/g;
  const cuts: number[] = [];
  for (let match = rowStart.exec(xml); match && match.index < end; match = rowStart.exec(xml)) {
    cuts.push(match.index);
    rowStart.lastIndex = match.index + SLICE;
  }
  return cuts.map((cut, i) => xml.slice(cut, cuts[i + 1] ?? end));
}
