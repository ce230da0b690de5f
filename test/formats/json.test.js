import { describe, expect, it } from "vitest";
import { complaint, read } from "./files.js";

const json = JSON.stringify;
const POINTS = [
  [10.75, 59.9],
  [7.45, 46.95],
];
const feature = (geometry, properties = null) => ({ type: "Feature", geometry, properties });
const point = (coordinates) => ({ type: "Point", coordinates });
const collection = (features, more) => json({ type: "FeatureCollection", features, ...more });
const FEATURES = [feature(point([...POINTS[0], 23]), { name: "Oslo" }), feature(point(POINTS[1]), { name: "Bern" })];

it("reads a problem as it is, and lets the metric be replaced", async () => {
  const problem = { points: POINTS, metric: "manhattan", open: true, start: 1, penalties: [2, null] };
  expect((await read(json(problem))).problem).toEqual(problem);
  expect(await read(json(problem), { metric: "haversine" })).toMatchObject({
    problem: { metric: "haversine" },
    unit: "m",
  });
});

it("reads pairs as x and y, or as longitude and latitude", async () => {
  expect((await read(json(POINTS))).problem).toEqual({ points: POINTS });
  expect((await read("[[0,5],[5,0]]", { metric: "haversine" })).problem).toEqual({
    points: [
      [0, 5],
      [5, 0],
    ],
    metric: "haversine",
  });
});

const RECORDS = [
  { city: "Oslo", lat: 59.9, lng: 10.75 },
  { lng: "7.45", lat: "46.95", city: "Bern", tags: ["old"] },
];

it.each(
  Object.entries({
    "a list of objects": json(RECORDS),
    "an object a line": RECORDS.map((record) => json(record)).join("\n"),
    "a wrapped list": json({ count: 2, stops: RECORDS }),
    "nested objects": json(RECORDS.map(({ city, lat, lng }) => ({ city, location: { lat, lng } }))),
    "a list of rows": json([
      ["name", "lon", "lat"],
      ["Oslo", ...POINTS[0]],
      ["Bern", ...POINTS[1]],
    ]),
    "a feature collection": collection(FEATURES),
    "a list of features": json(FEATURES),
    "a feature a line": `${FEATURES.map((item) => json(item)).join("\n\n")}\n`,
    "a GeoJSON sequence": FEATURES.map((item) => `\x1e${json(item)}\n`).join(""),
    "features with properties called like coordinates": collection(
      FEATURES.map((item) => feature(item.geometry, { ...item.properties, latitude: 0, lon: 0 })),
    ),
  }),
)("reads places from %s", async (_, file) => {
  const { problem, names } = await read(file);
  expect({ problem, names }).toEqual({ problem: { points: POINTS, metric: "haversine" }, names: ["Oslo", "Bern"] });
});

it("offers the two halves of a pair as columns", async () => {
  const file = json(POINTS.map((at) => ({ at })));
  expect(await complaint(file)).toMatch(/"at.1", "at.2"/);
  expect((await read(file, { columns: { longitude: "at.1", latitude: "at.2" } })).problem.points).toEqual(POINTS);
});

describe("GeoJSON", () => {
  it("takes every point of a multipoint or a collection, and mentions other shapes", async () => {
    const line = { type: "LineString", coordinates: POINTS };
    const nested = { type: "GeometryCollection", geometries: [{ type: "MultiPoint", coordinates: POINTS }] };
    const { problem, notes } = await read(collection([feature(line), feature(nested)]));
    expect(problem.points).toEqual(POINTS);
    expect(notes).toContain("Set aside (no points): feature 1.");
  });

  it("takes ids and penalties from features", async () => {
    const source = await read(
      collection([{ ...feature(point([1, 2]), { penalty: 4 }), id: 17 }, feature(point([3, 4]))]),
    );
    expect(source).toMatchObject({ ids: ["17", ""], problem: { penalties: [4, null] } });
  });

  it("takes a projected system for a plane", async () => {
    const crs = { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::27700" } };
    expect((await read(collection([feature(point([5e5, 2e5]))], { crs }))).problem).toEqual({
      points: [[5e5, 2e5]],
      metric: "euclidean",
    });
  });
});

describe("an OSRM table", () => {
  const sources = POINTS.map((location, i) => ({ location, name: `Road ${i}` }));
  const reply = {
    code: "Ok",
    durations: [
      [0, 5],
      [null, 0],
    ],
    distances: [
      [0, 70],
      [80, 0],
    ],
    sources,
    destinations: sources,
  };

  it("gives durations by default, and distances on request", async () => {
    expect(await read(json(reply))).toMatchObject({
      problem: { matrix: reply.durations },
      unit: "s",
      names: ["Road 0", "Road 1"],
      display: { points: POINTS, geographic: true },
    });
    expect(await read(json(reply), { costs: "distances" })).toMatchObject({
      problem: { matrix: reply.distances },
      unit: "m",
    });
  });

  it("must lead from its places to the same places", async () => {
    expect(await complaint(json({ ...reply, destinations: sources.toReversed() }))).toMatch(/different places/);
  });
});

it.each([
  ['{"points": [[0,0],\n [1,1],]}', /^line 2, column 7: the JSON is not valid/],
  ['{"points": [[0,0],\n [NaN,1]]}', /^line 2, column 3/],
  ['{"points": [[0,0]', /ends too soon/],
  ['{"x":1,"y":2}\n{"x":1,y:2}', /^line 2, column 8/],
  ['{"points": [[0,0]], "opne": true}', /unknown field "opne"/],
  ['{"stops": [{"x":1,"y":2}], "open": true}', /unknown field "stops"/],
  ['{"code": "TooBig", "message": "Too many"}', /OSRM reply is an error, "TooBig"/],
  ["[]", /no stops/],
  ["[[1,2],[3]]", /item 2, column "y": the coordinate is blank/],
  ["[[1,2],[3,4,5]]", /item 2: a pair has 3 entries/],
  ['[{"x":1,"y":2},null]', /item 2: a stop must be an object/],
  [collection([FEATURES[0], feature(null)]), /feature 2: the geometry is missing/],
  [collection([feature(point([47, 122]))]), /feature 1, column "latitude": 122 is not a latitude/],
  [json({ type: "Polygon", coordinates: [] }), /has no points/],
])("refuses %s", async (file, message) => {
  expect(await complaint(file)).toMatch(message);
});
