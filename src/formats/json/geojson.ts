import { InputError, show } from "../../problem/input-error.js";
import { METRICS } from "../../problem/metrics.js";
import type { Metric } from "../../problem/types.js";
import { checkLimit } from "../limits.js";
import { type Grid, setAside } from "../table/grid.js";
import { readStopTable } from "../table/stop-table.js";
import type { ReadOptions, Source } from "../types.js";
import { isObject, type JsonObject } from "./parse.js";
import { tableOf, toCell } from "./records.js";

const OTHER_SHAPES = ["LineString", "MultiLineString", "Polygon", "MultiPolygon"];
const MEMBERS = new Map([
  ["FeatureCollection", "features"],
  ["GeometryCollection", "geometries"],
  ["MultiPoint", "coordinates"],
]);
const TYPES = ["Feature", "Point", ...MEMBERS.keys(), ...OTHER_SHAPES];

/** The points found so far, each with its feature's properties and place, and the places of other shapes. */
interface Found extends Pick<Grid, "lines" | "counted"> {
  positions: unknown[][];
  records: JsonObject[];
  others: number[];
}

export function isGeoJson(value: unknown): value is JsonObject {
  if (!isObject(value) || !("type" in value)) return false;
  if (Array.isArray(value.features) || (isObject(value.geometry) && "coordinates" in value.geometry)) return true;
  return (
    TYPES.includes(value.type as string) &&
    ["features", "geometry", "geometries", "coordinates"].some((key) => key in value)
  );
}

/** Every point of a GeoJSON object, or of a list of them, is a stop. `lines` has the line of each, if one a line. */
export function readGeoJson(root: JsonObject | unknown[], options: ReadOptions, lines?: number[]): Source {
  const found: Found = { positions: [], records: [], others: [], lines: [], counted: lines ? "line" : "feature" };
  const features = Array.isArray(root) ? root : Array.isArray(root.features) ? root.features : [root];
  for (const [i, feature] of features.entries()) collect(found, feature, lines?.[i] ?? i + 1, {});
  const { positions, records, others, ...place } = found;
  if (positions.length === 0) throw new InputError("the GeoJSON has no points; lines and polygons are not stops");

  const { metric = "haversine", notes = [] } = Array.isArray(root) ? {} : metricOf(root);
  const axes = metric === "haversine" && (options.metric ?? metric) === metric ? ["longitude", "latitude"] : ["x", "y"];
  const hasAltitude = positions.some((position) => position.length > 2);
  const added = hasAltitude ? [...axes, "altitude"] : axes;
  const table = tableOf(records, place);
  table.header = [
    ...added,
    ...table.header.map((key) => (added.includes(key.toLowerCase()) ? `property ${key}` : key)),
  ];
  table.rows = table.rows.map((row, stop) => added.map((_, axis) => toCell(positions[stop][axis])).concat(row));
  table.notes = [...notes, ...setAside("no points", place.counted, others)];
  if (hasAltitude) table.notes.push("Altitudes do not count in lengths.");
  const { x, y, latitude, longitude } = options.columns ?? {};
  const own = (x ?? y ?? latitude ?? longitude) === undefined ? { [axes[0]]: 1, [axes[1]]: 2 } : {};
  const source = readStopTable(table, { ...options, columns: { ...options.columns, ...own } });
  if (metric !== "haversine") source.problem.metric ??= metric;
  return source;
}

function collect(found: Found, item: unknown, place: number, properties: JsonObject): void {
  const fault = (what: string): InputError => new InputError(`${found.counted} ${place}: ${what}`);
  if (item == null) throw fault("the geometry is missing; give it a point or remove it");
  if (!isObject(item)) throw fault(`${show(item)} is not a GeoJSON object`);
  if (!TYPES.includes(item.type as string))
    throw fault(`the type must be one of ${TYPES.join(", ")}, not ${show(item.type ?? null)}`);
  const type = item.type as string;
  if (type === "Feature") {
    const own = isObject(item.properties) ? item.properties : {};
    collect(found, item.geometry, place, item.id == null ? own : { id: item.id, ...own });
  } else if (type === "Point") {
    const position = item.coordinates;
    if (!Array.isArray(position) || position.length < 2) {
      throw fault(`a position must be [longitude, latitude], not ${show(position ?? null)}`);
    }
    checkLimit("stops", found.positions.push(position));
    found.records.push(properties);
    found.lines.push(place);
  } else {
    const key = MEMBERS.get(type);
    const members = key ? item[key] : [];
    if (!Array.isArray(members)) throw fault(`the ${type} has no list of ${key}`);
    if (members.length === 0) found.others.push(place);
    for (const member of members) {
      collect(found, type === "MultiPoint" ? { type: "Point", coordinates: member } : member, place, properties);
    }
  }
}

/** GeoJSON is in degrees, unless it names a projected system, or a metric as our own files for a plane do. */
function metricOf({ crs, metric }: JsonObject): { metric?: Metric; notes?: string[] } {
  const system = isObject(crs) && isObject(crs.properties) ? crs.properties.name : undefined;
  // EPSG keeps the codes from 4000 to 4999 for systems in degrees.
  if (typeof system !== "string" || /CRS:?8[34]|[:/]4\d{3}$/.test(system)) {
    return { metric: METRICS.find((known) => known === metric) };
  }
  return { metric: "euclidean", notes: [`The coordinate system ${show(system)} is taken to be a plane.`] };
}
