import { hullOf } from "../../backbone/hull.js";
import { toInstance } from "../../model/read-problem.js";
import type { Result } from "../../model/types.js";
import { escapeXml, routeCaption } from "../output/captions.js";
import { isClosed, labelOf, type Places, placesOf } from "../source/stops.js";
import { lineOf, visitsOf } from "../source/visits.js";
import { countText, shortened } from "../source/wording.js";
import type { Source } from "../types.js";
import { FONT_SIZE, placeLabels } from "./labels.js";
import { type Point, project, rangeOf } from "./projection.js";

const WIDTH = 960;
const MARGIN = 56;
const [HEAD, FOOT] = [60, 40];
const [LOWEST, TALLEST] = [120, 720];
/** With more stops than this, labels would hide the tour. Bare numbers are worth less than names. */
const [MOST_NAMED, MOST_NUMBERED] = [1000, 120];

/** Each kind of stop has a shape of its own, so that the picture reads without colour. `r` is its radius. */
const KINDS = {
  "inner stop": { paint: 'fill="#d9730d"', shape: disc },
  stop: { paint: 'fill="#1d4f91"', shape: disc },
  "new stop": { paint: 'fill="#d9730d"', shape: disc },
  "hull stop": { paint: 'fill="#1d4f91"', shape: square },
  "stop in fixed order": { paint: 'fill="#1d4f91"', shape: square },
  skipped: {
    paint: 'fill="none" stroke="#79818c" stroke-width="1.5"',
    shape: (r: number) => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
  },
  start: { paint: 'fill="none" stroke="#15803d" stroke-width="2.5"', shape: () => disc(8) },
  end: { paint: 'fill="none" stroke="#b91c1c" stroke-width="2.5"', shape: () => square(8) },
};
type Kind = keyof typeof KINDS;

const TOUR_PAINT = 'fill="none" stroke="#273142" stroke-linejoin="round"';
const HULL_PAINT = 'stroke="#8fb0d9" stroke-dasharray="5 4"';

function disc(r: number): string {
  return `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

function square(r: number): string {
  return `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`;
}

const pointText = ([x, y]: Point): string => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;
const pathOf = (lines: Point[][]): string => lines.map((line) => `M${line.map(pointText).join(" ")}`).join("");

/** The tour over its hull, with a heading and a legend. It needs no script, style sheet or font file. */
export function writeSvg(source: Source, result: Result): string {
  const places = placesOf(source) as Places;
  const { tour } = result;
  const closed = isClosed(source.problem);
  const hull = Array.from(hullOf(toInstance(source.problem).costs) ?? []);
  const { points, linesOf } = project(places);
  const visits = visitsOf(source, tour);
  const flatTour = linesOf(lineOf(visits, places.points));
  const flatHull = hull.length > 2 ? linesOf([...hull, hull[0]].map((stop) => places.points[stop])) : [];
  const { toPixels, bottom } = frame([points, ...flatTour, ...flatHull].flat());
  const stops = points.map(toPixels);
  const [tourLines, hullLines] = [flatTour, flatHull].map((lines) => lines.map((line) => line.map(toPixels)));

  const groups = groupStops(source, result, places, hull);
  if (!closed) groups.set("end", tour.slice(-1));
  const radius = Math.max(0.5, Math.min(3.5, Math.round(140 / Math.sqrt(stops.length)) / 2));
  const marks = [...groups].map(([kind, members]) => {
    const centres = new Set(members.map((stop) => pointText(stops[stop])));
    const shape = KINDS[kind].shape(radius);
    return `<path class="${kind.split(" ")[0]}-mark" ${KINDS[kind].paint} d="${[...centres].map((at) => `M${at}${shape}`).join("")}"/>`;
  });

  const ends = closed || tour.length === 1 ? [tour[0]] : [tour[0], tour[tour.length - 1]];
  const few = stops.length <= (source.names ? MOST_NAMED : MOST_NUMBERED);
  const labelled = few ? new Set([...ends, ...tour, ...result.skipped]) : ends;
  const labels = placeLabels(
    { width: WIDTH, top: HEAD, bottom, stops: few ? stops : [], lines: few ? tourLines : [] },
    [...labelled].map((stop) => ({
      at: stops[stop],
      text: labelOf(source, stop),
      clearance: ends.includes(stop) ? 13 : undefined,
    })),
  );

  const title = escapeXml(shortened(source.title ?? "Tour", 70));
  const verdict = `${countText(tour.length, "stop")}, length ${routeCaption(source, result, visits)}`;
  const ground = source.travel?.credit ?? (source.problem.metric === "haversine" ? "Straight lines, not roads" : "");
  const height = bottom + FOOT;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="system-ui, sans-serif" font-size="${FONT_SIZE}" fill="#273142">`,
    `<title>${title}: ${verdict}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    `<text x="24" y="32" font-size="18" font-weight="600">${title}</text>`,
    `<text x="24" y="52" font-size="14" fill="#5b6472">${verdict}</text>`,
    ...(hullLines.length > 0
      ? [
          `<path class="hull" fill="${hullLines.length > 1 ? "none" : "#f1f6fc"}" ${HULL_PAINT} d="${pathOf(hullLines)}"/>`,
        ]
      : []),
    `<path class="tour" ${TOUR_PAINT} stroke-width="${Math.max(0.4, radius / 2)}" d="${pathOf(tourLines)}"/>`,
    ...arrow(tourLines[0]),
    ...marks,
    '<g stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke">',
    ...labels,
    "</g>",
    ...legend([...groups.keys()], hullLines.length > 0, bottom + FOOT / 2 - 4),
    ...(ground
      ? [
          `<text x="${WIDTH - 24}" y="${bottom + FOOT / 2}" text-anchor="end" fill="#5b6472">${escapeXml(ground)}</text>`,
        ]
      : []),
    "</svg>\n",
  ].join("\n");
}

