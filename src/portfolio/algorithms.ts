// The algorithms that a caller can name: what each supports, and which one `auto` gives the proof to.

import type { Backbone } from "../backbone/backbone.js";
import * as branchAndCut from "../engines/branch-and-cut/capability.js";
import * as labels from "../engines/labels/capability.js";
import { oneTreeSeconds, suitsOneTrees } from "../engines/one-tree/capability.js";
import * as permutations from "../engines/permutations/capability.js";
import * as subsets from "../engines/subsets/capability.js";
import { type Diagnostic, diagnose, type Phrase, say } from "../model/diagnostics.js";
import { type Instance, visitsAll } from "../model/instance.js";
import {
  DAY_RULES,
  fieldOf,
  hasOnly,
  isSequenced,
  RULES,
  type RuleName,
  rulesOf,
  UNSEQUENCED,
} from "../model/rules/index.js";
import type { Algorithm } from "../model/types.js";
import type { Settings } from "../run/run.js";
import { CHOICE, LABELS, SUBSETS } from "./parameters.js";

interface Capability {
  /** It is sound under these, and is given no problem with any other. */
  readonly rules: readonly RuleName[];
  /** Why it cannot take a problem of this size, or `null`. */
  refusal(instance: Instance, backbone: Backbone): string | Phrase | null;
  /** About how long it needs; `Infinity` where there is no telling. */
  estimateSeconds(instance: Instance, backbone: Backbone): number;
}

const quickIfTiny = ({ size }: Instance): number => (size <= CHOICE.tinyStops ? CHOICE.moment : Infinity);

export const ALGORITHMS: Record<Algorithm, Capability> = {
  permutations,
  subsets,
  labels: { rules: labels.rules, refusal: labels.refusal, estimateSeconds: quickIfTiny },
  "branch-and-cut": { rules: branchAndCut.rules, refusal: branchAndCut.refusal, estimateSeconds: oneTreeSeconds },
  "local-search": {
    rules: [...UNSEQUENCED, "precedence", "windows", ...DAY_RULES],
    refusal: () => null,
    estimateSeconds: quickIfTiny,
  },
};

/** Why an algorithm cannot take the problem, or `null`. */
export function refusalOf(algorithm: Algorithm, instance: Instance, backbone: Backbone): Diagnostic | null {
  const { rules, refusal } = ALGORITHMS[algorithm];
  const lacking = rulesOf(instance).find((rule) => !rules.includes(rule));
  if (!lacking) {
    const limit = refusal(instance, backbone);
    return limit === null ? null : diagnose("too-large", limit, { field: "algorithm" });
  }
  const able = Object.entries(ALGORITHMS).find(([, other]) => hasOnly(instance, other.rules));
  const field = fieldOf(lacking);
  const phrase = say`${algorithm} does not take ${RULES[lacking].form?.name ?? { option: field }}${able ? `; use ${able[0]}` : ""}`;
  return diagnose("unsupported", phrase, { field });
}

/** How long `subsets` should take, if it is affordable; else `Infinity`. */
export function affordableSeconds(instance: Instance, backbone: Backbone, { timeLimit }: Settings): number {
  if (refusalOf("subsets", instance, backbone) !== null) return Infinity;
  const seconds = subsets.estimateSeconds(instance, backbone);
  return seconds <= Math.max(CHOICE.moment, SUBSETS.affordableShare * timeLimit) ? seconds : Infinity;
}

/** The least that branch and cut takes. */
function searchSeconds(instance: Instance, backbone: Backbone): number {
  if (suitsOneTrees(instance)) return CHOICE.treeStart;
  if (!branchAndCut.chainFor(instance, backbone) && instance.size > 2 * backbone.free.length)
    return CHOICE.slowCutStart;
  const quickStart = visitsAll(instance) ? CHOICE.cutStart : CHOICE.optionalCutStart;
  return (
    (instance.size > CHOICE.quickCutStops ? CHOICE.slowCutStart : quickStart) + CHOICE.cutStartPerStop * instance.size
  );
}

/** The algorithm that `auto` gives the proof to, or `local-search` if no proof is within reach. */
export function chooseAlgorithm(instance: Instance, backbone: Backbone, settings: Settings): Algorithm {
  if (isSequenced(instance)) return refusalOf("labels", instance, backbone) === null ? "labels" : "local-search";
  const seconds = affordableSeconds(instance, backbone, settings);
  if (seconds <= searchSeconds(instance, backbone)) return "subsets";
  const mostNodes = Math.max(CHOICE.fewNodes, CHOICE.nodesInASecond * Math.sqrt(settings.timeLimit));
  if (
    branchAndCut.nodeCount(instance, backbone) <= mostNodes &&
    refusalOf("branch-and-cut", instance, backbone) === null
  ) {
    return "branch-and-cut";
  }
  return seconds < Infinity ? "subsets" : "local-search";
}

/** Whether `auto` lets `labels` try a problem with prizes first. */
export function hasFewPrizes(instance: Instance, backbone: Backbone): boolean {
  const { stops, free } = LABELS.forPrizes;
  return instance.prizes !== null && instance.size <= stops && backbone.free.length <= free;
}
