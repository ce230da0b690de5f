import { InputError } from "../../model/diagnostics.js";
import { toInstance } from "../../model/read-problem.js";
import type { Options } from "../../model/types.js";
import { toJob } from "../../solve/options.js";
import { toJson } from "../encoding.js";

/** Checks the options that every line has unless it gives its own, and makes them into a chunk's text. */
export function defaultsText(options: Options): string {
  for (const field of ["initialTour", "onProgress"] as const)
    if (options[field] != null) throw new InputError(`${field} cannot be given for a whole batch`);
  toJob(toInstance({ points: [[0, 0]] }), options, 0);
  return toJson(options);
}