/** Fits the plane into the picture, and turns y downwards. */
function frame(points: Point[]): { toPixels(point: Point): Point; bottom: number } {
  const [[left, right], [low, high]] = [rangeOf(points, 0), rangeOf(points, 1)];
  const fit = Math.min((WIDTH - 2 * MARGIN) / (right - left), TALLEST / (high - low));
  const scale = Number.isFinite(fit) ? fit : 0;
  const height = Math.ceil(Math.max(LOWEST, scale * (high - low))) + MARGIN;
  const [middleX, middleY] = [(left + right) / 2, (low + high) / 2];
  return {
    toPixels: ([x, y]) => [WIDTH / 2 + scale * (x - middleX), HEAD + height / 2 - scale * (y - middleY)],
    bottom: HEAD + height,
  };
}

function groupStops(
  { problem }: Source,
  { tour, skipped }: Result,
  { points }: Places,
  hull: number[],
): Map<Kind, number[]> {
  const ordered = new Set(problem.order);
  // A stop that repeats one on the hull is on it too.
  const onHull = new Set(hull.map((stop) => String(points[stop])));
  const kindOf = (stop: number): Kind => {
    if (ordered.size > 0) return ordered.has(stop) ? "stop in fixed order" : "new stop";
    return hull.length === 0 ? "stop" : onHull.has(String(points[stop])) ? "hull stop" : "inner stop";
  };
  const groups = new Map((Object.keys(KINDS) as Kind[]).map((kind) => [kind, [] as number[]]));
  for (const stop of tour) groups.get(kindOf(stop))?.push(stop);
  groups.set("skipped", skipped).set("start", [tour[0]]);
  return new Map([...groups].filter(([, members]) => members.length > 0));
}

/** An arrowhead a little way from the start, for the direction of travel. */
function arrow(line: Point[]): string[] {
  let left = 26;
  for (let i = 1; i < line.length; i++) {
    const [[x0, y0], [x1, y1]] = [line[i - 1], line[i]];
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (length > left) {
      const at = pointText([x0 + ((x1 - x0) * left) / length, y0 + ((y1 - y0) * left) / length]);
      const degrees = Math.round((Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI);
      return [`<path fill="#15803d" transform="translate(${at}) rotate(${degrees})" d="M6 0-5 5v-10z"/>`];
    }
    left -= length;
  }
  return [];
}

function legend(kinds: Kind[], hasHull: boolean, y: number): string[] {
  const entries = [
    ["tour", `${TOUR_PAINT} stroke-width="1.75"`, "m-9 0h18"],
    ...(hasHull ? [["hull", HULL_PAINT, "m-9 0h18"]] : []),
    ...kinds.map((kind) => [kind, KINDS[kind].paint, KINDS[kind].shape(3.5)]),
  ];
  let x = 33;
  return entries.map(([text, paint, shape]) => {
    const entry = `<path ${paint} d="M${x} ${y}${shape}"/><text x="${x + 15}" y="${y + 4}">${text}</text>`;
    x += 50 + 6 * text.length;
    return entry;
  });
}
