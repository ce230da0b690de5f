import type { PackedDiagnostic } from "../model/diagnostics.js";
import type { Instance } from "../model/instance.js";
import { hasWholePrizes } from "../model/resources/prize.js";
import { OPTIMALITY } from "../model/tolerances.js";

/** The best tour so far, with its `Score`, and the best bounds. Plain data. */
export interface Incumbent {
  tour: Int32Array | null;
  length: number;
  objective: number;
  /** What the tour earns; or a tour before it that tied, so that this never falls. */
  prize: number;
  /** No tour whose prize ties with `prize`, or beats it, has a smaller objective. `Infinity` once it is proved that there is no tour. */
  lowerBound: number;
  /** No tour earns more. */
  maxPrize: number;
  /** Why there is no tour, where a search for the reason has found one; or why the run ended without a proof. */
  reason?: PackedDiagnostic;
}

/** Whether the bounds prove the tour optimal. Nothing else may say so. */
export function isProved(instance: Instance, { tour, objective, prize, lowerBound, maxPrize }: Incumbent): boolean {
  const tolerance = instance.whole && lowerBound <= Number.MAX_SAFE_INTEGER ? 0 : OPTIMALITY * objective;
  const earnsMost = prize >= maxPrize || (maxPrize - prize <= OPTIMALITY * prize && !hasWholePrizes(instance, prize));
  return tour !== null && earnsMost && objective - lowerBound <= tolerance;
}

export function gapOf(instance: Instance, incumbent: Incumbent): number {
  const { tour, objective, prize, lowerBound, maxPrize } = incumbent;
  if (!tour) return Infinity;
  if (isProved(instance, incumbent)) return 0;
  return Math.max((objective - lowerBound) / objective || 0, (maxPrize - prize) / maxPrize || 0);
}
