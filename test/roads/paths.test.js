import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { cutAtWaypoints, decodePolyline, metresBetween } from "../../src/roads/places.ts";
import { describeShared, sharedPath } from "../support/shared.js";
import { standInLeg } from "./osrm-stand-in.js";
import { standIn, town } from "./support.js";

const trueLegs = (points) => points.slice(1).map((to, i) => [points[i], [to[0], points[i][1]], to]);

it("gives each leg's line, in runs as long as the server's stated limit", async () => {
  const { server, roads } = await standIn({ maxRoute: 11 });
  const points = [...town(30), town(1)[0]];
  expect(await roads.path(points)).toEqual(trueLegs(points));
  expect(server.requests.map(({ status }) => status)).toEqual([400, 200, 200, 200]);
  expect(server.requests[1].url).toContain("continue_straight=false");
});

it("asks only for the legs that have changed", async () => {
  const { server, roads } = await standIn();
  await roads.path(town(30));
  const points = town(30).with(9, [7.5, 43.8]);
  expect(await roads.path(points)).toEqual(trueLegs(points));
  expect(server.requests.map(({ sources }) => sources)).toEqual([30, 3]);
});

it("has a line for a leg of no length, and none for a single stop", async () => {
  const { roads } = await standIn();
  const [a, b] = town(2);
  const legs = await roads.path([a, a, b]);
  expect([legs[0], legs[1].at(-1)]).toEqual([[a, a], b]);
  expect(await roads.path([a])).toEqual([]);
});

it("names the leg that has no road", async () => {
  const points = town(20);
  const { roads } = await standIn({ leg: (a, b) => (String(a) === String(points[13]) ? null : standInLeg(a, b)) });
  await expect(roads.path(points)).rejects.toThrow("has no road from stop 13 to stop 14.");
});

it.each([
  [(body) => body.routes.pop(), "it has no path"],
  [(body) => body.routes[0].legs.pop(), "lacks legs"],
  [(body) => body.routes[0].geometry.coordinates.splice(3), "stops short of stop 2"],
])("draws nothing from a partial reply", async (edit, words) => {
  const { server, roads } = await standIn();
  server.faults.push({ edit });
  await expect(roads.path(town(4))).rejects.toThrow(words);
});

it("cuts a line at the right pass of a stop", () => {
  const [a, c, b, d] = [0, 0.001, 0.002, -0.001].map((east) => [east, 0]);
  const cut = (metres) => cutAtWaypoints([a, c, b, c, a, d], [a, c, d], [metres, 0])[0];
  expect(cut(111)).toEqual([a, c]);
  expect(cut(333)).toEqual([a, c, b, c]);
});

it("decodes a polyline, and not one that is cut short", () => {
  // The example of Google's format, read with six decimals.
  const text = "_p~iF~ps|U_ulLnnqC_mqNvxq`@";
  expect(decodePolyline(text).flat()).toEqual([-12.02, 3.85, -12.095, 4.07, -12.6453, 4.3252]);
  for (const bad of [text.slice(0, -1), text.slice(0, -5), "", "1,2 3,4"]) expect(decodePolyline(bad)).toBe(null);
});

describeShared("a saved reply", () => {
  it("has shapes as long as Valhalla says", () => {
    const { legs } = JSON.parse(readFileSync(sharedPath("data/roads/reply-route-valhalla.json"))).trip;
    expect(legs.length).toBeGreaterThan(1);
    for (const { shape, summary } of legs) {
      const line = decodePolyline(shape);
      const metres = line.slice(1).reduce((sum, point, i) => sum + metresBetween(line[i], point), 0);
      expect(metres / 1000 / summary.length).toBeCloseTo(1, 1);
    }
  });
});
