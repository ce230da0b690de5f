import { isOnScreen, screenX, screenY, type View } from "../map/view.ts";
import { type Context, MARKS, OVERSCAN, Role, type Scene } from "./scene.ts";

/** Marks keep their full size while each has a square of this many pixels' side to itself. */
const ROOM = 64;
/** At a smaller scale than this a shape cannot be made out, and a plain dot is drawn. */
const SMALLEST_SHAPE = 0.3;

export interface Spot {
  stop: number;
  x: number;
  y: number;
}

/** The stops in view by role, at most one of each role to a pixel. */
export function spotsInView({ places, roles }: Scene, view: View): Spot[][] {
  const spots = MARKS.map((): Spot[] => []);
  const columns = Math.floor(view.width) + 1;
  const taken = new Uint8Array(columns * (Math.floor(view.height) + 1));
  for (let stop = 0; stop < roles.length; stop++) {
    const x = screenX(view, places[2 * stop]);
    const y = screenY(view, places[2 * stop + 1]);
    const pixel = Math.floor(y) * columns + Math.floor(x);
    if (!isOnScreen(view, x, y) || taken[pixel] & (1 << roles[stop])) continue;
    taken[pixel] |= 1 << roles[stop];
    spots[roles[stop]].push({ stop, x, y });
  }
  return spots;
}

/** How large to draw each of so many things, from 0 to 1. */
export function roomFor(count: number, view: View): number {
  const area = (view.width - 2 * OVERSCAN) * (view.height - 2 * OVERSCAN);
  return Math.min(1, Math.sqrt(area / count) / ROOM);
}

export function paintMarks(context: Context, spots: Spot[][], { palette }: Scene, view: View): void {
  for (const [role, mark] of MARKS.entries()) {
    const scale = roomFor(spots[role].length, view);
    if (scale < SMALLEST_SHAPE) {
      const side = Math.max(0.7, 11 * scale);
      context.fillStyle = palette[role === Role.backbone ? mark.fill : mark.stroke];
      for (const { x, y } of spots[role]) context.fillRect(x - side / 2, y - side / 2, side, side);
      continue;
    }
    const shape = new Path2D(mark.path);
    context.fillStyle = palette[mark.fill];
    context.strokeStyle = palette[mark.stroke];
    context.lineWidth = mark.strokeWidth;
    for (const { x, y } of spots[role]) {
      context.save();
      context.transform(scale, 0, 0, scale, x, y);
      context.fill(shape);
      context.stroke(shape);
      context.restore();
    }
  }
}
