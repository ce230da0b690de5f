// Whatever the checker takes for a model or a valid row, however it was made up, must hold for every tour.

import fc from "fast-check";
import { expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { backboneModel } from "../../src/verify/backbone-model.ts";
import { shrink } from "../../src/verify/big-m.ts";
import { cycleModel } from "../../src/verify/cycle-model.ts";
import { exact } from "../../src/verify/exact.ts";
import { Rejection } from "../../src/verify/input.ts";
import { NO_GAP, OTHER_GAP, pairOf } from "../../src/verify/model.ts";
import { innerOrder, readProblem } from "../../src/verify/problem.ts";
import { readRow } from "../../src/verify/rows.ts";
import { everyTour } from "../support/oracle.js";
import { check, matrices, problems, SHAPES } from "../support/problems.js";
import { SLOW } from "../support/tier.js";

const spend = () => {};

function unlessRejected(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
  }
}

/** The columns of a tour: by the pair and the gap of each. */
function columnsOf(model, problem, tour, chain) {
  const { split } = model;
  const stops = [...Array(problem.size + (problem.closed || chain ? 0 : 1)).keys()].filter(
    (stop) => !chain?.includes(stop),
  );
  const [entry, exit] = [0, split].map((side) => (stop) => (stops.indexOf(stop) << split) + side);
  const taken = (kind, u, v, gap = NO_GAP) => {
    const find = (place) => model.columns.find((column) => column.pair === pairOf(kind, u, v) && column.gap === place);
    return find(gap) ?? (gap === NO_GAP || model.gaps.get(gap) ? undefined : find(OTHER_GAP));
  };
  const walk = chain ? tour : [...tour, ...stops.slice(problem.size), tour[0]];
  const columns = stops.flatMap((stop) => [
    ...(split ? [taken("leg", entry(stop), exit(stop))] : []),
    ...(walk.includes(stop) ? [] : [taken("absence", entry(stop), exit(stop))]),
  ]);
  let [gap, first] = [chain?.[0] === -1 ? 0 : -1, null];
  for (const [i, stop] of walk.entries()) {
    if (chain?.includes(stop)) gap++;
    else if (stops.includes(walk[i + 1])) {
      columns.push(taken("leg", exit(stop), entry(walk[i + 1])));
      first ??= stop;
    } else if (chain) {
      columns.push(taken(first === null ? "absence" : "splice", entry(first ?? stop), exit(stop), gap));
      first = null;
    }
  }
  return columns;
}

/** A row of any kind, with no care for what makes one valid, and the sets that it names. */
function madeUpRow({ nodes }, draw) {
  const below = (count) => Math.floor(draw() * count);
  const some = (count, make) => Array.from({ length: count }, make);
  const sets = [];
  const setOf = (members) => sets.push([...new Set(members)]) - 1;
  const set = (most = nodes) => setOf(some(1 + below(most), () => below(nodes)));
  const witnessed = (most) => {
    const place = set(most);
    return [place, draw() < 0.9 ? sets[place][0] : below(nodes)];
  };
  const pair = () => [["leg", "leg", "splice", "absence"][below(4)], below(nodes), below(nodes)];
  const star = () => {
    const shuffled = some(nodes, (_, node) => [draw(), node])
      .sort()
      .map(([, node]) => node);
    const teeth = some(3 + (below(8) === 0), (_, i) => [shuffled[i], shuffled[draw() < 0.9 ? i + 3 : below(nodes)]]);
    const handles = some(1 + below(2), () =>
      setOf([...teeth.map((tooth) => tooth[Number(draw() < 0.1)]), ...some(below(2), () => below(nodes))]),
    );
    return { kind: "star", handles, teeth: teeth.map((tooth) => [setOf(tooth), 1 + below(2)]) };
  };
  const makers = [
    () => ({ kind: "subtour", set: witnessed(2 * nodes) }),
    () => ({
      kind: "parity",
      handle: set(),
      dominoes: some(below(4), () => [witnessed(2), witnessed(2)]),
      pairs: some(below(4), pair),
    }),
    star,
    () => ({ kind: ["balance", "border"][below(2)], set: set() }),
    () => ({ kind: "logical", node: below(nodes), other: below(nodes) }),
    () => ({ kind: "order", gaps: some(below(3), () => below(4)), set: set(2) }),
    () => ({ kind: ["gap", "count", "limit"][below(3)], gap: below(3) }),
  ];
  return { row: makers[below(makers.length)](), sets };
}

