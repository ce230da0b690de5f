import { describe, expect, it } from "vitest";
import { generator, route, scattered } from "../../../bench/families.js";
import { givenChain } from "../../../src/backbone/backbone.ts";
import { separateBalance, separateSubtours } from "../../../src/engines/branch-and-cut/cuts/connectivity.ts";
import { separateOrder } from "../../../src/engines/branch-and-cut/cuts/order.ts";
import { loadParity, separateParity } from "../../../src/engines/branch-and-cut/cuts/parity.ts";
import { Support, shrink } from "../../../src/engines/branch-and-cut/cuts/support.ts";
import { BackboneModel } from "../../../src/engines/branch-and-cut/model/backbone-model.ts";
import { CycleModel } from "../../../src/engines/branch-and-cut/model/cycle-model.ts";
import { Incidence } from "../../../src/engines/branch-and-cut/model/incidence.ts";
import { SKIP, SPLICE } from "../../../src/engines/branch-and-cut/model/model.ts";
import { cutOf } from "../../../src/engines/branch-and-cut/model/rows.ts";
import { toInstance } from "../../../src/model/read-problem.ts";
import { Run } from "../../../src/run/run.ts";
import { allTours, fractionalPoint, valuesOf } from "./points.js";

await loadParity();

const oneWay = (size) => Array.from({ length: size }, (_, a) => Array.from({ length: size }, (_, b) => 1 + 2 * a + b));

const CASES = {
  "a cycle": scattered(8, 1),
  "a directed cycle": { matrix: oneWay(6) },
  "an open route": { ...scattered(6, 1), open: true },
  "optional stops": { ...scattered(7, 1), penalties: [null, 1, 1, null, 1, 1, 1] },
  "optional stops in an order": { ...scattered(6, 1), order: [0, 4, 2, 1], penalties: [1, 1, 1, 1, 1, 1] },
  "an open route with optional stops in an order": {
    ...scattered(6, 1),
    open: true,
    order: [4, 2, 1],
    penalties: [1, 1, 1, 1, null, 1],
  },
  "a backbone": route(9, 6, 1),
  "a backbone and optional stops": { ...route(8, 5, 1), penalties: [null, null, null, 1, 1, null, 1, 1] },
  "a directed backbone": { matrix: oneWay(8), order: [0, 1, 2, 3] },
};

function modelOf(problem) {
  const instance = toInstance(problem);
  const run = new Run(instance, { seed: 1, threads: 1, gap: 0, timeLimit: 60, deadline: Infinity });
  if (!problem.order || problem.order.some((stop) => problem.penalties?.[stop] > 0))
    return new CycleModel(instance, run.distance, run.objective.stopRange(0));
  const model = new BackboneModel(run, givenChain(instance), Infinity);
  model.fill();
  return model;
}

/** A coefficient straight from the definitions. */
function coefficientOf(form, model, id) {
  if (form.kind === "order") return orderCoefficient(form, model, id);
  const { kind, from, to, pair } = model.columns;
  const { skipOf } = model;
  const isLongSplice = kind[id] === SPLICE && pair[id] !== skipOf[from[id]];
  const ends = (set) => Number(set.includes(from[id])) + Number(set.includes(to[id]));
  const out = (set) => (isLongSplice ? ends(set) : ends(set) % 2);
  const times = (ids) => ids.filter((other) => other === pair[id]).length;
  if (form.kind === "sum") return times(form.pairs);
  if (form.kind === "subtour") return out(form.set) + 2 * times([form.skip]);
  if (form.kind === "balance") return (ends(form.set) % 2) * (isLongSplice ? -1 : 1);
  const between = form.dominoes.filter(({ a, b }) => !isLongSplice && ends(a) === 1 && ends(b) === 1).length;
  const teeth = form.dominoes.reduce((sum, { a, b }) => sum + out([...a, ...b]), 0);
  const odd = (between + times(form.pairs) + ends(form.handle)) % 2;
  return teeth + between - times(form.pairs) + odd + 2 * times(form.skips);
}

