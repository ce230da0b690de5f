// Every format that is read or written. To add one, give it a folder, a name in `InputFormat` or `OutputFormat`, and its
// two rows here. The facts stand apart from the code, so that the page can list the formats without bundling them again.
import type { Result } from "../model/types.js";
import type { InputFormat, OutputFormat, ReadOptions, Source } from "./types.js";

interface Input {
  label: string;
  /** What people call its files. One without this is a layout of cells, in text, a workbook or a JSON list. */
  files?: string[];
  /** By the content, never by the file's name. Of several that recognise a text, the last is taken. */
  recognises?(text: string): boolean;
  /** The extension of its document within a zip archive. */
  zipped?: string;
}

interface Output {
  label: string;
  purpose: string;
  needs?: "coordinates" | "degrees";
  /** It holds the way along the roads. */
  hasPaths?: true;
  /** It holds a result that has no tour as well. */
  isWhole?: true;
}

export const INPUTS: Record<InputFormat, Input> = {
  table: { label: "Table of stops" },
  matrix: { label: "Cost matrix" },
  legs: { label: "List of legs" },
  json: { label: "JSON", files: ["JSON", "GeoJSON"], recognises: looksLikeJson },
  // Any other XML too, which the reader then names and refuses.
  gpx: { label: "GPX", files: ["GPX"], recognises: (text) => looksLikeXml(text) },
  kml: { label: "KML", files: ["KML"], recognises: (text) => looksLikeXml(text, /<(?:\w+:)?kml[\s>]/), zipped: ".kml" },
  tsplib: { label: "TSPLIB", files: ["TSPLIB"], recognises: looksLikeTsplib },
};

/** Each name is also the file extension. */
export const OUTPUTS: Record<OutputFormat, Output> = {
  csv: { label: "CSV", purpose: "your rows in visiting order" },
  gpx: { label: "GPX", purpose: "for a navigation device", needs: "degrees", hasPaths: true },
  kml: { label: "KML", purpose: "for Google Earth and My Maps", needs: "degrees", hasPaths: true },
  geojson: { label: "GeoJSON", purpose: "for mapping software", needs: "coordinates", hasPaths: true },
  svg: { label: "SVG", purpose: "a picture", needs: "coordinates", hasPaths: true },
  json: { label: "JSON", purpose: "everything, to open again", hasPaths: true, isWhole: true },
  tour: { label: "TSPLIB", purpose: "a .tour file" },
  sol: { label: "Concorde", purpose: "a .sol file" },
};

type Reader = (text: string, options: ReadOptions) => Source | Promise<Source>;
type Writer = (source: Source, result: Result) => string | Uint8Array;

const loadCsvReader = async (): Promise<Reader> => (await import("./csv/read.js")).readCsv;

/** A format's code is loaded when it is first used, which keeps the command's start short. */
export const READERS: Record<InputFormat, () => Promise<Reader>> = {
  table: loadCsvReader,
  matrix: loadCsvReader,
  legs: loadCsvReader,
  json: async () => (await import("./json/read.js")).readJson,
  gpx: async () => (await import("./gpx/read.js")).readGpx,
  kml: async () => (await import("./kml/read.js")).readKml,
  tsplib: async () => (await import("./tsplib/read.js")).readTsplib,
};

export const WRITERS: Record<OutputFormat, () => Promise<Writer>> = {
  csv: async () => (await import("./csv/write.js")).writeCsv,
  gpx: async () => (await import("./gpx/write.js")).writeGpx,
  kml: async () => (await import("./kml/write.js")).writeKml,
  geojson: async () => (await import("./geojson/write.js")).writeGeoJson,
  svg: async () => (await import("./svg/write.js")).writeSvg,
  json: async () => (await import("./json/saved.js")).writeSaved,
  tour: async () => (await import("./tsplib/tour.js")).writeTsplibTour,
  sol: async () => (await import("./tour/list.js")).writeSol,
};

export const INPUT_FORMATS = Object.keys(INPUTS) as InputFormat[];
export const OUTPUT_FORMATS = Object.keys(OUTPUTS) as OutputFormat[];

/** As in "a, b or c". */
export const either = (words: string[]): string => [words.slice(0, -1).join(", "), words.at(-1)].join(" or ");

/** The files that are read besides tables, for a line of help. */
export const OTHER_FILES = either(INPUT_FORMATS.flatMap((format) => INPUTS[format].files ?? []));

export function recognise(text: string): InputFormat {
  return INPUT_FORMATS.findLast((format) => INPUTS[format].recognises?.(text)) ?? "table";
}

/** A table's title may begin with a bracket too, as in `[draft] Depots`. */
function looksLikeJson(text: string): boolean {
  const head = text
    .slice(0, 10_000)
    .replace("\x1e", "")
    .replace(/^(?:\s*\/\/.*\n)+/, "");
  return /^(?:\{|\[\s*(?:[-\d[\]{"'/]|null|$))/.test(head.trimStart());
}

function looksLikeXml(text: string, root = /</): boolean {
  const head = text.slice(0, 10_000);
  return /^\s*<[?!\w]/.test(head) && root.test(head);
}

/** A title such as `Name: our depots` may open a table too, so it takes a second keyword to tell. */
function looksLikeTsplib(text: string): boolean {
  const head = text.slice(0, 100_000);
  const firstLine =
    /^\s*(?:(?:NAME|TYPE|COMMENT|DIMENSION|CAPACITY|COST_LIMIT|EDGE_WEIGHT_TYPE|EDGE_WEIGHT_FORMAT|NODE_COORD_TYPE|DISPLAY_DATA_TYPE)[ \t]*:|[A-Z_]+_SECTION\b)/i;
  return firstLine.test(head) && /^[ \t]*(?:DIMENSION|EDGE_WEIGHT_TYPE|[A-Z_]+_SECTION)\b/im.test(head);
}