it(
  "every tour in question is a solution of the model, and keeps every row that the checker accepts",
  SLOW,
  async () => {
    const accepted = new Set();
    const any = fc.constantFrom(...SHAPES).chain(({ shape }) => problems({ ...shape, min: 4, max: 6 }));
    await check(fc.tuple(any, fc.noBias(fc.nat(1e9))), 60, ([given, seed]) => {
      const [problem, draw] = [readProblem(given), generator(seed)];
      const all = everyTour(given).filter(({ tour }) => tour.length > (problem.closed ? 2 : 1));
      if (all.length === 0) return;
      const { objective, prize } = all[Math.floor(draw() * all.length)];
      const tours = all.filter((other) => other.objective <= objective && other.prize >= prize).slice(0, 100);
      const question = { ...problem, most: exact(objective * (1 + 1e-14)), leastPrize: exact(prize) };
      const split = Number(draw() < 0.5);
      const chain =
        draw() < 0.6 && problem.budget === null ? [problem.start, ...innerOrder(problem), problem.end] : null;
      const model = chain
        ? unlessRejected(() =>
            backboneModel(question, chain, split, { forced: [], named: [0, 1].slice(0, chain.length - 1) }, spend),
          )
        : cycleModel(problem, question, split, draw() < 0.5);
      if (model === undefined) return;

      const solutions = tours.map(({ tour }) => columnsOf(model, problem, tour, chain));
      const total = (columns, of) => columns.reduce((sum, column) => sum + BigInt(of(column)), 0n);
      for (const columns of solutions) {
        expect(columns).not.toContain(undefined);
        expect(
          columns
            .flatMap(({ u, v }) => [u, v])
            .sort((a, b) => a - b)
            .join(),
        ).toBe([...Array(2 * model.nodes).keys()].map((i) => i >> 1).join());
        expect(model.columns.every((column) => column.value !== 1 || columns.includes(column))).toBe(true);
        expect(model.offset + total(columns, ({ cost }) => cost) <= model.most).toBe(true);
      }
      for (let i = 0; i < 150; i++) {
        const { row, sets } = madeUpRow(model, draw);
        const read = unlessRejected(() => readRow({ model, sets, labels: [], spend }, row));
        if (!read) continue;
        accepted.add(row.kind);
        const { coefficient, lower = -Infinity, upper = Infinity, step = 1 } = read;
        const isKept = (value) => value >= lower && value <= upper && value % BigInt(step) === 0n;
        if (!solutions.every((columns) => isKept(total(columns, coefficient))))
          expect.fail(JSON.stringify({ row, sets }));
      }
    });
    expect([...accepted].sort().join(" ")).toBe("balance border count gap limit logical order parity star subtour");
  },
);

it("no big-M step that the checker accepts puts a tour out of question", SLOW, async () => {
  let accepted = 0;
  const costs = (size) =>
    matrices(size).map(({ matrix }) => ({
      matrix: matrix.map((row) => row.map((cost) => cost && 2 + Math.round(cost))),
    }));
  const shapes = SHAPES.filter(({ shape }) => !shape.ordered && shape.optional !== "budget");
  const any = fc.constantFrom(...shapes).chain(({ shape }) => problems({ ...shape, costs, max: 4 }));
  await check(fc.tuple(any, fc.noBias(fc.nat(1e9))), 150, ([{ penalties, ...rest }, seed]) => {
    const given = { ...rest, penalties: penalties?.map((fee) => fee && Math.round(fee)) };
    const [problem, draw] = [readProblem(given), generator(seed)];
    const below = (count) => Math.floor(draw() * count);
    for (const { tour, objective } of everyTour(given)) {
      const tolls = () => problem.penalties.map(() => Number(draw() < 0.1));
      const big = 1 + below(draw() < 0.5 ? 8 : 300);
      const step = { leaving: tolls(), arriving: tolls(), big, small: 1 + below(big) };
      const question = unlessRejected(() => shrink(problem, { ...problem, most: exact(objective) }, step, spend));
      if (question === undefined) continue;
      accepted++;
      const walk = problem.closed ? [...tour, tour[0]] : tour;
      const paid = [
        ...walk.slice(1).map((stop, i) => question.cost(walk[i], stop)),
        ...question.penalties.filter((_, stop) => !tour.includes(stop)),
      ];
      expect(exact(paid.reduce((sum, cost) => sum + cost, 0)) <= question.most).toBe(true);
    }
  });
  expect(accepted).toBeGreaterThan(100);
});
