// Files that are refused: those past a limit, and those of a kind that people bring but that is not ours to read.
import { say } from "../../model/diagnostics.js";
import { advice, fileError, type Words } from "../source/messages.js";

/** Each is well above real use. Together they keep the memory that a file can take to a few gigabytes. */
export const LIMITS = {
  bytes: 250_000_000,
  "unzipped bytes": 250_000_000,
  "parts in its archive": 10_000,
  "levels of nesting": 64,
  stops: 2_000_000,
  "stops in a matrix": 5_000,
  lines: 2_500_000,
  columns: 16_384,
  values: 30_000_000,
  "objects and lists": 10_000_000,
  "XML elements": 3_000_000,
};

/** Refuses a count that is past its limit. Call it before allocating anything of that size. */
export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw fileError(
    "too-large",
    `the file has more than ${LIMITS[what].toLocaleString("en-US")} ${what}, which is the limit`,
  );
}

const AS_TABLE = "save it as xlsx or CSV";
const AS_POINTS = "export its points as CSV or GeoJSON";
const AS_HOLES = "list the positions as a CSV with columns x and y";
export const FLEET =
  "a problem for a fleet with loads, and hulltour plans one vehicle; for one tour through all its stops, list them alone in a CSV";

/** By the first bytes, a character each. */
const BINARY: [RegExp, Words][] = [
  [/^\xd0\xcf.\xe0/, "an old xls workbook, or has a password; save it as plain xlsx or CSV"],
  [/^%PDF-/, "a PDF; copy its table into a spreadsheet, and save that as xlsx or CSV"],
  [/^.{4,8}OSMHeader/s, say`a map extract, not a list of stops; ${advice("use-extract")}`],
  [/^SQLite format 3/, `a GeoPackage or another SQLite database; ${AS_POINTS}`],
  [/^\0\0'\n/, `a shapefile; ${AS_POINTS}`],
  [/^PAR1/, "a Parquet table; save it as CSV"],
  [/^\x93NUMPY/, "a NumPy array; save it as text with numpy.savetxt"],
  [/^.{8}\.FIT/s, "a FIT activity or course; export it as GPX"],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8)/, "a picture; give the stops as a table, GeoJSON, GPX or KML"],
];

const TEXT: [RegExp, string][] = [
  [/^M48\s*$|^T\d+(?:[FS]\d+)*C[\d.]+\s*$|^X-?[\d.]+Y-?[\d.]+\nX-?[\d.]+Y/m, `an Excellon drill file; ${AS_HOLES}`],
  [/^%FS[LT][AI]X\d/m, `a Gerber drawing of a circuit board; ${AS_HOLES}`],
  [/^(?:N\d+ )?G0?[01] ?[XYZ]-?[\d.]+ ?[YZF]-?[\d.]/m, `G-code for a machine; ${AS_HOLES}`],
  [/^\s{0,9}0\n\s{0,9}SECTION\n/, `a DXF drawing; ${AS_HOLES}`],
  [/^VEHICLE\s+NUMBER\s+CAPACITY/m, FLEET],
  [/^\{\\rtf/, `a word processor's document; ${AS_TABLE}`],
];

/** By the name of a part. */
const ARCHIVES: [RegExp, string][] = [
  [/^content\.xml$/, `an OpenDocument (ods) file; ${AS_TABLE}`],
  [/^xl\/workbook\.bin$/, `a binary xlsb workbook; ${AS_TABLE}`],
  [/\.iwa$/, "an Apple Numbers file; export it as xlsx or CSV"],
  [/^word\//, `a Word document; copy its table into a spreadsheet, and ${AS_TABLE}`],
  [/\.shp$/i, `a zipped shapefile; ${AS_POINTS}`],
];

/** By the root element. */
const XML: [RegExp, string][] = [
  [/^html$|^table$/i, `a web page, whatever its name; open it in a spreadsheet and ${AS_TABLE}`],
  [/^Workbook$|^document$/, `a spreadsheet in XML; ${AS_TABLE}`],
  [/^osm$/, `OpenStreetMap data; ${AS_POINTS}`],
  [/^TrainingCenterDatabase$/, "a TCX activity or course; export it as GPX"],
  [/^DistanceMatrixResponse$/, "a Google Distance Matrix reply in XML; ask for it as JSON"],
];

const KINDS: Record<"binary" | "text" | "archive" | "xml", [RegExp, Words][]> = {
  binary: BINARY,
  text: TEXT,
  archive: ARCHIVES,
  xml: XML,
};

/** Throws if one of the signs is that of a known kind of file. */
export function refuseForeign(kind: keyof typeof KINDS, ...signs: string[]): void {
  const known = KINDS[kind].find(([pattern]) => signs.some((sign) => pattern.test(sign)));
  if (known) throw fileError("unsupported-format", say`the file is ${known[1]}`);
}