function orderCoefficient({ gaps, set }, { columns, ordered }, id) {
  const [a, b] = [columns.from[id] >> 1, columns.to[id] >> 1];
  const [begins, ends] = [
    (stop) => gaps.some((g) => ordered[g] === stop),
    (stop) => gaps.some((g) => ordered[g + 1] === stop),
  ];
  if (a === b) return Number(columns.kind[id] === SKIP && (begins(a) || ends(a)));
  return Number((begins(a) || set.includes(a)) && (ends(b) || !(ordered.includes(b) || set.includes(b))));
}

function randomParity(model, support, draw) {
  const { nodes, root, columns } = model;
  const pick = (count) => Math.floor(draw() * count);
  const dominoes = Array.from({ length: pick(4) }, () => {
    const order = [...Array(nodes).keys()].filter((node) => node !== root).sort(() => draw() - 0.5);
    const split = 1 + pick(2);
    return { a: Int32Array.from(order.slice(0, split)), b: Int32Array.from(order.slice(split, split + 1 + pick(2))) };
  });
  const pairs = Array.from(
    { length: 2 * pick(2) + 1 - (dominoes.length % 2) },
    () => columns.pair[pick(columns.count)],
  );
  const skips = dominoes.flatMap(({ a, b }) => [support.skipIn(a), support.skipIn(b)]).filter((id) => id >= 0);
  const handle = Int32Array.from([...Array(nodes).keys()].filter(() => draw() < 0.5));
  return cutOf({ kind: "parity", handle, dominoes, pairs, skips });
}

describe.each(Object.entries(CASES))("cuts for %s", (_, problem) => {
  const model = modelOf(problem);
  const tours = allTours(problem)
    .filter((tour) => tour.length >= 3)
    .map((tour) => valuesOf(model, tour));
  const ids = Int32Array.from({ length: model.columns.count }, (_, id) => id);
  const incidence = new Incidence(model, ids);
  const draw = generator(7);
  const supports = Array.from({ length: 150 }, () => {
    const point = fractionalPoint(model, draw);
    return Object.assign(new Support(model, point), { point });
  });

  function expectValidForAllTours(row) {
    const coefficients = Array.from(ids, (id) => coefficientOf(row.form, model, id));
    incidence.expand(row.form);
    expect([...incidence.coefficient]).toEqual(coefficients.map((value) => value + 0));
    const broken = tours.find((tour) => {
      let value = 0;
      for (let id = 0; id < tour.length; id++) value += coefficients[id] * tour[id];
      return value < row.lower || value > row.upper;
    });
    expect(broken).toBeUndefined();
  }

  const separators = {
    subtour: (support) => separateSubtours(support, shrink(support), 0.01),
    parity: (support) => separateParity(support, shrink(support), 0.01, 3, draw),
    ...(model.root === model.nodes && { balance: (support) => separateBalance(support, 0.01) }),
    ...(problem.order && model.root < model.nodes && { order: (support) => separateOrder(support, 0.01) }),
  };

  it.each(Object.keys(separators))("%s cuts cut off their point and no tour", (name) => {
    const found = supports.flatMap((support) => separators[name](support).map((row) => ({ support, row })));
    expect(found.length).toBeGreaterThan(0);
    for (const { support, row } of found.slice(0, 100)) {
      expect(support.violation(row)).toBeGreaterThan(0);
      expectValidForAllTours(row);
    }
  });

  it("any handle with any odd number of dominoes and pairs is valid", () => {
    for (const support of supports) expectValidForAllTours(randomParity(model, support, draw));
  });

  if (model.ordered)
    it("any gaps of an order with any set of free stops are valid", () => {
      const stops = [...Array(model.nodes / 2).keys()];
      for (let i = 0; i < 150; i++) {
        const gaps = stops.filter((gap) => gap < model.ordered.length - 1 && draw() < 0.5);
        const set = stops.filter((stop) => !model.ordered.includes(stop) && draw() < 0.5);
        expectValidForAllTours(cutOf({ kind: "order", gaps, set }));
      }
    });

  it("every tour has degree 2 at every node", () => {
    expect(tours.length).toBeGreaterThan(50);
    const { from, to } = model.columns;
    const degreesOf = (tour) => {
      const degree = new Array(model.nodes).fill(0);
      for (const id of ids) for (const node of [from[id], to[id]]) degree[node] += tour[id];
      return degree;
    };
    expect(tours.every((tour) => degreesOf(tour).every((count) => count === 2))).toBe(true);
  });
});
