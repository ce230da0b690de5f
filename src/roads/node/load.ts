// The rest of this folder runs only in Node, and is loaded only through here.

import { inputError } from "../../model/diagnostics.js";
import { node } from "../../runtime/environment.js";
import type { Store } from "../service.js";
import type { openExtract } from "./extract.js";

export async function loadCache(folder: string | undefined, identity: string): Promise<Store | undefined> {
  return node ? (await import("./cache.js")).openCache(folder, identity) : undefined;
}

export const loadExtract: typeof openExtract = async (...args) => {
  if (!node)
    throw inputError("unsupported", "A browser cannot read a map extract. Give the address of a road server instead.");
  return (await import("./extract.js")).openExtract(...args);
};
