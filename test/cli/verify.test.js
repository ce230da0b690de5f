import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scattered } from "../../bench/families.js";
import { SLOW } from "../support/tier.js";
import { sample } from "../verify/samples.js";
import { COMMAND, inProject, workspace } from "./run.js";

const { cwd, file, text, run } = workspace();
const CITIES = inProject("examples/cities.csv");

it("verifies what solve wrote, for the same flags and no others", async () => {
  const flags = ["--start", "Lisbon", "--end", "Helsinki"];
  const result = JSON.parse((await run("solve", CITIES, ...flags, "--certificate", "proof.json", "--json")).stdout);
  expect(result).not.toHaveProperty("certificate");
  const checked = await run("verify", CITIES, "proof.json", ...flags, "--json");
  expect(checked.status).toBe(0);
  expect(JSON.parse(checked.stdout)).toEqual({
    valid: true,
    objective: result.objective,
    lowerBound: result.lowerBound,
    reason: null,
  });
  const other = await run("verify", CITIES, "proof.json", "--start", "Helsinki", "--open");
  expect(other).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/not valid: the tour does not start at .*Helsinki/),
  });
  const cut = await run("verify", CITIES, file("cut.json", text("proof.json").slice(0, 300)), ...flags);
  expect(cut).toMatchObject({ status: 2, stderr: expect.stringMatching(/^hulltour: cut.json: .* JSON/) });
});

it.each([
  ["a cycle", (certificate) => certificate, "No tour is better."],
  ["a cycle", (certificate) => ({ ...certificate, lowerBound: 1 }), "No tour is below 1, a gap of"],
  ["prizes", (certificate) => ({ status: "optimal", certificate }), "no tour within the budget earns more than"],
  ["no tour", (certificate) => certificate, "Valid: no tour exists."],
])("says what is proved of %s", async (name, wrap, words) => {
  const { problem, certificate } = sample(name);
  const saved = Buffer.from(`\ufeff${JSON.stringify(wrap(certificate), null, 1)}`, "utf16le");
  const outcome = await run("verify", file("problem.json", JSON.stringify(problem)), file("saved.json", saved));
  expect(outcome).toMatchObject({ status: 0, stdout: expect.stringContaining(words) });
});

it("warns where there can be no certificate, and never writes one over the input", async () => {
  const ruled = file("ruled.json", '{ "points": [[0, 0], [1, 0], [1, 1]], "precedence": [[2, 1]] }');
  const { status, stdout } = await run("solve", ruled, "--certificate", "none.json");
  expect([status, existsSync(join(cwd, "none.json"))]).toEqual([0, false]);
  expect(stdout).toMatch(/^Warning: none.json is not written: .* precedence\.\n.*proved optimal/m);
  expect(await run("solve", ruled, "--certificate", ruled)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("it is the input file"),
  });
});

const zeros = (length) => new Array(length).fill(0);

it.each([
  [
    "big-M steps",
    "tsplib-euc",
    { bigM: zeros(500).map(() => ({ leaving: zeros(200), arriving: zeros(200), big: 1, small: 1 })) },
  ],
  ["limit rows", "euclidean", { byForfeit: true, rows: zeros(500).map(() => ({ kind: "limit" })) }],
])("needs little memory for a small file of many %s", SLOW, (_, metric, fields) => {
  const { rows = [] } = fields;
  const tree = [{ nodes: zeros(200), rows: [...rows.keys()], weights: zeros(rows.length) }];
  const boundProof = { model: "cycle", directed: false, sets: [], rows, fixings: [], tree, ...fields };
  const claims = { format: "hulltour-certificate", version: 1, tour: [], objective: null, lowerBound: 1e6, boundProof };
  const files = [
    file("stops.json", JSON.stringify({ ...scattered(200, 1), metric })),
    file("greedy.json", JSON.stringify(claims)),
  ];
  const args = ["--max-old-space-size=100", COMMAND, "verify", ...files];
  expect(spawnSync(process.execPath, args, { cwd, encoding: "utf8" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("does not reach the claim"),
  });
});
