import { tidy, UNITS, unitNamed } from "../source/units.js";
import type { Unit } from "../types.js";
import type { Cell } from "./grid.js";

export type DecimalMark = "." | ",";

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const GROUPED = {
  ".": /^[-+]?[1-9]\d{0,2}([, '’])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};
/** No number is longer, and the patterns then take constant time. */
const LONGEST = 80;

/** Typographic and full-width signs in ASCII, with the minus of `(5)` and `5-` put in front. */
function plainSigns(text: string): string {
  if (/^-?[\d.,]*$/.test(text)) return text;
  return text
    .replace(/[º˚]/g, "°")
    .replace(/´/g, "'")
    .normalize("NFKC")
    .replace(/[−‐-—]/g, "-")
    .replace(/^'(?=[-+\d])/, "")
    .replace(/^\((.+)\)$|^([\d.].*)-$/, "-$1$2");
}

/** The number in a cell, or NaN. Spaces and the mark that is not the decimal one may group thousands. */
export function parseNumber(cell: Cell, mark: DecimalMark): number {
  if (typeof cell === "number") return cell;
  if (cell.length > LONGEST) return NaN;
  if (mark === "." && PLAIN.test(cell)) return Number(cell);
  let text = plainSigns(cell);
  const separator = GROUPED[mark].exec(text)?.[1];
  if (separator) text = text.replaceAll(separator, "");
  if (mark === ",") text = text.includes(".") ? "" : text.replace(",", ".");
  return PLAIN.test(text) ? Number(text) : NaN;
}

interface Angle {
  degrees: number;
  /** Known from a compass letter. */
  axis?: "latitude" | "longitude";
}

const PART = String.raw`(\d+(?:\.\d+)?)`;
const SEXAGESIMAL = new RegExp(`^([-+]?) ?${PART}(?: ?[°: ] ?(?:${PART}(?: ?[': ] ?(?:${PART} ?"?)?)?)?)?$`);

/** Degrees as people type them: `-48.85`, `48,85° S`, `S 48° 51.4'`, `48°51'24"S`, `48:51:24`, `48d51m24s`. */
export function parseAngle(cell: Cell): Angle | null {
  if (typeof cell === "number") return { degrees: cell };
  if (cell.length > LONGEST) return null;
  if (PLAIN.test(cell)) return { degrees: Number(cell) };
  const plain = plainSigns(cell).replaceAll(",", ".");
  if (PLAIN.test(plain)) return { degrees: Number(plain) };
  const text = plain
    .toUpperCase()
    .replace(/[′’‘]/g, "'")
    .replace(/''|[”“]/g, '"')
    .replace(/(?<=\d) ?(?:DEG|D)/, "°")
    .replace(/(?<=°.*\d) ?M(?: ?([\d.]+) ?S)?/, "'$1")
    .replace(/\s+/g, " ");
  const [, before, body, after] = /^([NSEW]?) ?(.*?) ?([NSEW]?)$/.exec(text) ?? [];
  const match = SEXAGESIMAL.exec(body);
  if (!match || (before && after)) return null;
  const parts = match.slice(2).filter((part) => part !== undefined);
  const [whole, minutes = 0, seconds = 0] = parts.map(Number);
  const letter = before || after;
  const negative = letter ? "SW".includes(letter) : match[1] === "-";
  if (minutes >= 60 || seconds >= 60 || parts.slice(0, -1).some((part) => part.includes("."))) return null;
  if (match[1] && negative !== (match[1] === "-")) return null;
  const degrees = (negative ? -1 : 1) * (whole + minutes / 60 + seconds / 3600);
  return letter ? { degrees, axis: "NS".includes(letter) ? "latitude" : "longitude" } : { degrees };
}

/** Whether a cell is a number under either decimal mark. */
export function isNumber(cell: Cell = ""): boolean {
  return !Number.isNaN(parseNumber(cell, ".")) || !Number.isNaN(parseNumber(cell, ","));
}

/** Whether a cell can only be meant as degrees. `12:30` is more likely a time, and `N7` a name. */
export function isTypedAngle(cell: Cell = ""): boolean {
  if (typeof cell === "number" || cell.length > LONGEST) return false;
  return /[°º˚]|[.,\s:].*[NSEW]$|^[NSEW].*[.,]/i.test(cell) && parseAngle(cell) !== null;
}

export function isCoordinate(cell: Cell = ""): boolean {
  return isNumber(cell) || isTypedAngle(cell);
}

const WKT_POINT = /^(?:SRID=\d+; ?)?(?:MULTI)?POINT ?(?:Z|M|ZM)? ?\(+ ?(\S+) +([^\s)]+)[-+\d. e]*\)+$/i;

/** The two halves of `48.1, 2.2`, `(3 4)`, `48,1; 2,2`, `48°6'N 2°12'E` or `POINT (2.2 48.1)`, as they are written. */
export function splitPair(cell: Cell): string[] | null {
  if (typeof cell === "number" || cell.length > 2 * LONGEST || !/[,;/ ]\D*\d/.test(cell) || isCoordinate(cell))
    return null;
  const text = cell.replace(/^geo:|^[([] ?| ?[)\]]$/g, "");
  const cuts = [/ ?[;/] ?/, / ?, /, /(?<=[\d"'″′°] ?[NSEW]) +(?=[-\d])/, / +(?=[NSEW] ?\d)/, / +/, /,/];
  const ways = [WKT_POINT.exec(cell)?.slice(1) ?? [], ...cuts.map((cut) => text.split(cut))];
  return ways.find((halves) => halves.length === 2 && halves.every(isCoordinate)) ?? null;
}

interface Quantity {
  value: number;
  unit: Unit;
}

const LONGEST_QUANTITY = 40;

/** A cell that states its unit: `7.8 km`, `12 min`, `1 h 25 min`, or a duration as h:mm or h:mm:ss. */
export function parseQuantity(cell: Cell, mark: DecimalMark = "."): Quantity | null {
  if (typeof cell === "number" || cell.length > LONGEST_QUANTITY || !/^\d/.test(cell)) return null;
  const clock = /^(\d{1,5})(?::|\s?h\s?)([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$/.exec(cell);
  if (clock) {
    const [hours, minutes, seconds] = clock.slice(1).map((part = "0") => Number(part.replace(",", ".")));
    return { value: 3600 * hours + 60 * minutes + seconds, unit: "s" };
  }
  const terms = [...cell.matchAll(/([\d.,]+)\s*([a-z]+)\.?\s*/gi)];
  if (terms.map(([term]) => term).join("") !== cell) return null;
  const parts = terms.map(([, amount, word]) => ({
    value: parseNumber(amount, mark),
    unit: terms.length > 1 && word === "m" ? "min" : unitNamed(word),
  }));
  if (!parts.every((part): part is Quantity => part.unit !== undefined && !Number.isNaN(part.value))) return null;
  if (parts.length === 1) return parts[0];
  if (!parts.every(({ unit }) => UNITS[unit].isTime)) return null;
  return { value: parts.reduce((sum, part) => sum + converted(part, "s"), 0), unit: "s" };
}

export function isQuantity(cell: Cell = ""): boolean {
  return (parseQuantity(cell, ".") ?? parseQuantity(cell, ",")) !== null;
}

/** NaN from a length to a time, or back. */
export function converted({ value, unit }: Quantity, to: Unit): number {
  if (unit === to) return value;
  return UNITS[unit].isTime === UNITS[to].isTime ? tidy((value * UNITS[unit].size) / UNITS[to].size) : NaN;
}
