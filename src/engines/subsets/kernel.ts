import { loadWasm } from "../../runtime/wasm.js";

/** The exports of kernel/subsets, which describes their arguments. */
interface Routines {
  sweep(...args: number[]): void;
  spread(...args: number[]): void;
  gather(...args: number[]): number;
}

export interface Kernel {
  readonly routines: Routines;
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

const PAGE = 65536;
/** Work up to this size shares one lasting kernel, since a new one costs more than a tiny solve. */
const LASTING_BYTES = 32 * PAGE;

let lasting: Kernel | undefined;
// Memory cannot be freed, only left to the collector. Until it comes, the next solve may as well use it again.
let spare: WeakRef<Kernel> | undefined;

export async function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<Kernel> {
  const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
  return { routines: exports as unknown as Routines, module, memory };
}

/** A kernel with this much memory, in any state. Another solve may get the same one: do not await while using it. */
export async function kernelWith(bytes: number): Promise<Kernel> {
  const small = bytes <= LASTING_BYTES;
  const pages = Math.ceil(Math.max(bytes, LASTING_BYTES) / PAGE);
  const old = small ? lasting : spare?.deref();
  if (old) {
    const lacking = pages - old.memory.buffer.byteLength / PAGE;
    if (lacking > 0) old.memory.grow(lacking);
    return old;
  }
  const module = await loadWasm("subsets");
  const kernel = await instantiate(module, new WebAssembly.Memory({ initial: pages }));
  if (small) lasting = kernel;
  else spare = new WeakRef(kernel);
  return kernel;
}

/** A kernel whose memory other threads can use too. */
export async function sharedKernelWith(bytes: number): Promise<Kernel> {
  const module = await loadWasm("subsets-shared");
  const initial = Math.ceil(bytes / PAGE);
  return instantiate(module, new WebAssembly.Memory({ initial, maximum: initial, shared: true }));
}
