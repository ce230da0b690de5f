import { expect, it } from "vitest";
import { disc, rounded } from "../../bench/families.js";
import { describeResult } from "../../src/cli/summary.ts";
import { solve } from "../../src/index.ts";

const summaryOf = async (problem, options) =>
  describeResult({ problem }, await solve(problem, options), false).join("\n");

it("counts the free stops of permutations only where it tried their every order", async () => {
  expect(await summaryOf(disc(30, 4, 1), { algorithm: "permutations" })).toContain("permutations, with 4 free stops");
  expect(await summaryOf(rounded(500, 4, 1))).toContain("permutations, listing the shortest tours of a ring");
});
