import { expect, it } from "vitest";
import { rounded } from "../../bench/families.js";
import { toTsplib } from "../../bench/problems.js";
import { expectValid } from "../support/oracle.js";
import { workspace } from "./run.js";

const { file, run } = workspace();

it.each([
  ["EUC_2D", "tsplib-euc", 1000],
  ["CEIL_2D", "tsplib-ceil", 4000],
])("proves a ring from a file of type %s", async (type, metric, size) => {
  const problem = rounded(size, 10, 1);
  const { status, stdout } = await run("solve", file("ring.tsp", toTsplib(problem).replace("EUC_2D", type)), "--json");
  const result = JSON.parse(stdout);
  expect([status, result.status]).toEqual([0, "optimal"]);
  expectValid({ ...problem, metric }, result);
});
