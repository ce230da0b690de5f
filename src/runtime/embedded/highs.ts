// Stands in for the package `highs` in every bundle, so that HiGHS looks for no file of its own.
import { importHighs } from "embedded:table";
import type { Highs } from "highs";
import { loadWasm } from "../wasm.js";
import { importScript } from "./scripts.js";

type Start = (settings: {
  instantiateWasm(imports: WebAssembly.Imports, take: (instance: WebAssembly.Instance) => void): void;
}) => Promise<Highs>;

export default async function startHighs(): Promise<Highs> {
  const script = importHighs?.().then((module) => module.default) ?? importScript("highs-script");
  const [start, module] = await Promise.all([script as Promise<Start>, loadWasm("highs")]);
  return new Promise((resolve, reject) => {
    start({
      instantiateWasm: (imports, take) => void WebAssembly.instantiate(module, imports).then(take).catch(reject),
    }).then(resolve, reject);
  });
}
