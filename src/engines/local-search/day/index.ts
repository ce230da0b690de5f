import type { Run } from "../../../run/run.js";
import type { Improve } from "../ruin-and-recreate/index.js";

export async function searchDay(_run: Run, _patience: number): Promise<Improve> {
  return () => {};
}
