import fc from "fast-check";
import { findBackbone } from "../../../src/backbone/backbone.ts";
import { toInstance } from "../../../src/model/read-problem.ts";

const draw = (arbitrary, count, seed) => fc.sample(fc.noBias(arbitrary), { numRuns: count, seed });

/** n − k points on a circle, then k within `spread` of its centre on a grid. */
export function disc(n, k, seed, spread = 600) {
  const coordinate = fc.integer({ min: -spread, max: spread });
  const angles = Array.from({ length: n - k }, (_, i) => (2 * Math.PI * i) / (n - k));
  const ring = angles.map((angle) => [1000 * Math.cos(angle), 1000 * Math.sin(angle)]);
  return { points: [...ring, ...draw(fc.tuple(coordinate, coordinate), k, seed)] };
}

/** An asymmetric matrix of whole costs from 1 to `most`. */
export function matrix(size, most, seed) {
  return {
    matrix: draw(fc.array(fc.integer({ min: 1, max: most }), { minLength: size, maxLength: size }), size, seed),
  };
}

/** Calls a function of an engine's cost.ts on a problem. */
export function ask(question, problem) {
  const instance = toInstance(problem);
  return question(instance, findBackbone(instance));
}

/** An engine that is told to stop the `polls`-th time that it asks. */
export function cutShort(engine, polls) {
  return (run, backbone) => {
    let asked = 0;
    run.shouldStop = () => ++asked >= polls;
    return engine(run, backbone);
  };
}
