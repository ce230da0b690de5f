import { show } from "../../model/diagnostics.js";
import { checkLimit } from "../bytes/refusals.js";
import { countOf, lineAt } from "../bytes/text.js";
import { fileError, lineError } from "../source/messages.js";
import { type Grid, HEAD_ROWS, withoutEmptyRows } from "../table/grid.js";
import { namesCoordinates } from "../table/headings.js";
import { endsIn } from "../table/legs.js";
import { isCoordinate, splitPair } from "../table/numbers.js";
import { readGrid } from "../table/read-grid.js";
import type { ReadOptions, Source } from "../types.js";

/** In order of preference: the earlier a sign, the less likely it is to stand inside a cell. */
const DELIMITERS = ["\t", ";", "|", ",", " "];

export async function readCsv(text: string, options: ReadOptions): Promise<Source> {
  return readGrid(await readDelimited(text, options.delimiter), options);
}

/** The cells of a CSV, TSV or space-separated text. */
export async function readDelimited(whole: string, given?: string): Promise<Grid> {
  const lineCount = countOf("\n", whole);
  checkLimit("lines", lineCount);
  const hint = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(whole.slice(0, 100));
  const text = hint ? whole.slice(hint[0].length) : whole;
  const delimiter = given ?? hint?.[1] ?? findDelimiter(text);
  if (delimiter.length !== 1 || /["\n\r\ufeff]/.test(delimiter)) {
    throw fileError(
      "invalid-value",
      `the delimiter must be one character and no quotation mark, not ${show(delimiter)}`,
      { field: "delimiter" },
    );
  }
  if (delimiter !== " ") checkLimit("values", lineCount + countOf(delimiter, text));
  const { rows, lines } = await split(text, delimiter);
  for (const row of rows) {
    checkLimit("columns", row.length);
    for (let i = 0; i < row.length; i++) row[i] = unguarded(row[i].trim());
  }
  return withoutEmptyRows({ rows, lines, counted: "line", delimiter, notes: [] });
}

/** Takes off the apostrophe that keeps a spreadsheet from running a cell as a formula. */
function unguarded(cell: string): string {
  return cell[0] === "'" && /^'+[-=+@]/.test(cell) ? cell.slice(1) : cell;
}

async function split(text: string, delimiter: string): Promise<{ rows: string[][]; lines: number[] }> {
  if (delimiter !== " " && text.includes('"')) return splitQuoted(text, delimiter);
  const lines = text.split("\n");
  const rows = delimiter === " " ? splitAtSpaces(lines) : lines.map((line) => line.split(delimiter));
  return { rows, lines: rows.map((_, i) => i + 1) };
}

async function splitQuoted(original: string, delimiter: string): Promise<{ rows: string[][]; lines: number[] }> {
  const { default: Papa } = await import("papaparse");
  // Papa Parse sees a quotation mark only at the very start of a cell.
  const sign = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const spaced = original.includes(`${delimiter} "`) || original.includes(`${delimiter}  `);
  const text = spaced ? original.replace(new RegExp(`(^|${sign}) *((?:"[^"]*"){1,999})`, "gm"), "$1$2") : original;
  const rows: string[][] = [];
  const lines: number[] = [];
  let [line, cursor] = [1, 0];
  Papa.parse<string[]>(`${text}\n`, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      if (errors.length > 0) {
        const at = lineAt(text, errors[0].index ?? cursor);
        throw lineError(at, `a quoted cell is not closed properly; write a " inside it as ""`);
      }
      // A copy has no spare room, which would treble the memory of a long table.
      rows.push(data.slice());
      lines.push(line);
      line += countOf("\n", text.slice(cursor, meta.cursor));
      cursor = meta.cursor;
    },
  });
  return { rows, lines };
}

