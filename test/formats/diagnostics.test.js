import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { ColumnError, joinMatrix, readTour, withSchedule, writeResult } from "../../src/formats/index.ts";
import { solve } from "../../src/index.ts";
import { bytesOf, input, read, refusal, workbook, write } from "./files.js";

const SQUARE = "name,x,y\nA,0,0\nB,4,0\nC,4,3\nD,0,3";
const TOWN = input("stops.csv").toString();
const SHEET = [
  ["x", "y"],
  [0, 0],
  [1, 1],
];

it.each([
  ["", {}, { code: "no-stops" }],
  ["%PDF-1.7", {}, { code: "unsupported-format" }],
  ['{"points": [[0, 0],', {}, { code: "malformed-file" }],
  [SQUARE, { encoding: "klingon" }, { code: "unreadable-file", field: "encoding" }],
  [SQUARE, { sheet: 2 }, { code: "conflicting-fields", field: "sheet" }],
  [SQUARE, { unit: "ell" }, { code: "invalid-value", field: "unit" }],
  ["x,y,penalty\n1,2,-3", {}, { code: "invalid-value", field: "columns.penalty" }],
  ['x,y\n"1,200",5\n3,4', {}, { code: "ambiguous-input", field: "decimal" }],
  [workbook({ Monday: SHEET, Tuesday: SHEET }), {}, { code: "ambiguous-input", field: "sheet" }],
  [workbook({ Monday: [...SHEET, [2, "two"]] }), {}, { code: "invalid-value" }],
  [workbook({ Monday: [["a", "b"], ...SHEET.slice(1)] }), {}, { code: "unclear-columns", columns: ["a", "b"] }],
  ["DIMENSION: 3000000\nEDGE_WEIGHT_TYPE: EUC_2D", {}, { code: "too-large" }],
])("gives fault %# its code and field", async (file, options, fault) => {
  expect(await refusal(read(file, options))).toMatchObject(fault);
});

it("names the stops of a fault", async () => {
  const source = await read("name,x,y,latest\nA,0,0,9:00\nB,4,0,9:75\nA,4,3,9:00");
  const late = await refusal((async () => withSchedule(source))());
  expect(late).toMatchObject({ code: "invalid-value", field: "columns.latest", stops: [1] });
  expect(await refusal(readTour(bytesOf('["A", "B"]'), source))).toMatchObject({
    code: "ambiguous-input",
    stops: [0, 2],
  });
  expect(await refusal(writeResult("gpx", source, { tour: [0] }))).toMatchObject({ code: "unsupported-format" });
});

it("keeps the released constructor of a ColumnError", () => {
  expect(new ColumnError("which?", ["a"], [["1"]])).toMatchObject({
    message: "which?",
    code: "unclear-columns",
    columns: ["a"],
    sample: [["1"]],
  });
});

it("has a diagnostic for each warning of every sample, as plain data", async () => {
  const names = readdirSync(new URL("fixtures/inputs", import.meta.url));
  const sources = await Promise.all(names.map((name) => read(input(name)).catch((error) => ({ error }))));
  for (const { error, ...source } of sources) {
    expect(error?.code).not.toBe("invalid-input");
    expect(JSON.stringify([error?.message, source.notes, source.warnings])).not.toContain("[object");
    expect(source.diagnostics?.map(({ message }) => message)).toEqual(source.warnings);
    expect(structuredClone(source)).toEqual(source);
  }
  expect(sources.flatMap(({ diagnostics = [] }) => diagnostics).length).toBeGreaterThan(5);
});

it("renumbers a matrix's diagnostics as it is joined by label", async () => {
  const table = await read(",D,C,B,A\nD,7,4,5,3\nC,4,0,3,5\nB,5,3,0,4\nA,3,5,4,0");
  expect(table.diagnostics).toMatchObject([{ code: "suspect-cost", stops: [0] }]);
  expect(joinMatrix(await read(SQUARE), table).diagnostics).toEqual([{ ...table.diagnostics[0], stops: [3] }]);
});

it("makes up the diagnostics that an older source lacks, and drops its note on the metric", async () => {
  const { diagnostics: _, ...old } = structuredClone(await read(`${TOWN}Lost,0,0`));
  const made = [{ code: "suspect-input", message: old.warnings[0] }];
  const joined = joinMatrix(old, { problem: { matrix: old.names.map(() => old.names.map(() => 1)) } });
  expect([withSchedule(old).diagnostics, joined.diagnostics]).toEqual([made, made]);
  expect([old, joined].map(({ notes }) => notes.join().includes("Metric:"))).toEqual([true, false]);
});

it("drops the diagnostic that withSchedule settles, and adds its own", async () => {
  const source = await read("name,lat,lon,latest\nA,47,7,\nB,47.1,7,9:00\nC,0,0,");
  expect(source.diagnostics.map(({ code }) => code)).toEqual(["suspect-position", "unused-input"]);
  const { diagnostics, warnings, remedies } = withSchedule(source, { speed: "30" });
  expect(diagnostics).toMatchObject([
    { code: "suspect-position", stops: [2], message: warnings[0] },
    { code: "guessed-reading", field: "speed", message: warnings[1] },
  ]);
  expect(remedies).toMatchObject([{ remove: [2] }, null]);
});

it("saves a result's reason, and warns again of a saved problem", async () => {
  const source = await read(`${TOWN}Lost,0,0`);
  Object.assign(source.problem, {
    precedence: [
      [1, 2],
      [2, 1],
    ],
  });
  const result = await solve(source.problem);
  const saved = await write("json", source, result);
  expect(JSON.parse(saved).reason).toEqual({
    ...result.reason,
    code: "precedence-cycle",
    stops: expect.arrayContaining([1, 2]),
  });
  expect((await read(saved)).diagnostics).toEqual(source.diagnostics);
});
