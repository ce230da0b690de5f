import { expect } from "vitest";
import { findBackbone } from "../../src/backbone/backbone.ts";
import { branchAndCut } from "../../src/engines/branch-and-cut/index.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { makePlan } from "../../src/portfolio/plan.ts";
import { Run } from "../../src/run/run.ts";
import { Recorder } from "../../src/solve/certificate/recorder.ts";
import { certifiedResult } from "../../src/solve/certificate/result.ts";
import { execute } from "../../src/solve/execute.ts";
import { toJob } from "../../src/solve/options.ts";
import { verify } from "../../src/verify/index.ts";
import { expectClose } from "./oracle.js";

const jobOf = (problem, options) => toJob(toInstance(problem), { certificate: true, ...options }, Infinity);

/** A whole solve with a certificate, on this thread and with no deadline. It is interrupted after so many `polls`. */
export async function certify(problem, options = {}, polls = Infinity) {
  const job = jobOf(problem, options);
  let left = polls;
  return certifiedResult(
    job,
    await execute(
      job,
      makePlan(job),
      () => {},
      () => left-- <= 0,
    ),
  );
}

/** Branch and cut alone, with no first tour and no other engine to cover for it. */
export async function cutAndCertify(problem) {
  const job = jobOf(problem);
  const [run, recorder] = [new Run(job.instance, job.settings), new Recorder()];
  const prove = recorder.prepare(run, null, findBackbone(job.instance));
  await prove((inner, backbone, options) => branchAndCut(inner, backbone, undefined, undefined, options));
  return certifiedResult(job, { incumbent: run.best, algorithm: "branch-and-cut", inner: 0, log: recorder.catchUp() });
}

/** The checker accepts the result's certificate, once it has been through JSON, and comes to the result's own figures. */
export function expectCertified(problem, result) {
  expect(result.certificate, result.message).toBeTruthy();
  const verdict = verify(problem, JSON.parse(JSON.stringify(result.certificate)));
  expect(verdict).toMatchObject({ reason: null, valid: true, lowerBound: result.lowerBound });
  expect(result.certificate.tour).toEqual(result.tour);
  if (result.tour.length > 0) expectClose(verdict.objective, result.objective, 1e-12);
  else expect(verdict.objective).toBe(Infinity);
  expect(verdict.maxPrize).toBe(result.maxPrize ?? result.maxStops);
  return result;
}
