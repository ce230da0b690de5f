// Certificates from the built library, where the solve is in a worker, on several threads, or ended from outside.
import { expect, it } from "vitest";
import { disc, generator, route, scattered } from "../../bench/families.js";
import { solve } from "../../dist/index.js";
import { expectCertified } from "../support/certificates.js";

const certified = async (problem, options) =>
  expectCertified(problem, await solve(problem, { certificate: true, ...options }));
const draw = generator(3);
const amounts = (count, most) => Array.from({ length: count }, () => Math.ceil(most * draw()));

it.each([
  ["a cycle", scattered(150, 2)],
  ["a hull", disc(3000, 50, 1)],
  ["an order", route(3000, 70, 2)],
  [
    "one-way costs",
    {
      matrix: scattered(50, 1).points.map(([x, y], _, all) =>
        all.map(([u, v]) => Math.hypot(x - u, y - v) + (u > x ? y / 9 : 0)),
      ),
    },
  ],
  ["penalties", { ...scattered(70, 1), penalties: amounts(70, 500) }],
  ["a count", { ...scattered(50, 1), visit: 25, open: true }],
  ["a budget", { ...scattered(45, 2), budget: 5000 }],
  ["prizes", { ...scattered(45, 3), budget: 5000, prizes: amounts(45, 99) }],
])("%s is certified on one thread and on two", async (_, problem) => {
  for (const threads of [1, 2])
    expect((await certified(problem, { threads, timeLimit: Infinity })).status).toBe("optimal");
});

it.each([1, 3, 10])("an abort after %i better bounds leaves a certificate for the last", async (count) => {
  const [controller, bounds] = [new AbortController(), new Set([0])];
  const onProgress = ({ lowerBound }) => bounds.add(lowerBound).size > count && controller.abort();
  const { status, lowerBound } = await certified(scattered(700, 1), {
    signal: controller.signal,
    onProgress,
    timeLimit: Infinity,
  });
  expect(status).toBe("feasible");
  expect(lowerBound).toBeGreaterThan([...bounds][count] * (1 - 1e-10));
});

it.each([0, 0.5])("a time limit of %d leaves a certificate", async (timeLimit) => {
  expect((await certified(scattered(700, 1), { timeLimit })).status).toBe("feasible");
});

it("a solve that does not ask has none", async () => {
  expect(await solve(scattered(30, 1))).not.toHaveProperty("certificate");
  await expect(solve(scattered(30, 1), { certificate: "yes" })).rejects.toThrow("certificate must be true or false");
});
