import { readFileSync } from "node:fs";
import { parseXml } from "@rgrove/parse-xml";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readTour, writeResult } from "../../src/formats/index.ts";
import { measure, solve } from "../../src/index.ts";
import { runs } from "../support/tier.js";
import { bytesOf, read, refusal, write } from "./files.js";

const solved = async (file) => {
  const source = typeof file === "string" ? await read(file) : { problem: file };
  return [source, await solve(source.problem)];
};
const SQUARE = 'name,x,y,note\nA,0,0,home\nB,4,3,\nC,4,0,"ring, twice"\nD,0,3,\n';
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

describe("what is written reads back", () => {
  const name = fc.oneof(
    fc.string({ unit: "grapheme", maxLength: 6 }),
    fc.constantFrom("=1+1", "'=x", '"', "<b>&", "a,b;c", "-", "7", "a\nb"),
  );
  const stop = fc.tuple(
    name,
    fc.integer({ min: -2, max: 2 }),
    fc.constantFrom(-179.5, 0, 1e-7, 3.25, 179),
    fc.constantFrom("", 0, 2e5, 9e6),
  );

  it("as the same tour and the same stops", async () => {
    const property = fc.asyncProperty(
      fc.array(stop, { minLength: 1, maxLength: 7 }),
      fc.boolean(),
      fc.boolean(),
      async (stops, open, optional) => {
        const rows = stops.map(([label, lat, lon, penalty]) => [
          quoted(`${label}.`),
          lat,
          lon,
          optional ? penalty : "",
        ]);
        const source = await read(["name,lat,lon,penalty", ...rows].join("\n"));
        source.problem.open = open;
        const result = await solve(source.problem);
        const stopsOf = ({ problem, names }, list) => list.map((i) => `${problem.points[i]} ${names[i]}`);
        for (const format of ["csv", "json", "geojson", "gpx", "tour", "sol"]) {
          const bytes = await writeResult(format, source, result);
          const tour = await readTour(bytes, source);
          // GPX has no stop numbers, so stops alike in name and place may change roles.
          if (format === "gpx" && new Set(stopsOf(source, [...stops.keys()])).size < stops.length) continue;
          expect(tour, format).toEqual(result.tour);
          if (format === "tour" || format === "sol") continue;
          const again = await read(bytes);
          expect(stopsOf(again, [...again.names.keys()]).sort(), format).toEqual(
            stopsOf(source, [...stops.keys()]).sort(),
          );
        }
      },
    );
    await fc.assert(property, { seed: 3, numRuns: runs(100) });
  });

  it.each([
    [
      { points: new Float64Array([0, 0, 4, 3, 4, 0, 0, 3, 9, 9]), metric: "manhattan", visit: 4 },
      ["csv", "json", "geojson", "tour", "sol"],
    ],
    [
      {
        matrix: [
          [0, 9, 1],
          [1, 0, null],
          [9, 1, 0],
        ],
      },
      ["csv", "json", "tour", "sol"],
    ],
  ])("from a bare problem %#", async (problem, formats) => {
    const [source, result] = await solved(problem);
    for (const format of formats) {
      expect(await readTour(await writeResult(format, source, result), source), format).toEqual(result.tour);
    }
    expect(measure((await read(await write("json", source, result))).problem, result.tour).length).toBe(result.length);
  });

  it("on a plane, from GeoJSON", async () => {
    const [source, result] = await solved({
      points: [
        [500, 0],
        [0, 700],
      ],
      metric: "chebyshev",
    });
    expect((await read(await write("geojson", source, result))).problem).toEqual(source.problem);
  });
});

