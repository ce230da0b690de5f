import { isOnScreen, screenX, screenY, type View } from "../map/view.ts";
import { type Context, MARKS, OVERSCAN, Role, type Scene } from "./scene.ts";

/** Marks keep their full size while each has a square of this many pixels' side to itself. */
const ROOM = 64;
/** At a smaller scale than this a shape cannot be made out, and a plain dot is drawn. */
const SMALLEST_SHAPE = 0.3;
const MOST_LABELS = 300;
const LONGEST_LABEL = 26;
const LABEL_HEIGHT = 14;
const FONT = '500 11.5px Inter, system-ui, -apple-system, "Segoe UI", sans-serif';

export interface Spot {
  stop: number;
  x: number;
  y: number;
}

type Box = [left: number, top: number, right: number, bottom: number];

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

/** Writes each name beside its stop, where it covers no stop and no other name. */
export function paintLabels(
  context: Context,
  spotsByRole: Spot[][],
  { names, palette, roles }: Scene,
  view: View,
): void {
  if (spotsByRole.reduce((count, spots) => count + spots.length, 0) > MOST_LABELS) return;
  const spots = spotsByRole.toReversed().flat();
  const taken = spots.map(({ x, y }): Box => [x - 5, y - 5, x + 5, y + 5]);
  const isFree = ([left, top, right, bottom]: Box) =>
    Math.min(left, top, view.width - right, view.height - bottom) >= OVERSCAN &&
    taken.every((box) => box[0] >= right || box[2] <= left || box[1] >= bottom || box[3] <= top);
  context.font = FONT;
  context.textBaseline = "middle";
  context.strokeStyle = palette.paper;
  context.lineWidth = 3;
  for (const spot of spots) {
    const name = names[spot.stop];
    if (!name) continue;
    const text = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1).trimEnd()}…` : name;
    const box = boxesBeside(spot, context.measureText(text).width, roles[spot.stop] >= Role.end ? 12 : 9).find(isFree);
    if (!box) continue;
    taken.push(box);
    context.fillStyle = roles[spot.stop] === Role.skipped ? palette.faint : palette.ink;
    context.strokeText(text, box[0], box[1] + LABEL_HEIGHT / 2);
    context.fillText(text, box[0], box[1] + LABEL_HEIGHT / 2);
  }
}

/** To the right, to the left, above and below. */
function boxesBeside({ x, y }: Spot, width: number, gap: number): Box[] {
  const corners = [
    [x + gap, y - LABEL_HEIGHT / 2],
    [x - gap - width, y - LABEL_HEIGHT / 2],
    [x - width / 2, y - gap - LABEL_HEIGHT],
    [x - width / 2, y + gap],
  ];
  return corners.map(([left, top]) => [left, top, left + width, top + LABEL_HEIGHT]);
}
