import { type InputError, say, show } from "../../model/diagnostics.js";
import { METRICS } from "../../model/metrics.js";
import { checkLimit } from "../bytes/refusals.js";
import { isObject, type JsonObject } from "../json/parse.js";
import { type Found, readPointTable } from "../json/records.js";
import { fileError, note } from "../source/messages.js";
import { lineOfRow } from "../table/grid.js";
import type { ReadOptions, Source } from "../types.js";
import { areDegrees, fromMercator, isMercator, systemOf } from "./crs.js";

const OTHER_SHAPES = ["LineString", "MultiLineString", "Polygon", "MultiPolygon"];
const MEMBERS = new Map([
  ["FeatureCollection", "features"],
  ["GeometryCollection", "geometries"],
  ["MultiPoint", "coordinates"],
]);
const TYPES = ["Feature", "Point", ...MEMBERS.keys(), ...OTHER_SHAPES];

/** Geocoders put a feature's name beside its properties. */
const NAMES = ["name", "text", "title", "label", "place_name", "display_name"];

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
  const found: Found = {
    positions: [],
    records: [],
    others: [],
    areas: [],
    lines: [],
    counted: lines ? "line" : "feature",
  };
  const features = Array.isArray(root) ? root : Array.isArray(root.features) ? root.features : [root];
  for (const [i, feature] of features.entries()) collect(found, feature, lines?.[i] ?? i + 1, {});
  if (found.positions.length === 0)
    throw fileError("no-stops", "the GeoJSON has no points; lines and polygons are not stops");

  // GeoJSON is in degrees, unless it names a system, or a metric as our own files for a plane do.
  const { crs, metric: stated } = Array.isArray(root) ? ({} as JsonObject) : root;
  const [system, own] = [systemOf(crs), METRICS.find((known) => known === stated)];
  const onGround = isMercator(crs) && (options.metric ?? own ?? "haversine") === "haversine";
  if (onGround) {
    found.positions = found.positions.map((at) =>
      at.every(Number.isFinite) ? [...fromMercator(at as number[]), ...at.slice(2)] : at,
    );
  }
  const metric = own ?? (!system || onGround || areDegrees(system, found.positions) ? "haversine" : "euclidean");
  const source = readPointTable(found, options, metric === "haversine");
  if (metric !== "haversine") source.problem.metric ??= metric;
  if (system) {
    const kind = onGround
      ? "Web Mercator, and lengths are measured on the ground"
      : `taken to be ${metric === "haversine" ? "in degrees" : "a plane"}`;
    note(source, `The coordinate system ${show(system)} is ${kind}.`);
    source.crs = crs as JsonObject;
  }
  return { ...source, properties: found.records };
}

function collect(found: Found, item: unknown, place: number, properties: JsonObject): void {
  const fault = (what: string): InputError =>
    fileError("malformed-file", say`${lineOfRow({ counted: found.counted, lines: [place] }, 0)}: ${what}`);
  if (item == null) throw fault("the geometry is missing; give it a point or remove it");
  if (!isObject(item)) throw fault(`${show(item)} is not a GeoJSON object`);
  if (!TYPES.includes(item.type as string))
    throw fault(`the type must be one of ${TYPES.join(", ")}, not ${show(item.type ?? null)}`);
  const type = item.type as string;
  if (type === "Feature") {
    const own = isObject(item.properties) ? item.properties : {};
    const name = NAMES.some((key) => key in own)
      ? undefined
      : NAMES.map((key) => item[key]).find((text) => typeof text === "string");
    const beside = { ...(item.id != null && { id: item.id }), ...(name !== undefined && { name }) };
    collect(found, item.geometry, place, { ...beside, ...own });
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
    if (members.length === 0) (type.endsWith("Polygon") ? found.areas : found.others).push(place);
    for (const member of members) {
      collect(found, type === "MultiPoint" ? { type: "Point", coordinates: member } : member, place, properties);
    }
  }
}
