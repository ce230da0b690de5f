import type { Backbone } from "../backbone/backbone.js";
import { chainFor, nodeCount } from "../engines/branch-and-cut/capability.js";
import { suitsOneTrees } from "../engines/one-tree/capability.js";
import { type Instance, visitsAll } from "../model/instance.js";
import type { Algorithm } from "../model/types.js";
import type { Settings } from "../run/run.js";
import { ENGINES, refusalOf } from "./engines.js";

/** A small search takes about this many seconds: on 1-trees; or with the LP, and then this many more for each stop. */
const TREE_START = 0.002;
const CUT_START = 0.02;
const CUT_START_PER_STOP = 2e-6;
/** Where stops are optional, the first tour takes longer. And the LP is slow if a long backbone is of no use to it. */
const OPTIONAL_CUT_START = 0.05;
const SLOW_CUT_START = 0.5;
/** Past this many stops, finding each pair's cheapest gap makes a first search slow too. */
const QUICK_CUT_STOPS = 400;
/** `subsets` is affordable if it should need at most this share of the time limit. */
const AFFORDABLE_SHARE = 0.7;
/** The LP is worth its time up to this many nodes times the square root of the time limit, and always for a few. */
const NODES_IN_A_SECOND = 250;
const FEW_NODES = 100;

/** How long `subsets` should take, if it is affordable; else `Infinity`. */
export function affordableSeconds(instance: Instance, backbone: Backbone, { timeLimit }: Settings): number {
  if (refusalOf("subsets", instance, backbone) !== null) return Infinity;
  const seconds = ENGINES.subsets.estimateSeconds(instance, backbone);
  return seconds <= Math.max(0.01, AFFORDABLE_SHARE * timeLimit) ? seconds : Infinity;
}

function searchSeconds(instance: Instance, backbone: Backbone): number {
  if (suitsOneTrees(instance)) return TREE_START;
  if (!chainFor(instance, backbone) && instance.size > 2 * backbone.free.length) return SLOW_CUT_START;
  const start = instance.size > QUICK_CUT_STOPS ? SLOW_CUT_START : visitsAll(instance) ? CUT_START : OPTIONAL_CUT_START;
  return start + CUT_START_PER_STOP * instance.size;
}

/** The engine that `auto` first gives the proof to, or `local-search` if no proof is within reach. */
export function chooseAlgorithm(instance: Instance, backbone: Backbone, settings: Settings): Algorithm {
  const seconds = affordableSeconds(instance, backbone, settings);
  if (seconds <= searchSeconds(instance, backbone)) return "subsets";
  const mostNodes = Math.max(FEW_NODES, NODES_IN_A_SECOND * Math.sqrt(settings.timeLimit));
  if (nodeCount(instance, backbone) <= mostNodes && refusalOf("branch-and-cut", instance, backbone) === null) {
    return "branch-and-cut";
  }
  return seconds < Infinity ? "subsets" : "local-search";
}
