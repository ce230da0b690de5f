import { feature, mesh } from "topojson-client";
import atlasUrl from "world-atlas/countries-50m.json?url";
import { northing, wrap } from "../map/surface.ts";
import { type Bounds, boundsOf, fromScreen, screenX, screenY, type View } from "../map/view.ts";
import type { Context, Palette } from "./scene.ts";

/** A coast or a border as places. Its longitudes run on unbroken across the date line. */
interface Outline extends Bounds {
  places: Float64Array;
}

export interface Land {
  coasts: Outline[];
  borders: Outline[];
}

/** In pixels to the degree. The outline is good to a kilometre or two, so in a close view it would mislead. */
const FADE = { from: 600, to: 1500 };

export async function loadLand(): Promise<Land> {
  const atlas = await (await fetch(atlasUrl)).json();
  const land = feature(atlas, atlas.objects.land) as unknown as GeoJSON.FeatureCollection<GeoJSON.MultiPolygon>;
  const rings = land.features.flatMap(({ geometry }) => geometry.coordinates.flat());
  const borders = mesh(atlas, atlas.objects.countries, (a, b) => a !== b).coordinates;
  return { coasts: rings.map(toOutline), borders: borders.map(toOutline) };
}

function toOutline(line: number[][]): Outline {
  const first = line[0][0];
  let last = first;
  const values = line.flatMap(([longitude, latitude]) => {
    last = wrap(longitude, last);
    return [last, northing(latitude)];
  });
  // Antarctica's coast goes right round the globe, and closes through the pole.
  if (Math.abs(last - first) > 359) values.push(last, northing(-90), first, northing(-90));
  const places = Float64Array.from(values);
  return { places, ...boundsOf(places) };
}

export function paintLand(context: Context, land: Land, view: View, palette: Palette): void {
  const opacity = Math.min(1, (FADE.to - view.scale) / (FADE.to - FADE.from));
  if (opacity <= 0) return;
  context.save();
  context.globalAlpha = opacity;
  context.fillStyle = palette.sea;
  context.fillRect(0, 0, view.width, view.height);
  context.fillStyle = palette.land;
  context.strokeStyle = palette.border;
  // The fill covers the inner half of the coast's stroke, and all of it where Antarctica meets its own copy.
  context.lineWidth = 1;
  trace(context, land.coasts, view);
  context.stroke();
  context.fill();
  context.lineWidth = 0.6;
  trace(context, land.borders, view);
  context.stroke();
  context.restore();
}

function trace(context: Context, outlines: Outline[], view: View): void {
  const [left, top] = fromScreen(view, [0, 0]);
  const [right, bottom] = fromScreen(view, [view.width, view.height]);
  context.beginPath();
  for (const outline of outlines) {
    if (outline.top < bottom || outline.bottom > top) continue;
    for (const shift of [-360, 0, 360]) {
      if (outline.right + shift < left || outline.left + shift > right) continue;
      traceOutline(context, outline.places, { ...view, x: view.x - shift });
    }
  }
}

/** Corners outside the view are moved to just beyond its edge, where nearly all of them merge. */
function traceOutline(context: Context, places: Float64Array, view: View): void {
  let [lastX, lastY] = [Infinity, Infinity];
  for (let i = 0; i < places.length; i += 2) {
    const x = Math.min(Math.max(screenX(view, places[i]), -view.width), 2 * view.width);
    const y = Math.min(Math.max(screenY(view, places[i + 1]), -view.height), 2 * view.height);
    if (i === 0) context.moveTo(x, y);
    else if (Math.abs(x - lastX) + Math.abs(y - lastY) > 1 || i === places.length - 2) context.lineTo(x, y);
    else continue;
    lastX = x;
    lastY = y;
  }
}
