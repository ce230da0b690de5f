import { loadWasm } from "../../../runtime/wasm.js";
import { loadParity } from "../cuts/kernel.js";
import type { Simplex } from "./simplex.js";
import { KernelSimplex } from "./simplex-kernel.js";

export type NewSimplex = () => Simplex;

/** Loads our own LP solver, which is the quicker at every size, and the kernel that finds cuts for it. */
export async function loadSimplex(): Promise<NewSimplex> {
  const [module] = await Promise.all([loadWasm("simplex"), loadParity()]);
  return () => new KernelSimplex(module);
}

/** Loads HiGHS: megabytes of it, for a second try at a search that numerical trouble has left unfinished. */
export async function loadFallback(): Promise<NewSimplex> {
  const { HighsSimplex, loadHighs } = await import("./highs.js");
  const [highs] = await Promise.all([loadHighs(), loadParity()]);
  return () => new HighsSimplex(highs);
}
