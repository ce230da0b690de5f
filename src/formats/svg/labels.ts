import { escapeXml } from "../output/captions.js";
import { shortened } from "../source/wording.js";
import type { Point } from "./projection.js";

export const FONT_SIZE = 12;
/** Pixels a side of the squares in which the picture is marked as taken. */
const SQUARE = 3;
const LONGEST_LABEL = 28;
/** From a stop's centre to its label. */
const CLEARANCE = 8;
const [FREE, LINE, TAKEN] = [0, 1, 2];

interface Canvas {
  width: number;
  /** Labels stay between these heights. */
  top: number;
  bottom: number;
  stops: Point[];
  lines: Point[][];
}

/** Text elements for the labels that fit, earlier ones first. None covers a stop or another, and lines are avoided. */
export function placeLabels(canvas: Canvas, labels: { at: Point; text: string; clearance?: number }[]): string[] {
  const { width, top, bottom } = canvas;
  const columns = Math.ceil(width / SQUARE) + 1;
  const squares = new Uint8Array(columns * (Math.ceil(bottom / SQUARE) + 1));
  const squaresOf = ([x, y, w, h]: number[]): number[] => {
    const found: number[] = [];
    for (let row = Math.floor(y / SQUARE); row <= (y + h) / SQUARE; row++) {
      for (let column = Math.floor(x / SQUARE); column <= (x + w) / SQUARE; column++)
        found.push(row * columns + column);
    }
    return found;
  };
  const mark = (box: number[], state: number): void => {
    for (const square of squaresOf(box)) squares[square] = state;
  };
  for (const line of canvas.lines) alongLine(line, (x, y) => mark([x, y, 0, 0], LINE));
  for (const [x, y] of canvas.stops) mark([x - 3, y - 3, 6, 6], TAKEN);

  return labels.flatMap(({ at: [x, y], text: whole, clearance: gap = CLEARANCE }) => {
    const text = shortened(whole, LONGEST_LABEL);
    // No font is at hand, so widths are estimated: East Asian characters are square, and others a little over half.
    const w = [...text].reduce(
      (sum, character) => sum + FONT_SIZE * (character > "\u2e80" ? 1 : /[A-Z\d]/.test(character) ? 0.68 : 0.56),
      0,
    );
    const h = FONT_SIZE;
    const xs = [x + gap, x - gap - w, x - w / 2];
    const ys = [y - h / 2, y - gap - h, y + gap];
    const boxes = ys.flatMap((boxY, i) => xs.slice(0, i === 0 ? 2 : 3).map((boxX) => [boxX, boxY, w, h]));
    const costs = boxes.map((box) => {
      const inside = box[0] >= 0 && box[0] + w <= width && box[1] >= top && box[1] + h <= bottom;
      return squaresOf(box).reduce(
        (cost, square) => cost + (squares[square] === TAKEN ? Infinity : squares[square]),
        inside ? FREE : Infinity,
      );
    });
    const least = Math.min(...costs);
    if (least === Infinity) return [];
    const box = boxes[costs.indexOf(least)];
    mark(box, TAKEN);
    const [anchor, anchorX] = box[0] === xs[0] ? ["start", xs[0]] : box[0] === xs[1] ? ["end", x - gap] : ["middle", x];
    return [
      `<text x="${anchorX.toFixed(1)}" y="${(box[1] + 0.83 * h).toFixed(1)}" text-anchor="${anchor}">${escapeXml(text)}</text>`,
    ];
  });
}

function alongLine(line: Point[], visit: (x: number, y: number) => void): void {
  for (let i = 1; i < line.length; i++) {
    const [[x0, y0], [x1, y1]] = [line[i - 1], line[i]];
    const steps = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / SQUARE);
    for (let step = 0; step < steps; step++) visit(x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps);
  }
}
