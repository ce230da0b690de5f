import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { readTour } from "../../src/formats/index.ts";
import { solve } from "../../src/index.ts";
import { bytesOf, complaint, input, read, write } from "./files.js";

const json = JSON.stringify;
const POINTS = [
  [7.33, 47.61],
  [7.3, 47.66],
];
const kml = (body) => `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${body}</Document></kml>`;
const mark = (name, rest) => `<Placemark><name>${name}</name>${rest}</Placemark>`;
const point = (at) => `<Point><coordinates>${at}</coordinates></Point>`;
const KML = kml(
  `<Folder>${mark("A", point("7.33, 47.61,0"))}</Folder>${mark("<![CDATA[B]]>", `<MultiGeometry>${point(POINTS[1])}</MultiGeometry>`)}${mark("way", "<LineString/>")}`,
);
const [A, B] = POINTS.map(([lon, lat], i) => ({ name: "AB"[i], lat, lon }));
const rewritten = async (format, file) => {
  const source = await read(file);
  return write(format, source, await solve(source.problem));
};

it.each([
  "name;where\nA;47.61, 7.33\nB;47.66, 7.3",
  "name\tGPS\nA\t47.61,7.33\nB\t47.66,7.3",
  'Round\n\nname,"lng, lat"\nA,"7.33,47.61"\nB,"7.3,47.66"',
  "name,LatLng\nA,(47.61 7.33)\nB,(47.66 7.3)",
  'name,place\nA,"47,61; 7,33"\nB,"47,66; 7,3"',
  "name,place\nA,7.33°E 47.61°N\nB,7.3°E 47.66°N",
  'A,"47.61, 7.33"\nB,"47.66, 7.3"',
  "name,geom\nA,SRID=4326;POINT(7.33 47.61)\nB,SRID=4326;POINT(7.3 47.66)",
  "geometry,name,weight,boxes\nPOINT Z (7.33 47.61 240),A,1,2\nPoint (7.3 47.66),B,3,4",
  json([
    { name: "A", location: "47.61,7.33" },
    { name: "B", location: "47.66,7.3" },
  ]),
  json({ A: { lat: 47.61, lon: 7.33 }, B: { lat: 47.66, lon: 7.3 } }),
  json({ depot: { name: "A", latitude: A.lat, longitude: A.lon }, stops: [B] }),
  json({ customers: [B], depots: [A] }),
  json({ center: { lat: 1, lon: 1 }, speed: 30, data: 1, stops: [A, B] }),
  json({ data: { stops: [A, B] } }),
  KML,
  KML.replace(/<(\/?)(?=\w)/g, "<$1k:").replace("xmlns", "xmlns:k"),
  zipSync({ "images/a.png": new Uint8Array(9), "doc.kml": strToU8(KML) }),
])("reads the places of file %#", async (file) => {
  const { problem, names, warnings } = await read(file);
  expect([{ start: 0, ...problem }, names, warnings]).toEqual([
    { start: 0, points: POINTS, metric: "haversine" },
    ["A", "B"],
    String(file).includes("boxes") ? [expect.stringMatching(/^Columns "weight", "boxes" are not used/)] : [],
  ]);
});

it.each(["(0, 1)\n(2, 3)", "POINT (0 1)\nPOINT (2 3)"])("reads %j as a plane", async (file) => {
  expect((await read(file)).problem).toEqual({
    points: [
      [0, 1],
      [2, 3],
    ],
  });
});

it("reads its own CSV of pairs again", async () => {
  const again = await read(await rewritten("csv", input("one-column.csv")));
  expect([again.problem.points[0], new Set(again.header).size]).toEqual([POINTS[0], again.header.length]);
});