describe("CSV", () => {
  it("has the user's rows in visiting order, with legs that add up to the length", async () => {
    const source = await read(SQUARE);
    const text = await write("csv", source, { tour: [0, 2, 1, 3] });
    expect(text.split("\r\n")).toEqual([
      "name,x,y,note,visit,stop_index,leg_to_next,running_total",
      "A,0,0,home,1,0,4,4",
      'C,4,0,"ring, twice",2,2,3,7',
      "B,4,3,,3,1,4,11",
      "D,0,3,,4,3,3,14",
      "",
    ]);
    const again = await read(text);
    expect((await write("csv", again, { tour: [0, 1, 2, 3] })).split("\r\n")[0]).toBe(text.split("\r\n")[0]);
    expect(await readTour(bytesOf(text), again)).toEqual([0, 1, 2, 3]);
  });

  it("keeps decimal commas, lists skipped stops and has no leg after an open end", async () => {
    const source = await read("x;y\n0;0\n1,5;0\n9;9");
    Object.assign(source.problem, { open: true, visit: 2 });
    expect((await write("csv", source, { tour: [0, 1] })).split("\r\n").slice(1, -1)).toEqual([
      "0;0;1;0;1,5;1,5",
      "1,5;0;2;1;;1,5",
      "9;9;skipped;2;;",
    ]);
  });

  it("keeps formulas as text, and negative numbers as numbers", async () => {
    const text = await write("csv", ...(await solved("name,x,y,@note\n=SUM(A1),-1,+2,-2+3")));
    expect(text).toMatch(/^name,x,y,'@note,.*\r\n'=SUM\(A1\),-1,\+2,'-2\+3,/);
  });
});

describe("the saved JSON", () => {
  const fixture = readFileSync(new URL("fixtures/saved-v1.json", import.meta.url));

  it("of version 1 is still read, as a problem and as a tour", async () => {
    const source = await read(fixture);
    expect(source).toMatchObject({
      problem: {
        points: [
          [0, 0],
          [4, 3],
          [4, 0],
          [0, 3],
        ],
        start: 1,
      },
      names: ["A", "B", "C", "D"],
    });
    expect(await readTour(fixture, source)).toEqual([1, 2, 0, 3]);
  });

  it("is still written with those fields", async () => {
    const { format, version, title, problem, names, header, rows, columns, ...result } = JSON.parse(fixture);
    expect(JSON.parse(await write("json", await read(fixture), result))).toEqual(JSON.parse(fixture));
  });

  it("of a later version is refused", async () => {
    expect((await refusal(read(String(fixture).replace('"version": 1', '"version": 2')))).message).toMatch(
      /version is 2/,
    );
  });
});

describe("pictures and maps", () => {
  const PACIFIC = "name,lat,lon\nSuva,-18,178\nApia,-14,-172\nNuku'alofa,-21,-175\nFunafuti,-8,179\n";
  const elementsOf = (node) =>
    node.children?.flatMap((child) => (child.name ? [child, ...elementsOf(child)] : [])) ?? [];
  const pathOf = (svg, kind) =>
    elementsOf(parseXml(svg)).find(({ attributes }) => attributes.class === kind)?.attributes.d;

  it.each(["svg", "gpx"])("keep names as text in %s", async (format) => {
    const [source, result] = await solved('name,lat,lon\n<script>&"</a>,1,2\nb\x01,30,4');
    source.title = "]]><img/>";
    const elements = elementsOf(parseXml(await write(format, source, result)));
    expect(elements.map(({ text }) => text)).toEqual(
      expect.arrayContaining(['<script>&"</a>', "b\ufffd", source.title]),
    );
    expect(elements.filter(({ name }) => name === "script" || name === "img")).toEqual([]);
  });

  it("mark hull, inner, skipped and start stops", async () => {
    const points = [
      [0, 0],
      [9, 0],
      [9, 9],
      [0, 9],
      [4, 1],
      [5, 5],
    ];
    const svg = await write("svg", ...(await solved({ points, penalties: [null, null, null, null, null, 0] })));
    const counts = ["hull", "inner", "skipped", "start"].map(
      (kind) => pathOf(svg, `${kind}-mark`).split("M").length - 1,
    );
    expect(counts).toEqual([4, 1, 1, 1]);
  });

  it("draw the same picture across the date line as anywhere else", async () => {
    const [source, result] = await solved(PACIFIC);
    const moved = await read(PACIFIC.replace(/-?\d+$/gm, (lon) => ((Number(lon) + 360) % 360) - 170));
    expect(pathOf(await write("svg", source, result), "tour")).toBe(pathOf(await write("svg", moved, result), "tour"));
  });

  it("cut GeoJSON's line at the date line", async () => {
    const { geometry } = JSON.parse(await write("geojson", ...(await solved(PACIFIC)))).features[0];
    expect(geometry.coordinates).toHaveLength(3);
    for (const piece of geometry.coordinates) expect(new Set(piece.map(([lon]) => Math.sign(lon))).size).toBe(1);
  });

  it.each([
    [[[1, 1]]],
    [
      [
        [1, 1],
        [1, 1],
      ],
    ],
    [
      [
        [0, 0],
        [0, 5],
        [0, 9],
      ],
    ],
  ])("draw %j", async (points) => {
    expect(await write("svg", ...(await solved({ points })))).not.toMatch(/NaN|Infinity|undefined/);
  });
});

it.each([
  ["gpx", { points: [[0, 0]] }, /gpx needs latitudes and longitudes/],
  ["svg", { matrix: [[0]] }, /svg needs coordinates/],
  [
    "csv",
    {
      matrix: [
        [0, null],
        [1, 0],
      ],
    },
    /no tour to write/,
  ],
  ["pdf", { points: [[0, 0]] }, /format must be one of/],
])("refuses %s for %j", async (format, problem, message) => {
  expect((await refusal(writeResult(format, ...(await solved(problem))))).message).toMatch(message);
});

describe("someone else's tour", () => {
  it.each([
    "[0,2,1,3]",
    '{"tour":[0,2,1,3,0]}',
    '["A","c","B","D"]',
    "0 2 1 3",
    "1,3,2,4,1",
    "1\n3\n2\n4\n",
    "4\n0 2 1 3",
    "4\n0\n2\n1\n3",
    "A\nC\nB\nD\n",
    "TOUR_SECTION\n1 3\n2 4 -1",
    "y,x\n0,0\n0,4.0000001\n3,4\n3,0\n0,0",
    "[[0,0],[4,0],[4,3],[0,3]]",
    "0 0\n4 0\n4 3\n0 3",
  ])("is read from %j", async (file) => {
    expect(await readTour(bytesOf(file), await read(SQUARE))).toEqual([0, 2, 1, 3]);
  });

  it.each([
    ["[0,1,2,9]", /entry 4 of the tour, 9, is not a stop number/],
    ["A\nE\n", /"E" is no stop's name or id/],
    ["1 2", /could count from 0 or from 1/],
    ["TOUR_SECTION\n1\n5\n-1", /line 3: the problem has no node 5/],
    ["x,y\n0,0\n7,7", /at 7,7\) is not among/],
    ['{"status":"infeasible","tour":[]}', /has no tour/],
  ])("is refused in %j", async (file, message) => {
    expect((await refusal(readTour(bytesOf(file), await read(SQUARE)))).message).toMatch(message);
  });
});
