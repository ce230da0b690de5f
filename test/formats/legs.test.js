import fc from "fast-check";
import { expect, it } from "vitest";
import { visitsOf } from "../../src/formats/index.ts";
import { runs } from "../support/tier.js";
import { complaint, read } from "./files.js";

const TRIANGLE = [
  [0, 4, 7],
  [4, 0, 2],
  [7, 2, 0],
];
const json = JSON.stringify;
const EDGES = [
  { source: "A", target: "B", weight: 4 },
  { source: "A", target: "C", weight: 7 },
  { source: "C", target: "B", weight: 2 },
];

it.each([
  "from,to,cost\nA,B,4\nA,C,7\nB,C,2",
  "Legs\n\nOrigin;Destination;Distance\nA;B;4,0\nb;a;4\nA;C;7\nC;A;7\nB;C;2\nC;B;2\nA;A;0",
  "InputID,TargetID,Distance\nA,B,4\nA,C,7\nB,C,2",
  '"","Var1","Var2","value"\n"1","A","B",4\n"2","A","C",7\n"3","B","C",2',
  "id,cost,from_stop,to_stop\n7,4,A,B\n8,7,A,C\n9,2,B,C",
  "Here,There,Toll\nA,B,4\nA,C,7\nB,C,2",
  "from,to,from_lat,from_lon,to_lat,to_lon,length\nA,B,1,1,2,2,4\nA,C,1,1,3,3,7\nB,C,2,2,3,3,2",
  "from,to,cost\nA,B,4\nA,C,7\nB,C,2\nTotal,,13",
  "A B 4\nA C 7\nB C 2",
  json(EDGES),
  json({ A: { B: { km: 4, min: 1 }, C: { km: 7, min: 1 } }, B: { C: { km: 2, min: 1 } }, C: {} }),
  json({ nodes: [{ id: "A" }, { id: "B" }, { id: "C" }], links: EDGES }),
])("reads the legs %j", async (file) => {
  const { problem, names, ids, warnings } = await read(file);
  expect([problem, names ?? ids, warnings]).toEqual([{ matrix: TRIANGLE }, ["A", "B", "C"], []]);
});

it("reads bare numbers as legs, in rising order, and says that it guessed", async () => {
  const { problem, warnings } = await read("3 3\n3 2 2\n1 2 4\n1 3 7");
  expect([problem.matrix, warnings]).toEqual([TRIANGLE, [expect.stringContaining("taken for legs")]]);
});

it("leaves a leg one-way once any is listed both ways, and warns if most are", async () => {
  const file = "from,to,cost\nA,B,4\nB,A,5\nB,C,2\nC,D,1\nD,A,3";
  const { problem, remedies } = await read(file);
  expect(problem.matrix[2]).toEqual([null, null, 0, 1]);
  expect((await read(file, remedies[0].options)).problem.matrix.slice(1, 3)).toEqual([
    [5, 0, 2, null],
    [null, 2, 0, 1],
  ]);
  expect((await read("from,to,cost\nA,B,4\nB,C,2", { legs: "one-way" })).problem.matrix[1]).toEqual([null, 0, 2]);
  expect((await read("from,to,cost,oneway\nA,B,4,yes\nB,C,2,no")).problem.matrix[1]).toEqual([null, 0, 2]);
});

it("takes the cheaper of two rows for one leg, and warns", async () => {
  const { problem, warnings } = await read("from,to,cost\nA,B,4\nA,B,3");
  expect([problem.matrix[0][1], warnings[0]]).toEqual([3, expect.stringMatching(/line 2.*line 3/)]);
});

it("warns of a stop that is spelt in two ways", async () => {
  expect((await read("from,to,cost\nSt Ives,Ely,4\nEly,St. Ives,4")).warnings).toEqual([
    expect.stringContaining('"St Ives" and "St. Ives"'),
  ]);
});

it("does not take legs with two costs and a row of totals for points", async () => {
  expect((await read("A,B,4,1\nA,C,7,1\nB,C,2,1\nTotal,,13,3")).problem).toEqual({ matrix: TRIANGLE });
});

it("chooses among columns of costs, and keeps the other kind", async () => {
  const file = "from,to,km,minutes\nA,B,4,6";
  expect(await read(file)).toMatchObject({
    unit: "km",
    travel: {
      durations: [
        [0, 360],
        [360, 0],
      ],
    },
  });
  for (const options of [{ costs: "durations" }, { costColumn: "minutes" }, { costColumn: 4 }])
    expect(await read(file, options)).toMatchObject({
      unit: "min",
      problem: {
        matrix: [
          [0, 6],
          [6, 0],
        ],
      },
    });
});

it.each([
  "name,lat,lon,from,to\nA,47.5,7.5,9:00,10:00\nB,47.6,7.4,10:00,11:00\nC,47.7,7.3,9:00,11:00",
  "1 2 5\n2 1 4\n3 7 7\n4 1 1",
  "Paris,Paris,1,2\nLyon,Paris,3,4\nNice,Lyon,5,6",
])("does not take the stops %j for legs", async (file) => {
  expect((await read(file)).format).toBe("table");
});

it.each([
  ["from,to,cost\nA,B,4\nA,,7", /line 3, column "to": the leg has no stop/],
  ["from,to,cost\nA,B,4\nA,C,-7\nB,C,1", /line 3, column "cost": "-7" is not a cost/],
  [
    `from,to,cost\n${Array.from({ length: 5001 }, (_, i) => `a${i},a${i + 1},1`).join("\n")}`,
    /5,000 stops in a matrix/,
  ],
])("refuses faulty legs %#", async (file, message) => {
  expect(await complaint(file)).toMatch(message);
});

it("passes through stops by shortest paths, and sums the times along the same paths", async () => {
  const square = (cell) => fc.array(fc.array(cell, { minLength: 6, maxLength: 6 }), { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(
    square(fc.option(fc.nat(9), { freq: 2 })),
    square(fc.nat(9)),
    async (matrix, durations) => {
      const source = await read(json({ matrix, durations, service: [1, 2, 3, 4, 5, 6] }), { passThrough: true });
      const least = matrix.map((row, a) => row.map((cost, b) => (a === b ? 0 : (cost ?? Infinity))));
      for (const k of least.keys())
        for (const row of least) for (const b of row.keys()) row[b] = Math.min(row[b], row[k] + least[k][b]);
      expect(source.problem.matrix).toEqual(least.map((row) => row.map((cost) => (cost < Infinity ? cost : null))));
      expect(source.problem.service).toEqual([1, 2, 3, 4, 5, 6]);
      if (least[0][5] === Infinity) return;
      const [, { passed }] = visitsOf({ ...source, problem: { ...source.problem, open: true, visit: 2 } }, [0, 5]);
      const along = (table) =>
        [...passed, 5].reduce((total, stop, i) => total + (table[passed[i - 1] ?? 0][stop] ?? NaN), 0);
      expect([along(matrix), along(durations)]).toEqual([least[0][5], source.problem.durations[0][5]]);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: runs(100) });
});
