// Starting a worker takes longer than most everyday solves, so they begin on the caller's thread. One that proves too long
// for that begins again in a worker. Nothing in a run depends on the clock, so the answer is the same either way.
import { chainFor, nodeCount } from "../engines/branch-and-cut/capability.js";
import { suitsOneTrees } from "../engines/one-tree/capability.js";
import { hasOnly } from "../model/rules/index.js";
import { INLINE } from "../portfolio/parameters.js";
import type { Plan } from "../portfolio/plan.js";
import { roundedRingOf } from "../presolve/rounded-ring.js";
import { now } from "../runtime/clock.js";
import { DOWNLOADS_CODE, nextTurn } from "../runtime/environment.js";
import { execute } from "./execute.js";
import type { Job } from "./options.js";
import type { Report } from "./result.js";

/** Solves that are being tried here. Others that come meanwhile go to workers, where they run side by side. */
let trying = 0;
/** The estimated seconds of the short solves that are under way here. Past its patience, others go to workers too. */
let promised = 0;

export interface Attempt {
  readonly report: Report;
  readonly gaveUp: boolean;
}

/** `null` if the plan is not for this thread. */
export async function attemptInline(
  job: Job,
  plan: Plan,
  signal: AbortSignal | undefined,
  patience = INLINE.patience,
): Promise<Attempt | null> {
  if (plan.seconds <= INLINE.seconds) {
    if (promised > patience) return null;
    promised += plan.seconds;
    return attempt(job, plan, signal, patience).finally(() => (promised -= plan.seconds));
  }
  if (DOWNLOADS_CODE || !(isLikelyShort(job, plan) || (await isSmallRing(job, plan))) || trying > 0) return null;
  trying++;
  try {
    // Or a loop of such solves would never let the caller's timers and sockets have a turn.
    await nextTurn();
    return await attempt(job, plan, signal, patience);
  } finally {
    trying--;
  }
}

function isLikelyShort(job: Job, { algorithm, reduction, backbone }: Plan): boolean {
  const { instance } = reduction ?? job;
  if (algorithm !== "branch-and-cut" || !hasOnly(instance, ["order", "fixedEdges"])) return false;
  const most = INLINE.nodes[chainFor(instance, backbone) && !suitsOneTrees(instance) ? "backbone" : "cycle"];
  return instance.size <= INLINE.cutStops && nodeCount(instance, backbone) <= most;
}

async function isSmallRing(job: Job, { algorithm, reduction, backbone }: Plan): Promise<boolean> {
  const { instance } = reduction ?? job;
  if (job.algorithm !== "auto" || algorithm === "subsets" || !instance.closed || instance.size > INLINE.ring.stops)
    return false;
  const ring = await roundedRingOf(instance, backbone);
  return ring !== null && ring.backbone.free.length <= INLINE.ring.free;
}

async function attempt(job: Job, plan: Plan, signal: AbortSignal | undefined, patience: number): Promise<Attempt> {
  let giveUpAt: number | null = null;
  let gaveUp = false;
  const interrupted = (): boolean => {
    // Patience is for one unbroken stretch: while the solve awaits its engine, the caller's thread is free.
    if (giveUpAt === null) {
      giveUpAt = now() + patience;
      queueMicrotask(() => {
        giveUpAt = null;
      });
    }
    gaveUp ||= now() > giveUpAt;
    return gaveUp || signal?.aborted === true;
  };
  const report = await execute(job, plan, () => {}, interrupted);
  return { report, gaveUp };
}
