// Plots for the docs, on logarithmic axes.
import { count, time } from "./figures.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 420, 72, 170, 48, 56];
const COLOURS = ["#0b6bcb", "#0f8a6a", "#8a4fc7", "#b8860b", "#c2410c"];

function axis(values, from, to) {
  const [low, high] = [Math.log10(Math.min(...values)) - 0.12, Math.log10(Math.max(...values)) + 0.12];
  const ticks = [];
  for (let power = Math.floor(low); power <= high; power++) {
    for (const step of high - low > 2 ? [1] : [1, 2, 5]) ticks.push(step * 10 ** power);
  }
  return {
    ticks: ticks.filter((tick) => Math.log10(tick) >= low && Math.log10(tick) <= high),
    at: (value) => Math.round(from + ((Math.log10(value) - low) / (high - low)) * (to - from)),
  };
}

const text = (x, y, content, extra = "") => `<text x="${x}" y="${y}" ${extra}>${content}</text>`;

/** Each series is `{ label, points: [{ x, seconds, finished }], line, peer }`. A time-out is an upward triangle. */
export function plot(title, xLabel, series) {
  const all = series.flatMap(({ points }) => points);
  const x = axis(
    all.map((point) => point.x),
    LEFT,
    WIDTH - RIGHT,
  );
  const y = axis(
    all.map((point) => point.seconds),
    HEIGHT - BOTTOM,
    TOP,
  );
  const grid = (path) => `<path d="${path}" stroke="#e2e5e9"/>`;
  const mark = (cx, cy, colour, { peer }, finished) => {
    if (!finished) return `<path d="M${cx} ${cy - 6}l6 10h-12z" fill="#fff" stroke="${colour}" stroke-width="1.5"/>`;
    return `<rect x="${cx - 4}" y="${cy - 4}" width="8" height="8" rx="${peer ? 0 : 4}" fill="${colour}"/>`;
  };
  const parts = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(LEFT, 28, title, 'font-size="15" font-weight="600"'),
    text((LEFT + WIDTH - RIGHT) / 2, HEIGHT - 14, xLabel, 'text-anchor="middle"'),
    ...x.ticks.map((tick) => grid(`M${x.at(tick)} ${TOP}V${HEIGHT - BOTTOM}`)),
    ...x.ticks.map((tick) => text(x.at(tick), HEIGHT - BOTTOM + 18, count(tick), 'text-anchor="middle"')),
    ...y.ticks.map((tick) => grid(`M${LEFT} ${y.at(tick)}H${WIDTH - RIGHT}`)),
    ...y.ticks.map((tick) => text(LEFT - 8, y.at(tick) + 4, time(tick), 'text-anchor="end"')),
  ];
  const legend = (row, symbol, label) =>
    symbol(WIDTH - RIGHT + 20, TOP + 10 + 22 * row) + text(WIDTH - RIGHT + 32, TOP + 14 + 22 * row, label);
  for (const [i, one] of series.entries()) {
    const colour = one.peer ? COLOURS.at(-1) : COLOURS[i];
    const corners = one.points.map((point) => `${x.at(point.x)},${y.at(point.seconds)}`).join(" ");
    if (one.line) parts.push(`<polyline points="${corners}" fill="none" stroke="${colour}" stroke-width="1.5"/>`);
    parts.push(...one.points.map((point) => mark(x.at(point.x), y.at(point.seconds), colour, one, point.finished)));
    parts.push(legend(i, (cx, cy) => mark(cx, cy, colour, one, true), one.label));
  }
  if (all.some(({ finished }) => !finished))
    parts.push(legend(series.length, (cx, cy) => mark(cx, cy, "#555", {}, false), "time-out"));
  const style = 'font-family="system-ui, sans-serif" font-size="12" fill="#1c2128"';
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" ${style}>\n<title>${title}</title>\n${parts.join("\n")}\n</svg>\n`;
}
