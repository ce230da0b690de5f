import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator } from "../../../bench/families.js";
import { separateLogical } from "../../../src/engines/branch-and-cut/cuts/connectivity.ts";
import { SequenceSeparator } from "../../../src/engines/branch-and-cut/cuts/sequence/index.ts";
import { Support } from "../../../src/engines/branch-and-cut/cuts/support.ts";
import { CycleModel, PrizeModel } from "../../../src/engines/branch-and-cut/model/cycle-model.ts";
import { Incidence } from "../../../src/engines/branch-and-cut/model/incidence.ts";
import { limitsOf } from "../../../src/engines/branch-and-cut/rules/limits.ts";
import { toInstance } from "../../../src/model/read-problem.ts";
import { Run } from "../../../src/run/run.ts";
import { evaluate } from "../../support/oracle.js";
import { check } from "../../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../../support/rules.js";
import { SLOW } from "../../support/tier.js";
import { allTours, fractionalPoint, valuesOf } from "./points.js";

const anyRuled = (isWanted = () => true) =>
  fc
    .noBias(fc.constantFrom(...RULED_SHAPES.filter(({ shape }) => isWanted(shape))))
    .chain(({ shape }) => ruledProblems({ ...shape, min: 4, max: 6 }));

function prepare(problem) {
  const run = new Run(toInstance(problem), { seed: 1, threads: 1, gap: 0, timeLimit: 60, deadline: Infinity });
  const { closed, size } = run.instance;
  const cycleOf = (tour) => (closed ? tour : [size, ...tour]);
  const tours = allTours(problem);
  return { run, limits: limitsOf(run), tours, cycleOf, modelled: tours.filter((tour) => cycleOf(tour).length > 2) };
}

/** The first of the tours that breaks one of the rows, with that row. */
function breach(model, rows, tours) {
  const incidence = new Incidence(
    model,
    new Int32Array(model.columns.count).map((_, id) => id),
  );
  const points = tours.map((tour) => valuesOf(model, tour));
  for (const row of rows) {
    const at = points.findIndex((values) => {
      const value = incidence.valueAt(row.form, values);
      return value < row.lower || value > row.upper;
    });
    if (at >= 0) return { row, tour: tours[at] };
  }
  return null;
}

describe("against all tours of small problems", () => {
  it(
    "no tour takes a leg that is ruled out, skips a stop that is due, or breaks the derived sequence or times",
    SLOW,
    async () => {
      const derived = { legs: 0, pairs: 0 };
      await check(anyRuled(), 300, (problem) => {
        const { run, limits, tours, cycleOf } = prepare(problem);
        const { sequence, allows } = limits;
        const stops = [...Array(run.instance.size).keys()];
        const pairs = stops.flatMap((a) => stops.map((b) => [a, b]));
        const inSequence = pairs.filter(([a, b]) => sequence?.later.has(a, b));
        const breaks = (tour) => {
          const cycle = cycleOf(tour);
          if (cycle.length > 1 && cycle.some((stop, i) => !allows(stop, cycle[(i + 1) % cycle.length]))) return true;
          if (stops.some((stop) => sequence?.isDue(stop) && !tour.includes(stop))) return true;
          if (inSequence.some(([a, b]) => tour.includes(b) && tour.indexOf(a) >= tour.indexOf(b))) return true;
          const { arrivals } = evaluate(problem, tour);
          return tour.some((stop, i) => {
            const begins = Math.max(arrivals[i], problem.windows?.[stop]?.[0] ?? 0);
            return begins > sequence?.clock?.latest[stop] || begins * (1 + 1e-12) < sequence?.clock?.earliest[stop];
          });
        };
        expect(tours.find(breaks)).toBeUndefined();
        if (tours.length === 0 || problem.precedence || problem.order) return;
        derived.legs += pairs.filter(([a, b]) => a !== b && !allows(a, b)).length;
        derived.pairs += inSequence.length;
      });
      expect(Math.min(derived.legs, derived.pairs)).toBeGreaterThan(20);
    },
  );

  it("each cut of precedence and windows cuts off its point and no tour", async () => {
    const kinds = new Set();
    await check(
      anyRuled((shape) => shape.precedence || shape.windows),
      250,
      (problem) => {
        const { run, limits, modelled } = prepare(problem);
        const { sequence } = limits;
        if (modelled.length === 0 || !sequence) return;
        // With every leg left in, so that the points stray far from the tours.
        const model = new CycleModel(run.instance, run.distance, run.objective.stopRange(0), {
          sequence,
          allows: () => true,
        });
        const draw = generator(1);
        for (
          let point = fractionalPoint(model, draw), i = 0;
          point && i < 6;
          point = fractionalPoint(model, draw), i++
        ) {
          const support = new Support(model, point);
          const rows = new SequenceSeparator(sequence).separate(support, 0.01);
          expect(rows.filter((row) => support.violation(row) <= 0)).toEqual([]);
          expect(breach(model, JSON.parse(JSON.stringify(rows)), modelled)).toBeNull();
          for (const { form } of rows)
            kinds.add(`${form.kind}${form.stages?.length ?? ""}${form.unless?.length ? " unless" : ""}`);
        }
      },
    );
    const passages = ["passage1", "passage2", "passage1 unless", "passage2 unless"];
    const others = ["need", "clique", "last-exit", "first-entry", "alternation", "tournament", "late-path"];
    expect([...kinds].sort()).toEqual([...passages, ...others].sort());
  });

  it("no logical cut cuts off a tour", async () => {
    let found = 0;
    await check(
      anyRuled((shape) => shape.prizes),
      40,
      (problem) => {
        const { run, limits, modelled } = prepare(problem);
        const model = new PrizeModel(run, limits, "forfeit", 0);
        const ids = new Int32Array(model.columns.count).map((_, id) => id);
        const rows = separateLogical(new Support(model, { ids, values: new Float64Array(ids.length).fill(0.6) }), 0.01);
        expect(breach(model, rows, modelled)).toBeNull();
        found += rows.length * modelled.length;
      },
    );
    expect(found).toBeGreaterThan(100);
  });

  it("the length row keeps every tour, and the forfeit row just those that earn enough", () =>
    check(
      anyRuled((shape) => shape.prizes),
      100,
      (problem) => {
        const { run, limits, modelled } = prepare(problem);
        if (modelled.length === 0) return;
        const prizeOf = (tour) => evaluate(problem, tour).prize;
        const least = prizeOf(modelled[modelled.length >> 1]);
        const [earning, saving] = ["forfeit", "length"].map(
          (minimised) => new PrizeModel(run, limits, minimised, least),
        );
        expect(breach(earning, earning.rows, modelled)).toBeNull();
        const keeps = (tour) => breach(saving, saving.rows, [tour]) === null;
        expect(
          modelled.find((tour) => (keeps(tour) ? prizeOf(tour) < least * (1 - 1e-9) : prizeOf(tour) >= least)),
        ).toBeUndefined();
      },
    ));
});
