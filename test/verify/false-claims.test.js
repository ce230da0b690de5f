import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { verify } from "../../src/verify/index.ts";
import { cutAndCertify } from "../support/certificates.js";
import { evaluate, everyTour, exhaustive, expectClose, legCost } from "../support/oracle.js";
import { check, problems, SHAPES } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";
import { SLOW } from "../support/tier.js";
import { mutate, SAMPLES, sample } from "./samples.js";

const PRIZED = RULED_SHAPES.filter(({ shape }) => !shape.windows && !shape.precedence);
const small = fc.constantFrom(...SHAPES, ...PRIZED).chain(({ shape }) => ruledProblems({ ...shape, min: 4, max: 6 }));
const seeded = (arbitrary) => fc.tuple(arbitrary, fc.noBias(fc.nat(1e9)));

const nudge = (value, pick) =>
  typeof value === "number"
    ? pick([value + 1, value - 1, -value, 2 * value, value / 2, 0, 1e9])
    : typeof value === "boolean"
      ? !value
      : value;

/** What a valid verdict says is so by exhaustive search. */
function expectTrue(problem, { tour }, { objective, lowerBound, prize = 0, maxPrize = 0 }, tours = everyTour(problem)) {
  if (tour.length > 0) expectClose(objective, evaluate(problem, tour).objective);
  const refuting = tours.filter(
    (other) =>
      other.prize > maxPrize * (1 + 1e-14) || (other.prize >= prize && other.objective < lowerBound * (1 - 1e-14)),
  );
  expect(refuting).toEqual([]);
}

/** The same stops, with a cheaper leg or a looser rule. */
function loosened(problem, draw) {
  const pick = (items) => items[Math.floor(draw() * items.length)];
  const stops = [...(problem.points ?? problem.matrix).keys()];
  const [a, b, share] = [pick(stops), pick(stops), pick([0, 0.5, 0.99])];
  const { points, metric, ...rest } = problem;
  const cheaper = (cost) => (cost === Infinity ? 0 : Number.isInteger(cost) ? Math.floor(share * cost) : share * cost);
  const leg = (u, v) =>
    (u === a && v === b ? cheaper : (cost) => (cost === Infinity ? null : cost))(legCost(problem, u, v));
  return pick([
    { ...rest, matrix: stops.map((u) => stops.map((v) => leg(u, v))) },
    {
      ...problem,
      points: points?.with(
        a,
        points[a].map((value, axis) => points[b][axis] + share * (value - points[b][axis])),
      ),
    },
    { ...problem, order: problem.order?.slice(0, -1) },
    { ...problem, open: true, end: undefined },
    { ...problem, open: true, start: undefined },
    { ...problem, penalties: problem.penalties?.with(a, 0), prizes: problem.prizes?.with(a, 50) },
    {
      ...problem,
      visit: problem.visit && Math.max(2, problem.visit - 1),
      budget: problem.budget && 1.3 * problem.budget,
    },
  ]);
}

