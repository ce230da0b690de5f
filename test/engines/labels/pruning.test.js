// Each rule that prunes, against all tours of small problems.
import fc from "fast-check";
import { expect, it } from "vitest";
import { generator } from "../../../bench/families.js";
import { Closure } from "../../../src/engines/labels/closure.ts";
import { Programme } from "../../../src/engines/labels/programme.ts";
import { Relaxation } from "../../../src/engines/labels/relaxation.ts";
import { Slots } from "../../../src/engines/labels/slots.ts";
import { Network } from "../../../src/graph/network.ts";
import { propagate } from "../../../src/graph/propagate.ts";
import { appraise } from "../../../src/model/tour.ts";
import { narrowed } from "../../../src/presolve/narrow.ts";
import { everyTour, expectNothingFalse } from "../../support/oracle.js";
import { check, checkSome } from "../../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../../support/rules.js";
import { runEngine } from "../../support/run-engine.js";

const unpaced = () => {};
const anyShape = (sizes) => fc.oneof(...RULED_SHAPES.map(({ shape }) => ruledProblems({ ...shape, ...sizes })));

/** Calls `use` with the propagated network and each tour as its path of nodes, with the times that service begins. */
function forEveryTour(runs, use) {
  let seen = 0;
  const done = check(anyShape({ min: 3, max: 6 }), runs, (problem) =>
    runEngine((run) => {
      const network = new Network(run.instance, run.distance);
      const isValid = ({ tour }) => appraise(run.instance, run.distance, Int32Array.from(tour)).fault === null;
      const tours = everyTour(problem).filter(isValid);
      if (!propagate(network, unpaced)) return expect(tours).toEqual([]);
      const { start, end } = run.instance;
      const paths = tours.map(({ tour, arrivals, objective }) => {
        const inner = [...tour.keys()].filter((i) => tour[i] !== start && tour[i] !== end);
        const begins = (i) =>
          run.instance.timing?.latest ? Math.max(arrivals[i], problem.windows[tour[i]]?.[0] ?? 0) : 0;
        const nodes = inner.map((i) => network.stops.indexOf(tour[i]));
        return { tour, objective, nodes, times: inner.map(begins), path: [0, ...nodes, network.sink] };
      });
      seen += paths.length;
      use(run, network, paths);
    }, problem),
  );
  return done.then(() => expect(seen).toBeGreaterThan(runs));
}

/** The slots along a path. */
function slotsAlong({ chain, node, position }, path) {
  let behind = 0;
  return path.map((v) => {
    if (chain.includes(v)) behind = chain.indexOf(v);
    return node.findIndex((other, slot) => other === v && position[slot] === behind);
  });
}

it("propagation keeps every tour's arcs, times and sequence, and the narrowed problem keeps the tour", () =>
  forEveryTour(300, (run, network, paths) => {
    const { size, cost, before, earliest, latest, compulsory } = network;
    const { instance } = narrowed(network, run.distance);
    const narrowCost = (a, b) => instance.costs.matrix[a * instance.size + b];
    const faults = paths.filter(
      ({ tour, path, nodes, times, objective }) =>
        path.some(
          (v, i) =>
            (i > 0 && cost[path[i - 1] * size + v] === Infinity) || path.slice(0, i).some((u) => before[v * size + u]),
        ) ||
        nodes.some((v, i) => times[i] * (1 + 1e-14) < earliest[v] || times[i] * (1 - 1e-14) > latest[v]) ||
        compulsory.some((due, node) => due && !path.includes(node)) ||
        !(Math.abs(appraise(instance, narrowCost, Int32Array.from(tour)).objective - objective) <= 1e-9 * objective),
    );
    expect(faults).toEqual([]);
  }));

it("every tour runs through the slots, closes no stop that it goes on to visit, and costs no less than its completion bounds", () =>
  forEveryTour(300, (run, network, paths) => {
    const slots = new Slots(network, (stop) => run.objective.penaltyOf(stop), unpaced);
    const [closure, relaxation] = [
      new Closure(slots),
      new Relaxation(run, slots, run.instance.timing?.latest != null && paths.length % 3 > 0),
    ];
    for (let step = 0; step < 12; step++) relaxation.ascend(unpaced);
    const completion = relaxation.completion(unpaced);
    const { first, other, cost } = slots.outgoing;
    for (const { path, times, objective } of paths) {
      const along = slotsAlong(slots, path);
      const key = new Int32Array(closure.keyWords);
      for (let [i, paid, closed] = [1, 0, []]; i < path.length - 1; i++) {
        const arc = other.indexOf(along[i], first[along[i - 1]]);
        expect(arc >= 0 && arc < first[along[i - 1] + 1] && closure.isReady(key, along[i])).toBe(true);
        expect(closure.visit(key, along[i], times[i - 1] * (1 - 1e-14))).toBe(true);
        closed.push(path[i], ...closure.skipped);
        paid = closure.skipped.reduce((sum, node) => sum + slots.penalty[node], paid + cost[arc]);
        if (!completion || (run.objective.totalPrize === 0 && objective > run.objective.cutoff(run.best.objective)))
          continue;
        const open = slots.free.filter((node) => !closed.includes(node));
        const used = completion.isTimed ? times[i - 1] * (1 - 1e-14) : slots.free.length - open.length;
        const shut = completion.neighbours[path[i]].reduce(
          (bits, node, bit) => bits | (closed.includes(node) << bit),
          0,
        );
        const rest = completion.cheapest(along[i], completion.firstFitting(along[i], used), used, shut, Infinity);
        const bound = open.reduce((sum, node) => sum + completion.multipliers[node], paid + rest);
        expect(bound * (1 - completion.share) - completion.amount).toBeLessThanOrEqual(objective * (1 + 1e-12));
      }
    }
  }));

it("a pass that has no room for most labels claims nothing false", () =>
  checkSome(fc.tuple(anyShape({ min: 5, max: 7 }), fc.nat(1e6)), 300, async ([problem, seed]) => {
    const draw = generator(seed);
    const result = await runEngine((run) => {
      const network = new Network(run.instance, run.distance);
      if (!propagate(network, unpaced)) return run.raiseBound(Infinity);
      const slots = new Slots(network, (stop) => run.objective.penaltyOf(stop), unpaced);
      const completion = draw() < 0.5 ? new Relaxation(run, slots, false).completion(unpaced) : null;
      new Programme(run, slots).pass(1 + Math.floor(3 * draw()), completion, unpaced);
    }, problem);
    return expectNothingFalse(problem, result);
  }));
