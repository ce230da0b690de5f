import { InputError, show } from "../../model/diagnostics.js";
import { checkLimit } from "../limits.js";
import { countOf, lineAt } from "../text.js";
import { type Grid, HEAD_ROWS, withoutEmptyRows } from "./grid.js";
import { namesCoordinates } from "./headings.js";
import { endsIn } from "./legs-layout.js";
import { isCoordinate, splitPair } from "./numbers.js";
import { splitAtSpaces, wordsOfLine } from "./spaced.js";

/** In order of preference: the earlier a sign, the less likely it is to stand inside a cell. */
const DELIMITERS = ["\t", ";", "|", ",", " "];

/** The cells of a CSV, TSV or space-separated text. */
export async function readDelimited(whole: string, given?: string): Promise<Grid> {
  const lineCount = countOf("\n", whole);
  checkLimit("lines", lineCount);
  const hint = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(whole.slice(0, 100));
  const text = hint ? whole.slice(hint[0].length) : whole;
  const delimiter = given ?? hint?.[1] ?? findDelimiter(text);
  if (delimiter.length !== 1 || /["\n\r\ufeff]/.test(delimiter)) {
    throw new InputError(`the delimiter must be one character and no quotation mark, not ${show(delimiter)}`);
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
        throw new InputError(`line ${at}: a quoted cell is not closed properly; write a " inside it as ""`);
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
