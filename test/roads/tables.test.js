import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BlockSize } from "../../src/roads/block-size.ts";
import { openRoads } from "../../src/roads/index.ts";
import { readPlaces } from "../../src/roads/places.ts";
import { RoadError, TimedOut, TooBig } from "../../src/roads/service.ts";
import { Tables } from "../../src/roads/tables.ts";
import { runs, SLOW } from "../support/tier.js";
import { standInLeg } from "./osrm-stand-in.js";
import { failureOf, standIn, town, trueTable } from "./support.js";

const shapes = ({ requests }) => requests.splice(0).map(({ sources, destinations }) => [sources, destinations]);

describe("splitting", () => {
  it("asks once for a table that fits, with times and distances from row to column", async () => {
    const { server, roads } = await standIn();
    const points = town(100);
    expect(server.requests).toEqual([]);
    expect(await roads.table(points)).toEqual({
      points,
      durations: trueTable(points, "duration"),
      distances: trueTable(points, "distance"),
      snaps: points.map(() => 0),
      warnings: [],
    });
    expect(shapes(server)).toEqual([[100, 100]]);
  });

  it("takes 100 answers and one refusal for 1,000 stops at a limit of 100", SLOW, async () => {
    const { server, roads } = await standIn({ maxTable: 100, maxUrl: 8000 });
    const points = town(1000);
    const progress = [];
    const { durations } = await roads.table(points, { onProgress: ({ done, total }) => progress.push(done / total) });
    expect(server.requests.map(({ status }) => status)).toEqual([400, ...Array(100).fill(200)]);
    const isWrong = (row, i) => row.some((cell, j) => cell !== standInLeg(points[i], points[j]).duration);
    expect(durations.findIndex(isWrong)).toBe(-1);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect([progress[0], progress.at(-1)]).toEqual([0, 1]);
  });

  it.each([
    [75, 25],
    [120, 37],
    [250, 100],
    [400, 180],
  ])("fetches %i stops at a limit of %i in about the fewest requests", async (n, maxTable) => {
    const { server, roads } = await standIn({ maxTable });
    expect((await roads.table(town(n))).durations.join()).toBe(trueTable(town(n), "duration").join());
    const answered = server.requests.filter(({ status }) => status === 200).length;
    expect(answered).toBeLessThanOrEqual(Math.ceil(n / maxTable) ** 2);
    expect(server.requests.length - answered).toBeLessThanOrEqual(6);
  });

  it("splits for a proxy that limits the URL", async () => {
    const { server, roads } = await standIn({ maxUrl: 700 });
    expect((await roads.table(town(60))).distances).toEqual(trueTable(town(60), "distance"));
    expect(server.requests[0].status).toBe(414);
  });

  it("gives up on a server that refuses a single cell", async () => {
    const { server, roads } = await standIn({ maxTable: 0 });
    await expect(roads.table(town(200))).rejects.toThrow("TooBig: Too many table coordinates");
    expect(server.requests.length).toBeLessThan(10);
  });

  it("asks for less after a timeout only if the block was large", () => {
    const size = new BlockSize(1000);
    size.refuse(280, 280, new TimedOut("slow"));
    const [rows, columns] = size.next(280, 280, 280 * 280);
    expect(rows * columns).toBeLessThanOrEqual(140 * 140);
    expect(() => size.refuse(100, 100, new TimedOut("slow"))).toThrow("slow");
  });

  it("fetches each cell once under any mixture of limits, and after any edit", async () => {
    const limit = (min, max) => fc.option(fc.integer({ min, max }), { nil: Infinity, freq: 2 });
    const stops = fc.uniqueArray(fc.nat(59), { minLength: 1, maxLength: 50, size: "max" });
    const server = fc.record({ cells: limit(1, 900), side: limit(1, 40), points: limit(2, 60), says: fc.boolean() });
    const property = fc.asyncProperty(server, stops, stops, async (limits, ...lists) => {
      let asked;
      let refusals = 0;
      const code = ({ point: [a] }, { point: [b] }) => (a === b ? 0 : 1 + 100 * a + b);
      async function table(from, to) {
        if (from.length + to.length > limits.points) throw new TooBig(`${refusals++}`, { tooLong: true });
        if (from.length * to.length > limits.cells || Math.max(from.length, to.length) > limits.side) {
          throw new TooBig(`${refusals++}`, { stated: limits.says ? limits.cells : undefined });
        }
        asked.push(...from.flatMap((a) => to.map((b) => `${a.key} ${b.key}`)));
        return { durations: from.map((a) => to.map((b) => code(a, b))), snaps: [] };
      }
      const tables = new Tables({ mostSide: 1000, table });
      for (const list of lists) {
        asked = [];
        const places = readPlaces(list.map((x) => [x, 0]));
        const { durations } = await tables.get(places, undefined, { report() {} });
        expect(durations.join()).toBe(places.map((a) => places.map((b) => code(a, b))).join());
        expect(new Set(asked).size).toBe(asked.length);
      }
      expect(refusals).toBeLessThan(30);
    });
    await fc.assert(property, { seed: 1, numRuns: runs(150) });
  });
});

