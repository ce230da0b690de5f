import type { Backbone } from "../backbone/backbone.js";
import * as branchAndCutCapability from "../engines/branch-and-cut/capability.js";
import type { CutOptions } from "../engines/branch-and-cut/index.js";
import * as labelsCapability from "../engines/labels/capability.js";
import { oneTreeSeconds } from "../engines/one-tree/capability.js";
import * as permutationsCapability from "../engines/permutations/capability.js";
import * as subsetsCapability from "../engines/subsets/capability.js";
import { type Diagnostic, diagnose, type Phrase, say } from "../model/diagnostics.js";
import type { Instance } from "../model/instance.js";
import { hasOnly, type RuleName, rulesOf } from "../model/rules/index.js";
import type { Algorithm } from "../model/types.js";
import type { Run } from "../run/run.js";

export interface Engine {
  /** It is sound under these, and is given no problem with any other. */
  readonly rules: readonly RuleName[];
  /** Why it cannot take a problem of this size, or `null`. */
  refusal(instance: Instance, backbone: Backbone): string | Phrase | null;
  /** About how long it needs; `Infinity` where there is no telling. */
  estimateSeconds(instance: Instance, backbone: Backbone): number;
  run(run: Run, backbone: Backbone, options?: CutOptions): Promise<void>;
}

/** Local search on up to this many stops is over in milliseconds. */
const TINY = 10;

/** Each engine's code is loaded when it first runs. */
export const ENGINES: Record<Algorithm, Engine> = {
  permutations: {
    ...permutationsCapability,
    run: async (run, backbone) => (await import("../engines/permutations/index.js")).permutations(run, backbone),
  },
  subsets: {
    ...subsetsCapability,
    async run(run, backbone) {
      await (await import("../engines/subsets/index.js")).subsets(run, backbone);
      if (run.shouldStop()) return;
      // Its best route was within rounding of the budget, and over it. Only a search of single tours can decide then.
      await ENGINES[refusalOf("branch-and-cut", run.instance, backbone) ? "local-search" : "branch-and-cut"].run(
        run,
        backbone,
      );
    },
  },
  labels: {
    ...labelsCapability,
    run: async (run, backbone) => (await import("./with-rules.js")).runWithRules(run, backbone, "labels"),
  },
  "branch-and-cut": {
    rules: branchAndCutCapability.rules,
    refusal: branchAndCutCapability.refusal,
    estimateSeconds: oneTreeSeconds,
    run: async (run, backbone, options) =>
      (await import("./with-local-search.js")).cutWithLocalSearch(run, backbone, Infinity, options),
  },
  "local-search": {
    rules: ["order", "penalties", "visit", "budget", "fixedEdges", "prizes", "precedence", "windows"],
    refusal: () => null,
    estimateSeconds: ({ size }) => (size <= TINY ? 0.01 : Infinity),
    run: async (run, backbone) => (await import("./with-local-search.js")).searchLocally(run, backbone),
  },
};

/** Why an engine cannot take the problem, or `null`. */
export function refusalOf(algorithm: Algorithm, instance: Instance, backbone: Backbone): Diagnostic | null {
  const { rules, refusal } = ENGINES[algorithm];
  const field = rulesOf(instance).find((rule) => !rules.includes(rule));
  if (!field) {
    const limit = refusal(instance, backbone);
    return limit === null ? null : diagnose("too-large", limit, { field: "algorithm" });
  }
  const able = Object.entries(ENGINES).find(([, engine]) => hasOnly(instance, engine.rules));
  return diagnose(
    "unsupported",
    say`${algorithm} does not take ${{ option: field }}${able ? `; use ${able[0]}` : ""}`,
    { field },
  );
}
