import { expect, it } from "vitest";
import { complaint, read } from "./files.js";

const point = (tag, name, lat) => `\n<${tag} lat="${lat}" lon="1"><name>${name}</name></${tag}>`;
const gpx = (body) => `<?xml version="1.0"?>\n<gpx xmlns="http://www.topografix.com/GPX/1/1">${body}</gpx>`;
const ROUTE = `<rte>${point("rtept", "Home", 0)}${point("rtept", "Inn", 2)}${point("rtept", "Pass", 3)}${point("rtept", "Home", 0)}</rte>`;
const WAYPOINTS = point("wpt", "Caf&#233; &amp; <![CDATA[<bar>]]>", 1) + point("wpt", "Inn", 2);

it("reads waypoints and route points, each place once, and mentions tracks", async () => {
  const { problem, names, notes } = await read(
    gpx(`${WAYPOINTS}${ROUTE}<trk><trkseg>${point("trkpt", "t", 9)}</trkseg></trk>`),
  );
  expect(names).toEqual(["Café & <bar>", "Inn", "Home", "Pass"]);
  expect(problem).toEqual({ points: [1, 2, 0, 3].map((lat) => [1, lat]), metric: "haversine" });
  expect(notes.join(" ")).toMatch(/count once: 2\. Set aside \(not stops\): 1 track\./);
});

it("keeps a route's order on request, and leaves the other waypoints free", async () => {
  expect((await read(gpx(WAYPOINTS + ROUTE), { keepRoute: true })).problem.order).toEqual([2, 1, 3]);
  expect(await complaint(gpx(WAYPOINTS), { keepRoute: true })).toMatch(/exactly one route/);
});

it("follows the declared encoding", async () => {
  const file = gpx(point("wpt", "Plze\xf2", 1)).replace("?>", ' encoding="windows-1250"?>');
  expect((await read(Buffer.from(file, "latin1"))).names).toEqual(["Plzeň"]);
});

it.each([
  [gpx(point("wpt", "😀".repeat(50), 1) + point("wpt", "b", 122) + "\n".repeat(200)), /^line 4, column "lat": "122"/],
  [gpx('\n<wpt lat="1"/>'), /^line 3, column "lon": the coordinate is blank/],
  [gpx("\n<wpt>"), /^line 3, column \d+: the XML is not valid/],
  [gpx("<trk/>"), /a track is not a list of stops/],
  ["<kml/>", /"kml", not GPX/],
  [`<!DOCTYPE gpx [<!ENTITY e "text">]><gpx>${point("wpt", "&e;", 1)}</gpx>`, /XML is not valid/],
])("refuses faulty GPX %#", async (file, message) => {
  expect(await complaint(file)).toMatch(message);
});