describe("building on an earlier table", () => {
  it("fetches one row and one column for a moved or added stop, and nothing for one removed", async () => {
    const { server, roads } = await standIn({ maxTable: 20 });
    await roads.table(town(50));
    const moved = town(50).with(7, [7.5, 43.8]);
    const edits = [
      [moved, ["49×1", "1×50"]],
      [
        [...moved, [7.51, 43.81]],
        ["50×1", "1×51"],
      ],
      [moved.slice(3).reverse(), []],
    ];
    for (const [points, expected] of edits) {
      shapes(server);
      const table = await roads.table(points);
      expect(shapes(server).map((shape) => shape.join("×"))).toEqual(expected);
      expect(table.durations).toEqual(trueTable(points, "duration"));
      expect(table.distances).toEqual(trueTable(points, "distance"));
    }
  });

  it("takes a table that has been through JSON, and fetches again the cells that are damaged", async () => {
    const { server, roads } = await standIn();
    const known = JSON.parse(JSON.stringify(await roads.table(town(9))));
    known.durations[2][3] = "12";
    shapes(server);
    const table = await openRoads(server.url, { cache: false }).table(town(9), { known });
    expect(shapes(server)).toEqual([[1, 1]]);
    expect(table.durations).toEqual(trueTable(town(9), "duration"));
  });

  it("is not changed by what the caller does to a table", async () => {
    const { roads } = await standIn();
    (await roads.table(town(4))).durations[0].fill(1);
    expect((await roads.table(town(4))).durations).toEqual(trueTable(town(4), "duration"));
  });
});

describe("degenerate stops", () => {
  it("asks once about stops at one place", async () => {
    const { server, roads } = await standIn();
    const points = [0, 1, 0, 2, 1].map((i) => town(3)[i]);
    expect((await roads.table(points)).durations).toEqual(trueTable(points, "duration"));
    expect(shapes(server)).toEqual([[3, 3]]);
  });

  it.each([0, 1])("gives the table of %i stops", async (n) => {
    const { roads } = await standIn();
    expect(await roads.table(town(n))).toMatchObject({ durations: n ? [[0]] : [], warnings: [] });
  });

  it("writes coordinates without exponents, and longitudes within 180", async () => {
    const { server, roads } = await standIn();
    await roads.table([
      [1e-7, -1e-9],
      [350, 10],
    ]);
    expect(server.requests[0].url).toContain("/0.0000001,0;-10,10?");
  });

  it.each([[[7, 91]], [[Number.NaN, 1]], [["7", "43"]], [null]])("refuses the point %j by name", async (point) => {
    const { server, roads } = await standIn();
    await expect(roads.table([[7, 43], point], { names: ["Depot", "Mill"] })).rejects.toThrow("and Mill has none");
    expect(server.requests).toEqual([]);
  });
});

describe("suspect stops", () => {
  const points = town(4);
  const names = ["Depot", "Mill", "Lighthouse", "Quarry"];
  const is = (i, point) => String(point) === String(points[i]);

  it("names those far from a road", async () => {
    const { roads } = await standIn({ snap: (point) => (is(2, point) ? 2340 : 40) });
    const { snaps, warnings } = await roads.table(points, { names });
    expect(snaps).toEqual([40, 40, 2340, 40]);
    expect(warnings).toEqual([expect.stringContaining("The nearest road is 2.3 km from Lighthouse, and")]);
  });

  it("names one with no road near, whichever block it is in", async () => {
    const { roads } = await standIn({ maxTable: 2, snap: (point) => (is(3, point) ? null : 0) });
    await expect(roads.table(points, { names })).rejects.toThrow("no road near Quarry at latitude 43.7303, longitude");
  });

  it("keeps a leg with no road as null, and names a stop that cannot be left", async () => {
    const { roads } = await standIn({ leg: (from, to) => (is(1, from) ? null : standInLeg(from, to)) });
    const { durations, distances, warnings } = await roads.table(points, { names });
    expect([durations[1], distances[1]]).toEqual(Array(2).fill([null, 0, null, null]));
    expect(warnings).toEqual([expect.stringContaining("No road leads from Mill to any other stop")]);
  });

  it("notices a car's times given for a walk", async () => {
    const { server, roads } = await standIn({}, { profile: "foot" });
    expect((await roads.table(points)).warnings).toEqual([expect.stringContaining("too fast for the foot profile")]);
    expect(server.requests[0].profile).toBe("foot");
  });
});

it("gives its warnings and errors as data, with the points that they are about", async () => {
  const { server, roads } = await standIn();
  expect(await failureOf(roads.table([[7, 43], "here"]))).toMatchObject({ code: "invalid-value", stops: [1] });
  await server.close();
  expect(await failureOf(roads.table(town(3)))).toMatchObject({ name: "RoadError", code: "road-server-unavailable" });
  expect(new RoadError("no")).toMatchObject({ message: "no", code: "road-failure" });
  const durations = [
    [0, 5, null],
    [5, 0, null],
    [5, 5, 0],
  ];
  const table = await roads.table(town(3), {
    known: { points: town(3), durations, distances: durations, snaps: [0, 900, 0] },
  });
  expect(table.diagnostics).toEqual([
    { code: "far-from-road", stops: [1], message: table.warnings[0] },
    { code: "no-road", stops: [2], message: table.warnings[1] },
  ]);
});
