import { loadWasm } from "../../../runtime/wasm.js";
import { loadParity } from "../cuts/kernel.js";
import type { Simplex } from "./simplex.js";
import { KernelSimplex } from "./simplex-kernel.js";

export type NewSimplex = () => Simplex;

/** Loads the LP solver, and the kernel that finds cuts for it. */
export async function loadSimplex(): Promise<NewSimplex> {
  const [module] = await Promise.all([loadWasm("simplex"), loadParity()]);
  return () => new KernelSimplex(module);
}