it("takes a start and an end beside the list for stops, once each", async () => {
  const C = { lat: 47.7, lon: 7.4 };
  expect(await read(json({ start: A, stops: [B], end: C }))).toMatchObject({
    names: ["A", "B", "end"],
    problem: { start: 0, end: 2 },
  });
  expect(await read(json({ stops: [B, A], depot: A }))).toMatchObject({ names: ["B", "A"], problem: { start: 1 } });
  expect(
    (
      await read(
        json({
          depot: [0, 0],
          points: [
            [1, 2],
            [3, 4],
          ],
        }),
      )
    ).problem.points,
  ).toHaveLength(3);
});

it("takes the costs beside a list of stops", async () => {
  const matrix = [
    [0, 1, 2],
    [3, 0, 4],
    [5, 6, 0],
  ];
  const stops = [A, B, { ...B, name: "C" }];
  for (const key of ["distance_matrix", "durations", "matrix"])
    expect(await read(json({ stops, [key]: matrix }))).toMatchObject({ problem: { matrix }, names: ["A", "B", "C"] });
  expect((await read(json({ distance_matrix: matrix, num_vehicles: 1, depot: 2 }))).problem).toEqual({
    matrix,
    start: 2,
  });
});

describe("KML", () => {
  it("takes extended data for columns", async () => {
    const data =
      '<ExtendedData><Data name="penalty"><value>5</value></Data><SchemaData><SimpleData name="id">7</SimpleData></SchemaData></ExtendedData>';
    expect(await read(kml(mark("A", data + point("1,2"))))).toMatchObject({ ids: ["7"], problem: { penalties: [5] } });
  });

  it("is written so that it reads back as the same tour, with names as text", async () => {
    const source = await read(input("stops.csv").toString().replace("Elm", "<b>&Elm"));
    const result = await solve(source.problem);
    const text = await write("kml", source, result);
    expect(await readTour(bytesOf(text), source)).toEqual(result.tour);
    expect((await read(text)).names).toEqual(result.tour.map((stop) => source.names[stop]));
  });
});

describe("GeoJSON is written back", () => {
  it("with the types of its properties", async () => {
    const [given, { features }] = [
      JSON.parse(input("typed-properties.geojson")),
      JSON.parse(await rewritten("geojson", input("typed-properties.geojson"))),
    ];
    expect(features[1]).toMatchObject({ id: 1, properties: given.features[0].properties });
    expect(Object.keys(features[1].properties)).not.toContain("addr.zip");
  });

  it("with an edited cell in place of its property", async () => {
    const source = await read(input("typed-properties.geojson"));
    source.rows[0][source.header.indexOf("weight")] = "light";
    const { features } = JSON.parse(await write("geojson", source, await solve(source.problem)));
    expect(features[1].properties).toMatchObject({ weight: "light", fragile: true });
  });

  it.each(["27700", "3857", "6668"])("in its system %s, through a saved result too", async (code) => {
    const file = input(`crs-${code}.geojson`);
    const { crs, features } = JSON.parse(await rewritten("geojson", await rewritten("json", file)));
    const given = JSON.parse(file);
    expect(crs).toEqual(given.crs);
    expect(features[1].geometry.coordinates).toEqual(
      given.features[0].geometry.coordinates.map((value) => expect.closeTo(value, 5)),
    );
  });
});

