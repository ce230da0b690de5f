// Every engine that the table can name. Each one's code is loaded when it is first opened.

import type { Backbone, Chain } from "../../backbone/backbone.js";
import type { Algorithm } from "../../model/types.js";
import type { Run } from "../../run/run.js";
import type { Situation } from "../situation.js";
import { type Engine, noteEnding, once } from "./engine.js";

const search = () => import("./search.js");
const day = () => import("./day.js");
const sequence = () => import("./sequence.js");

/** An exact engine that runs to its end in one step. */
function exact(
  situation: Situation,
  algorithm: Algorithm,
  solve: (run: Run, backbone: Backbone) => Promise<void>,
): Engine {
  return once(async () => {
    await solve(situation.run, situation.backbone);
    noteEnding(situation, algorithm);
  }, algorithm);
}

export const ENGINES = {
  subsets: async (s) => exact(s, "subsets", (await import("../../engines/subsets/index.js")).subsets),
  permutations: async (s) =>
    exact(s, "permutations", (await import("../../engines/permutations/index.js")).permutations),
  async "tree-search"({ run }) {
    const { searchOneTrees } = await import("../../engines/one-tree/index.js");
    return once(() => searchOneTrees(run), "branch-and-cut");
  },
  async listing({ run, ring: { shrunken, efforts } }) {
    const { listTours } = await import("../../engines/listing/index.js");
    return once(() => listTours(run, { ...shrunken, backbone: shrunken.backbone as Chain }, efforts), "permutations");
  },
  "primal-heuristic": async (s) => (await search()).primalHeuristic(s),
  "local-search": async (s) => (await search()).localSearchAlone(s),
  async "shorten-ties"({ run }) {
    const { shortenTies } = await import("../../engines/local-search/day/index.js");
    return once((work) => shortenTies(run, work));
  },
  "tree-bound": async (s) => (await search()).treeBound(s),
  "tree-bound-on-helper": async (s) => once((work) => void s.leader?.boundApart(work)),
  "branch-and-cut": async (s) => new (await search()).BranchAndCut(s),
  relaxation: async (s) => (await day()).relaxation(s),
  "day-conflict": async (s) => (await day()).dayConflict(s),
  propagation: async (s) => (await sequence()).propagation(s),
  labels: async (s) => (await sequence()).labels(s),
  conflict: async (s) => (await sequence()).conflict(s),
  "tight-conflict": async (s) => (await sequence()).tightConflict(s),
} satisfies Record<string, (situation: Situation) => Promise<Engine>>;

export type EngineName = keyof typeof ENGINES;

/** The same problem in smaller numbers, if it has big-M costs. */
export async function withoutBigM(situation: Situation): Promise<Situation | null> {
  if (situation.withoutBigM === undefined) situation.withoutBigM = (await search()).withoutBigM(situation);
  return situation.withoutBigM;
}