/** The sign that cuts the first lines into numbers. Counting signs alone fails on `1,5;2,5`. */
function findDelimiter(text: string): string {
  const lines = text
    .slice(0, 100_000)
    .split("\n")
    .filter((line) => line.trim() !== "")
    .slice(0, HEAD_ROWS)
    .map((line) => line.slice(0, 2000).replace(/SRID=\d+;/i, ""));
  if (2 * lines.filter((line) => /^(?:[([]|.*POINT)/i.test(line) && splitPair(line.trim())).length > lines.length)
    return "\t";
  const cuts = DELIMITERS.map((delimiter) => ({
    delimiter,
    rows: lines.map((line) => roughCells(line, delimiter)),
  })).filter(({ rows }) => rows.some((row) => row.length > 1));
  const headed = cuts.find(
    ({ delimiter, rows }) =>
      delimiter !== " " &&
      rows.some((row) => namesCoordinates(row) || (row.length > 2 && endsIn(row))) &&
      rows.filter((row) => row.length > 1).length > rows.length / 2,
  );
  if (headed || cuts.length < 2) return (headed ?? cuts[0])?.delimiter ?? ",";
  const trials = cuts.map(({ delimiter, rows }) => {
    const numbers = rows.map((row) => row.filter(isCoordinate)).filter((cells) => cells.length >= 2);
    const pairs = rows.filter((row) => row.length > 1 && row.some((cell) => /\..*\./.test(cell) && splitPair(cell)));
    return { delimiter, rows, numeric: Math.max(numbers.length, pairs.length), digits: numbers.flat().join("").length };
  });
  const most = Math.max(...trials.map(({ numeric }) => numeric));
  const likely = trials.filter(({ numeric }) => numeric >= most / 2);
  // Where no sign leaves two numbers in a row, as in a list of legs, one stray sign must not decide.
  const cutting =
    most > 0 ? [] : likely.filter(({ rows }) => 2 * rows.filter((row) => row.length > 1).length > rows.length);
  const [first, second] = cutting.length > 0 ? cutting : likely;
  // Commas and spaces both stand inside numbers too; the one that leaves more of them whole wins.
  const spaces = first.delimiter === "," && second?.digits > first.digits;
  return spaces && !second.rows.some((row) => row.some((cell) => /^,|,$/.test(cell))) ? " " : first.delimiter;
}

/** Good enough for a trial: quoted cells hide their delimiters, and nothing is refused. */
function roughCells(line: string, delimiter: string): string[] {
  if (delimiter === " ") return wordsOfLine(line);
  const masked = line.replace(/(?<=^|[\t;|, ])"([^"]*)"/g, (_, inner: string) => inner.replaceAll(delimiter, "\0"));
  return masked.split(delimiter).map((cell) => cell.replaceAll("\0", delimiter).trim());
}

const NUMBER = String.raw`\d[\d.,]{0,20}`;
const ANGLE = String.raw`[-+−]?${NUMBER}[°º](?: ?${NUMBER}['′’])?(?: ?${NUMBER}(?:["″”]|''))?(?: ?[NSEW])?(?!\S)`;
const WORD = new RegExp(String.raw`"[^"]*"(?!\S)|${ANGLE}|\S+`, "g");
const COMPASS_PAIR = /(\d) ([NS])([ \t]+[\d.,]+) ([EW])(?!\S)/;

/** A line's words. Quoted text and an angle such as `48° 51' N` are one word each. */
function wordsOfLine(line: string): string[] {
  const words: string[] = [];
  const text = line.replace(COMPASS_PAIR, "$1$2$3$4");
  WORD.lastIndex = 0;
  for (let match = WORD.exec(text); match; match = WORD.exec(text)) {
    checkLimit("columns", words.push(/^".*"$/.test(match[0]) ? match[0].slice(1, -1) : match[0]));
  }
  return words.slice();
}

/** Cuts lines into cells at runs of spaces. If that leaves them ragged, names must have spaces in them. */
function splitAtSpaces(lines: string[]): string[][] {
  let values = 0;
  const rows = lines.map((line) => {
    const words = wordsOfLine(line);
    values += words.length;
    checkLimit("values", values);
    return words;
  });
  const top = rows.findIndex(isData);
  if (top < 0) return rows;
  const header = rows.slice(0, top).findLast((row) => row.length > 0);
  const hasHeader = header !== undefined && namesCoordinates(header);
  // `# x y`, as NumPy writes a header. But `#` may also head a column of row numbers.
  if (hasHeader && header[0] === "#" && header.length > joinWords(rows[top]).length) header.shift();
  const width = Math.min(rows[top].length, header?.length ?? Infinity);
  const isRagged = rows.some((row) => row.length !== width && isData(row));
  return rows.map((row) => {
    if (row[0] === "#" && !(hasHeader && row === header)) return [row.join(" ")];
    return isRagged && isData(row) ? joinWords(row) : row;
  });
}

function isData(row: string[]): boolean {
  return row[0] !== "#" && row.findIndex(isCoordinate) < row.findLastIndex(isCoordinate);
}

/** Makes one cell of each run of words. A sign such as `-`, or `inf`, stands for a number and stays apart. */
function joinWords(row: string[]): string[] {
  const isWord = row.map((cell) => !isCoordinate(cell) && !/^(?:-|inf|x|null|na|nan)$/i.test(cell));
  const cells: string[] = [];
  for (const [i, cell] of row.entries()) {
    if (isWord[i] && isWord[i - 1]) cells[cells.length - 1] += ` ${cell}`;
    else cells.push(cell);
  }
  return cells;
}
