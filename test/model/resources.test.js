import fc from "fast-check";
import { expect, it } from "vitest";
import { loadKernel } from "../../src/engines/local-search/ruin-and-recreate/kernel.ts";
import { modelOf, toNodes } from "../../src/engines/local-search/ruin-and-recreate/model.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { prizeOfTour } from "../../src/model/resources/prize.ts";
import { joinTimes, segmentAt } from "../../src/model/resources/time.ts";
import { appraise } from "../../src/model/tour.ts";
import { Run } from "../../src/run/run.ts";
import { loadWasm } from "../../src/runtime/wasm.ts";
import { everyTour, expectClose } from "../support/oracle.js";
import { check, matrices } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";

const visit = fc.record({ opens: fc.nat(30), width: fc.nat(25), step: fc.nat(8) });

/** When service begins at the last stop, if it begins at the first at `start`; `null` if some stop is late. */
function drive(visits, start) {
  let time = start;
  for (const [i, { opens, width, step }] of visits.entries()) {
    time = Math.max(opens, time + (i > 0 ? step : 0));
    if (time > opens + width) return null;
  }
  return time;
}

it("segments of time join to what driving them gives, however they are grouped", async () => {
  let joined = 0;
  await check(fc.tuple(fc.array(visit, { minLength: 2, maxLength: 5 }), fc.nat()), 1000, ([visits, seed]) => {
    const segmentOf = (part) => {
      if (part.length === 1) return segmentAt(part[0].opens, part[0].opens + part[0].width);
      const cut = 1 + (seed % (part.length - 1));
      const [first, second] = [segmentOf(part.slice(0, cut)), segmentOf(part.slice(cut))];
      return first && second && joinTimes(first, part[cut].step, second);
    };
    const segment = segmentOf(visits);
    expect(segment?.earliestEnd ?? null).toBe(drive(visits, 0));
    if (!segment) return;
    joined++;
    expect(drive(visits, segment.latestStart)).not.toBeNull();
    expect(drive(visits, segment.latestStart + 1)).toBeNull();
  });
  expect(joined).toBeGreaterThan(20);
});

it("the kernel of ruin and recreate agrees with the resources on time, length and prize", async () => {
  const module = await loadWasm("ruin-and-recreate");
  // The kernel is only ever given routes that keep the ends, the precedences and the compulsory stops.
  const shapes = RULED_SHAPES.filter(({ shape }) => shape.windows && !shape.precedence);
  const seen = { kept: 0, refused: 0 };
  const anyProblem = fc.oneof(
    ...shapes.map(({ shape }) => ruledProblems({ ...shape, costs: matrices, min: 2, max: 5 })),
  );
  await check(anyProblem, 150, (problem) => {
    const run = new Run(toInstance(problem), { seed: 1, threads: 1, gap: 0, timeLimit: 60, deadline: Infinity });
    const { instance } = run;
    const model = modelOf(run);
    const { kernel, given } = loadKernel(run, model, module, () => {});
    kernel.setLimits(instance.budget ?? Infinity, model.fewest, model.most);
    const { windows, budget, prizes, ...rest } = problem;
    const optional =
      budget === undefined ? {} : { penalties: prizes?.map((prize) => prize && 0) ?? windows.map(() => 0) };
    for (const stops of everyTour({ ...rest, ...optional })) {
      const tour = Int32Array.from(stops.tour ?? stops);
      const appraisal = appraise(instance, run.distance, tour);
      if (appraisal.fault && !["late", "over-budget"].includes(appraisal.fault.code)) continue;
      const nodes = toNodes(model, tour);
      given.set(nodes);
      kernel.load(nodes.length);
      kernel.forgetRecord();
      kernel.noteRoute(true);
      expect(kernel.recordSize() >= 0).toBe(appraisal.fault === null);
      seen[appraisal.fault ? "refused" : "kept"]++;
      if (appraisal.fault) continue;
      expectClose(kernel.recordObjective(), appraisal.objective);
      const ends = tour.filter((stop) => model.nodeOf[stop] === 0);
      expectClose(kernel.recordPrize() + prizeOfTour(instance, ends), prizeOfTour(instance, tour));
    }
  });
  expect(Math.min(seen.kept, seen.refused)).toBeGreaterThan(20);
});
