import { schedule } from "../../src/portfolio/scheduler.ts";
import { Situation } from "../../src/portfolio/situation.ts";
import { TABLE } from "../../src/portfolio/table.ts";
import { Trace } from "../../src/portfolio/trace.ts";

/** An engine for `runEngine` that follows rows of the portfolio's table. It resolves with the trace. */
export function following(rows = TABLE, algorithm = "auto", onAlgorithm = () => {}) {
  return async (run, backbone) => {
    const context = { cutOptions: {}, trace: new Trace(run.best), onAlgorithm };
    await schedule(rows, new Situation(run, backbone, algorithm, context));
    return context.trace.read();
  };
}

/** An algorithm as a caller would get it by name. */
export const named = (algorithm) => following(TABLE, algorithm);