describe("no change is accepted unless the claim is still true by exhaustive search", () => {
  it("to the problem, or to it and the proofs", SLOW, async () => {
    const seen = { true: 0, false: 0 };
    await check(seeded(small), 40, async ([problem, seed]) => {
      const [{ certificate }, draw] = [await cutAndCertify(problem), generator(seed)];
      for (let i = 0; i < 12; i++) {
        const [changed, forged] = [loosened(problem, draw), structuredClone(certificate)];
        // The tour is measured afresh, so that only the bounds can be at fault.
        const value = evaluate(changed, forged.tour);
        Object.assign(forged, {
          tour: value ? forged.tour : [],
          objective: value?.objective ?? null,
          prize: value?.prize ?? 0,
        });
        if (forged.boundProof && draw() < 0.5) mutate(forged.boundProof, draw, nudge);
        const verdict = verify(changed, forged);
        seen[verdict.valid]++;
        if (verdict.valid) expectTrue(changed, forged, verdict);
      }
    });
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(50);
  });

  it("to the tour, with the next best claimed as optimal, or with none claimed to exist", () =>
    check(seeded(small), 30, async ([problem, seed]) => {
      const [{ certificate }, best, draw] = [await cutAndCertify(problem), exhaustive(problem), generator(seed)];
      if (!best) return;
      const isWorse = ({ prize, objective }) =>
        prize < best.prize * (1 - 1e-9) || objective > best.objective * (1 + 1e-12);
      const [next] = everyTour(problem)
        .filter(isWorse)
        .sort((a, b) => b.prize - a.prize || a.objective - b.objective);
      const { tour = [], objective = null, prize = 0 } = next ?? {};
      for (let changes = 0; changes < 15; changes++) {
        const forged = {
          ...structuredClone(certificate),
          tour,
          objective,
          lowerBound: objective,
          prize,
          maxPrize: prize,
        };
        if (draw() < 0.3) [forged.boundProof, forged.prizeProof] = [forged.prizeProof, forged.boundProof];
        for (const proof of [forged.boundProof, forged.prizeProof])
          for (let i = 0; proof && i < changes % 3; i++) mutate(proof, draw, nudge);
        expect(verify(problem, forged).valid).toBe(false);
      }
    }));

  it("to the model, for one that does not suit the problem", () =>
    check(
      fc.constantFrom(...SHAPES).chain(({ shape }) => problems({ ...shape, min: 3, max: 5 })),
      40,
      (problem) => {
        // With no free stop there is nothing to prove but that the chain is the best tour.
        const tours = everyTour(problem);
        for (const { tour, objective, prize } of tours.slice(0, 24)) {
          const proof = {
            hull: tour,
            centre: problem.points?.[0],
            sets: [],
            rows: [],
            fixings: [],
            tree: [{ nodes: [], rows: [], weights: [] }],
          };
          for (const model of ["hull", "order"]) {
            const claims = { tour, objective, lowerBound: objective * (1 - 1e-10), prize, maxPrize: 9 };
            const forged = { format: "hulltour-certificate", version: 1, ...claims, boundProof: { ...proof, model } };
            const verdict = verify(problem, forged);
            if (verdict.valid) expectTrue(problem, forged, verdict, tours);
          }
        }
      },
    ));
});

describe.each(SAMPLES.filter(({ certificate }) => certificate.objective !== null))(
  "$name",
  ({ problem, certificate }) => {
    it("proves no bound above the optimum, however its proof is changed", () => {
      const [draw, { objective }] = [generator(1), certificate];
      const lowerBound = Number.isInteger(objective) ? objective + 1 : objective * (1 + 1e-12);
      for (let i = 0; i < 60; i++) {
        const forged = { ...structuredClone(certificate), tour: [], objective: null, prize: 0, lowerBound };
        for (let changes = 0; changes < i % 3; changes++) mutate(forged.boundProof, draw, nudge);
        expect(verify(problem, forged).valid).toBe(false);
      }
    });
  },
);

it.each([
  [[0.1, 0.2, 0, 0], 0.3000000000003],
  [[0, 0.3, 0.1, 0.2], 0.6000000000006],
  [[2 ** 53, 3, 0, 0], (2 ** 53 + 4) * (1 + 1e-12)],
])("a prize claimed a hair too high takes no tour out of question: %j", (prizes, claimed) => {
  const matrix = [
    [0, 1, 9, 1],
    [1, 0, 1, 9],
    [9, 1, 0, 1],
    [1, 9, 1, 0],
  ];
  const claims = { tour: [0, 2, 1, 3], objective: 20, lowerBound: 20, maxPrize: 2 * claimed };
  for (let ulps = -4; ulps <= 4; ulps++) {
    const forged = { format: "hulltour-certificate", version: 1, ...claims, prize: claimed * (1 + ulps * 2 ** -53) };
    expect(verify({ matrix, budget: 100, prizes }, forged).reason).toMatch(/boundProof is missing|the tour earns/);
  }
});

