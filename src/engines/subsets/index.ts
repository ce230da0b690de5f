import type { Backbone } from "../../backbone/backbone.js";
import { visitsAll } from "../../problem/instance.js";
import { paced } from "../pace.js";
import type { Run } from "../run.js";
import { kernelWith } from "./kernel.js";
import { Rounds } from "./rounds.js";
import { Sweeper, sweeperBytes } from "./sweeper.js";

/** The dynamic programme over subsets of the free stops, for any problem that `refusal` lets through. */
export async function subsets(run: Run, backbone: Backbone): Promise<void> {
  if (backbone.kind === "ring" || !visitsAll(run.instance)) {
    const { solveCourses } = await import("./courses.js");
    return solveCourses(run, backbone);
  }
  const k = backbone.free.length;
  const kernel = await kernelWith(sweeperBytes(k));
  paced(run, (pace) => new Rounds(run, backbone, new Sweeper(kernel, k, pace), pace).solve());
}
