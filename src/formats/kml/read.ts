import { XmlElement } from "@rgrove/parse-xml";
import { type InputError, show } from "../../model/diagnostics.js";
import { childrenOf, linesOf, localName, parseRoot, textOf } from "../bytes/xml.js";
import { readPointTable } from "../json/records.js";
import { fileError, lineError, note } from "../source/messages.js";
import type { ReadOptions, Source } from "../types.js";

const SHAPES = ["LineString", "LinearRing", "Track", "MultiTrack", "Model"];

/** Every placemark with a point is a stop, in whatever folder, and its extended data are columns. */
export function readKml(text: string, options: ReadOptions): Source {
  const root = parseRoot(text, "kml");
  const placemarks = descendants(root, "Placemark");
  const placed = linesOf(text, placemarks);
  const found = {
    positions: [] as string[][],
    records: [] as Record<string, string>[],
    lines: [] as number[],
    others: [] as number[],
    areas: [] as number[],
  };
  for (const [i, placemark] of placemarks.entries()) {
    const record = recordOf(placemark);
    const fault = (what: string): InputError =>
      lineError(placed[i], `the placemark ${record.name ? `${show(record.name)} ` : ""}${what}`);
    const points = descendants(placemark, "Point");
    for (const point of points) {
      const position = textOf(point, "coordinates")
        .split(",")
        .map((part) => part.trim());
      if (position.length < 2 || position.length > 3) throw fault("needs coordinates as longitude,latitude");
      found.positions.push(position.slice(0, Number(position[2]) ? 3 : 2));
      found.records.push(record);
      found.lines.push(placed[i]);
    }
    if (points.length > 0) continue;
    if (descendants(placemark, "Polygon").length > 0) found.areas.push(placed[i]);
    else if (SHAPES.some((shape) => descendants(placemark, shape).length > 0)) found.others.push(placed[i]);
    else
      throw fault(
        record.address
          ? "has an address but no point; addresses must be geocoded first"
          : "has no point; give it one or remove it",
      );
  }
  const isLinked = descendants(root, "NetworkLink").length > 0;
  if (found.positions.length === 0) {
    const why = isLinked
      ? "it only links to a map elsewhere, so export that with its data"
      : "lines and polygons are not stops";
    throw fileError("no-stops", `the KML has no points; ${why}`);
  }
  const source = readPointTable({ ...found, counted: "line" }, options, true);
  if (isLinked) note(source, "Links to other maps are not followed.");
  return { ...source, title: textOf(childrenOf(root, "Document")[0] ?? root, "name") || undefined };
}

function recordOf(placemark: XmlElement): Record<string, string> {
  const own = ["name", "description", "address"].map((tag) => [tag, textOf(placemark, tag)]);
  const data = descendants(placemark, "Data").map((item) => [item.attributes.name, textOf(item, "value")]);
  const typed = descendants(placemark, "SimpleData").map((item) => [item.attributes.name, item.text.trim()]);
  return Object.fromEntries([
    ...own.filter(([, value]) => value),
    ...[...data, ...typed].filter(([key, value]) => key && (value || key !== "name")),
  ]);
}

/** Those with this name, but none within them. */
function descendants(parent: XmlElement, tag: string, found: XmlElement[] = []): XmlElement[] {
  for (const child of parent.children) {
    if (!(child instanceof XmlElement)) continue;
    if (localName(child) === tag) found.push(child);
    else descendants(child, tag, found);
  }
  return found;
}
