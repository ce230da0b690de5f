import { northing } from "../map/surface.ts";
import { isOnScreen, screenX, screenY, type View } from "../map/view.ts";
import { type Land, paintLand } from "./land.ts";
import { type Line, legTracer, strokeLines } from "./pen.ts";
import type { Context, Scene } from "./scene.ts";
import { paintLabels, paintMarks, roomFor, spotsInView } from "./stops.ts";

/** Pixels of route from one arrowhead to the next, and the shortest leg that carries one. */
const ARROWS = { apart: 170, shortestLeg: 34, mostStops: 400 };

export function paintScene(context: Context, scene: Scene, view: View, land: Land | null): void {
  const spots = spotsInView(scene, view);
  const count = spots.reduce((sum, { length }) => sum + length, 0);
  context.fillStyle = scene.palette.paper;
  context.fillRect(0, 0, view.width, view.height);
  context.lineJoin = "round";
  context.lineCap = "round";
  context.save();
  if (scene.surface.kind === "globe") {
    clipToGlobe(context, scene.surface.centre, view);
    if (land) paintLand(context, land, view, scene.palette);
  }
  paintHull(context, scene, view);
  context.strokeStyle = scene.palette.tour;
  context.lineWidth = Math.max(0.5, 2.25 * Math.sqrt(roomFor(count, view)));
  strokeLines(context, view, (line) => traceLegs(scene, scene.tour, scene.closed, view, line));
  if (count <= ARROWS.mostStops) paintArrows(context, scene, view);
  context.restore();
  paintMarks(context, spots, scene, view);
  paintLabels(context, spots, scene, view);
}

function clipToGlobe(context: Context, centre: number, view: View): void {
  const [left, right] = [centre - 180, centre + 180].map((x) => Math.min(Math.max(screenX(view, x), 0), view.width));
  const [top, bottom] = [90, -90].map((pole) => Math.min(Math.max(screenY(view, northing(pole)), 0), view.height));
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
}

function traceLegs(scene: Scene, stops: Int32Array, closed: boolean, view: View, line: Line, afterLeg?: () => void) {
  const trace = legTracer(scene.surface, scene.places, view, line);
  for (let i = 0; i < stops.length - (closed ? 0 : 1); i++) {
    trace(stops[i], stops[(i + 1) % stops.length]);
    afterLeg?.();
  }
}

function paintHull(context: Context, scene: Scene, view: View): void {
  context.strokeStyle = scene.palette.faint;
  context.lineWidth = 1;
  context.setLineDash([4, 5]);
  strokeLines(context, view, (line) => traceLegs(scene, scene.hull, true, view, line));
  context.setLineDash([]);
}

/** Shows the direction of travel, in the middle of a leg here and there. */
function paintArrows(context: Context, scene: Scene, view: View): void {
  const head = new Path2D("M-4-4.5L5 0L-4 4.5L-2 0Z");
  let pieces: Parameters<Line>[] = [];
  let [length, travelled] = [0, ARROWS.apart];
  const collect: Line = (x0, y0, x1, y1) => {
    pieces.push([x0, y0, x1, y1]);
    length += Math.hypot(x1 - x0, y1 - y0);
  };
  context.fillStyle = scene.palette.tour;
  traceLegs(scene, scene.tour, scene.closed, view, collect, () => {
    const [x0, y0, x1, y1] = pieces[pieces.length >> 1];
    const [x, y] = pieces.length === 1 ? [(x0 + x1) / 2, (y0 + y1) / 2] : [x0, y0];
    travelled += length;
    if (length >= ARROWS.shortestLeg && travelled >= ARROWS.apart && isOnScreen(view, x, y)) {
      context.save();
      context.translate(x, y);
      context.rotate(Math.atan2(y1 - y0, x1 - x0));
      context.fill(head);
      context.restore();
      travelled = 0;
    }
    pieces = [];
    length = 0;
  });
}