it.each([
  ['name,where\nA,\nB,"47.66, 7.3"\nC,"47.6, 7.2"', /^line 2, column "where.\d": the coordinate is blank/],
  [kml(mark("Shop", "<address>1 Elm Row</address>")), /"Shop" has an address but no point/],
  [kml("<NetworkLink/>"), /only links to a map elsewhere/],
  [kml(mark("A", point("7.33"))), /needs coordinates/],
  [json({ depot: [1, 2], stops: [A] }), /"depot" must be written like the other stops/],
  ["name,street,zip\nAnn,1 Elm Row,4051\nBob,2 Oak Way,4052", /geocoded first/],
  ["Dear all\nthe van is late", /^(?!.*(?:geocoded|latitude))the file has no coordinates/],
  ["a,b,c\n1,2,3\n4,5,6\n7,8,9\n1,3,5\n2,4,6\n3,6,9", /^(?!.*not square)no headings name/],
  [json({ title: "x", count: 2 }), /has no list of stops and no costs/],
  [json({ vehicles: [{ id: 1 }], jobs: [{ location: [1, 2] }] }), /a problem for a fleet/],
  ["C101\n\nVEHICLE\nNUMBER CAPACITY\n25 200\n", /a problem for a fleet/],
  ["%FSLAX24Y24*%\nX100Y200D03*", /Gerber/],
  ["G21\nG0 X10 Y20\nG1 X5 Y5", /G-code/],
  ["<!DOCTYPE html><html><table>", /a web page/],
  ["%PDF-1.7\n", /a PDF/],
  [zipSync({ mimetype: strToU8("x"), "content.xml": strToU8("<a/>") }), /\(ods\) file; save it as xlsx/],
  [zipSync({ "stops.shp": new Uint8Array(9) }), /shapefile/],
])("names the true cause for file %#", async (file, message) => {
  expect(await complaint(file)).toMatch(message);
});

describe("a tour", () => {
  it.each([
    "Depot, Elm, Alder",
    "Depot;Elm;Alder;Depot",
    "Depot -> Elm -> Alder",
    "Depot Elm Alder",
    '"Depot","Elm","Alder"',
    "depot → elm → alder",
  ])("may be the line %j", async (line) => {
    expect(await readTour(bytesOf(line), await read(input("stops.csv")))).toEqual([0, 5, 1]);
  });

  it("may be linkern's edges, in any order", async () => {
    const source = { problem: { points: Array.from({ length: 52 }, (_, i) => [i, 0]) } };
    const tour = await readTour(input("berlin52.linkern.tour"), source);
    expect([tour.slice(0, 3), new Set(tour).size]).toEqual([[0, 21, 30], 52]);
    expect(await readTour(bytesOf("4 4\n0 2 1\n1 3 1\n0 3 1\n2 1 1"), source)).toEqual([0, 2, 1, 3]);
    await expect(readTour(bytesOf("4 4\n0 1 1\n1 0 1\n2 3 1\n3 2 1"), source)).rejects.toThrow(/one round trip/);
  });
});

it.each([
  ["windows-1250", "Plzeň Děčín Třebíč Břeclav"],
  ["windows-1250", "Győr Pécs Gödöllő"],
  ["windows-1250", "Timişoara Braşov Galaţi Bacău"],
  ["windows-1250", "Čakovec Poreč Metković"],
  ["windows-1250", "Košice Trenčín Piešťany"],
  ["windows-1254", "İzmir Aydın Muğla Eskişehir Çorum"],
  ["windows-1254", "Kadıköy Beşiktaş"],
  ["windows-1257", "Rīga Liepāja Jūrmala Cēsis Ķekava"],
  ["windows-1252", "Ísafjörður Þórshöfn Mývatn"],
  ["windows-1252", "Besançon Nîmes Orléans Genève Guimarães Málaga Køge Århus"],
])("finds %s from %s", async (encoding, text) => {
  const letters = [
    ...new TextDecoder(encoding).decode(
      new Uint8Array(256).map((_, byte) => byte),
      { stream: true },
    ),
  ];
  const names = text.split(" ");
  const file = Uint8Array.from(`name,x,y\n${names.map((name, i) => `${name},${i},1`).join("\n")}`, (letter) =>
    letters.indexOf(letter),
  );
  expect((await read(file)).names).toEqual(names);
});

it("warns when a code page is a weak guess", async () => {
  const { warnings, remedies } = await read(Buffer.from("name,x,y\nAyd\xfdn,1,2", "latin1"));
  expect([warnings[0], remedies[0].options.encoding]).toEqual([
    expect.stringContaining("weak guess"),
    expect.stringMatching(/^windows/),
  ]);
});