describe("each flaw is named", () => {
  const branchIn = ({ tree }) => tree.findIndex((node) => !node.nodes);
  const rowOf = ({ rows }, wanted) => rows.find(({ kind }) => kind === wanted);
  it.each([
    ["a hull", (proof) => proof.tree.pop(), "ends before every case is covered"],
    ["a hull", (proof) => proof.tree.splice(branchIn(proof), 2), "a sign that the row does not allow"],
    ["an order", (proof) => proof.tree.splice(branchIn(proof), 2), "does not reach the claim"],
    ["a hull", (proof) => proof.tree.push(proof.tree.at(-1)), "goes on after its last leaf"],
    ["a hull", (proof) => proof.hull.push(...proof.hull.splice(2, 1)), "not in cyclic order"],
    [
      "a hull",
      (proof) => proof.hull.push([...Array(22).keys()].find((stop) => !proof.hull.includes(stop))),
      "is not on the hull",
    ],
    ["a hull", (proof) => proof.forced.push(0), "gap 0 is not forced"],
    [
      "a hull",
      (proof) => Object.assign(proof.tree[branchIn(proof)], { row: proof.rows.indexOf(rowOf(proof, "gap")) }),
      "do not cover",
    ],
    ["a hull", (proof) => rowOf(proof, "parity").pairs.push(["leg", 0, 1]), "its parts are even"],
    [
      "a hull",
      (proof) => proof.sets[rowOf(proof, "subtour").set[0]].push(rowOf(proof, "subtour").set[1]),
      "repeats a node",
    ],
    ["a hull", (_, { problem }) => Object.assign(problem, { metric: "tsplib-euc" }), "the tour's objective is"],
    ["a hull on the sphere", (proof) => Object.assign(proof, { centre: [120, 0] }), "outside the hemisphere"],
    [
      "an order",
      (_, { problem }) => Object.assign(problem, { penalties: problem.points.map(() => 1e6) }),
      "backbone is optional",
    ],
    ["an order with gaps that must be filled", (proof) => proof.forced.pop(), "not listed as forced"],
    ["optional stops in an order", (proof) => proof.tree[branchIn(proof)].at++, "do not cover"],
    ["a cycle", (proof) => rowOf(proof, "star").teeth.pop(), "odd teeth"],
    ["a count", (proof) => proof.sets[rowOf(proof, "subtour").set[0]].push(0), "holds the root"],
    [
      "a count",
      (proof) =>
        proof.fixings[0].rows.push(proof.rows.indexOf(rowOf(proof, "sum"))) && proof.fixings[0].weights.push(1),
      "has a sign",
    ],
    ["prizes", (_, { certificate }) => certificate.maxPrize--, "prizeProof"],
    ["prizes", (_, { certificate }) => certificate.prize++, "the tour earns"],
    ["prizes", (_, { problem }) => Object.assign(problem, { budget: 100 }), "over the budget"],
    ["big-M costs", (proof) => proof.bigM[0].leaving.fill(2e15), "a toll is more than a leg costs"],
    ["repeated places", (_, { problem }) => Object.assign(problem, { visit: 8 }), "omitted only"],
    ["repeated places", (_, { certificate }) => delete certificate.boundProof, "boundProof is missing"],
    ["no tour", (_, { problem }) => problem.matrix[1].fill(1), "does not reach the claim"],
    ["a cycle", (_, { problem }) => Object.assign(problem, { precedence: [[1, 2]] }), "windows or precedence"],
    ["a cycle", (_, { problem }) => Object.assign(problem, { vehicles: 2 }), '"vehicles" is unknown'],
  ])("%#. %s", (name, spoil, reason) => {
    const given = sample(name);
    spoil(given.certificate.boundProof, given);
    expect(verify(given.problem, given.certificate)).toEqual({
      valid: false,
      objective: Infinity,
      lowerBound: 0,
      reason: expect.stringContaining(reason),
    });
  });
});
