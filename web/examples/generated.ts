import type { Point } from "../map/surface.ts";

type Random = () => number;

/** Lehmer's generator, so that an example is the same on every visit. */
function seeded(seed: number): Random {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

function polar(radius: number, turns: number): Point {
  return [radius * Math.cos(2 * Math.PI * turns), radius * Math.sin(2 * Math.PI * turns)];
}

function inDisc(count: number, radius: number, random: Random): Point[] {
  return Array.from({ length: count }, () => polar(radius * Math.sqrt(random()), random()));
}

const table = (header: string, rows: readonly (readonly unknown[])[]) => `${header}\n${rows.join("\n")}\n`;

export function ring(onRing: number, inside: number): string {
  const random = seeded(20_040_817);
  const rim = Array.from({ length: onRing }, (_, i) => polar(100, (i + random() / 2) / onRing));
  return table("x,y", [...rim, ...inDisc(inside, 88, random)]);
}

export function scattered(count: number): string {
  const random = seeded(19_540_401);
  const coordinate = (extent: number) => (extent * random()).toFixed(3);
  return table(
    "x,y",
    Array.from({ length: count }, () => [coordinate(1000), coordinate(1000)]),
  );
}

/** A depot, and customers that each have a cost of being left out. */
export function customers(): string {
  const random = seeded(19_890_612);
  const rows = inDisc(17, 500, random).map(([x, y], i) => [
    `Customer ${i + 1}`,
    Math.round(x),
    Math.round(y),
    10 * Math.round(6 + 38 * random()),
  ]);
  return table("name,x,y,penalty", [["Depot", -80, -60, ""], ...rows]);
}

/** Minutes between places in a made-up town, where going uphill, to the north, takes longer. */
export function travelTimes(): string {
  const names = [
    "Depot",
    "Bakery",
    "Clinic",
    "Docks",
    "Garage",
    "Hotel",
    "Library",
    "Market",
    "Mill",
    "School",
    "Station",
  ];
  const places = inDisc(names.length, 15, seeded(19_620_301));
  const minutes = ([x0, y0]: Point, [x1, y1]: Point) =>
    Math.ceil(Math.hypot(x1 - x0, y1 - y0) + Math.max(0, y1 - y0) / 3);
  return table(
    `,${names}`,
    places.map((from, i) => [names[i], ...places.map((to) => minutes(from, to))]),
  );
}
