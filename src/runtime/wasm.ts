import { loadKernel } from "./parts.js";

/** Up to this many bytes, compiling at once is quicker than a trip to another thread. Chromium long allowed no more. */
const AT_ONCE = typeof document === "undefined" ? 100_000 : 4096;

const compiled = new Map<string, Promise<WebAssembly.Module>>();

/** Compiles the module of one folder of kernel/, once. */
export function loadWasm(name: string): Promise<WebAssembly.Module> {
  let module = compiled.get(name);
  if (!module) {
    module = loadKernel(name).then(compile);
    compiled.set(name, module);
    module.catch(() => compiled.delete(name));
  }
  return module;
}

async function compile(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  try {
    return bytes.length <= AT_ONCE ? new WebAssembly.Module(bytes) : await WebAssembly.compile(bytes);
  } catch (cause) {
    const needs =
      "A content security policy must have 'wasm-unsafe-eval' in script-src, and Node must not be --jitless";
    throw new Error(`hulltour could not compile WebAssembly with SIMD. ${needs}. (${cause})`, { cause });
  }
}
