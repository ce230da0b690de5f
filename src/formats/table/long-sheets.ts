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
