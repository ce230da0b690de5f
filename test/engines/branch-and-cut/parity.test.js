import { expect, it } from "vitest";
import { generator, scattered } from "../../../bench/families.js";
import { loadParity, separateParity } from "../../../src/engines/branch-and-cut/cuts/parity.ts";
import { Support, shrink } from "../../../src/engines/branch-and-cut/cuts/support.ts";
import { CycleModel } from "../../../src/engines/branch-and-cut/model/cycle-model.ts";
import { distanceOf } from "../../../src/model/metrics.ts";
import { toInstance } from "../../../src/model/read-problem.ts";

await loadParity();

/**
 * A ring of triangles, each of half legs, with whole legs between them; every triangle is the handle of a comb that is
 * violated by 1. A triangle's corners lead to the next, to the last, and to the one opposite.
 */
function triangles(count) {
  const instance = toInstance(scattered(3 * count, 1));
  const model = new CycleModel(instance, distanceOf(instance), { least: 3 * count, most: 3 * count });
  const legs = [];
  for (let i = 0; i < count; i++) {
    for (let corner = 0; corner < 3; corner++) legs.push([3 * i + corner, 3 * i + ((corner + 1) % 3), 0.5]);
    legs.push([3 * i, 3 * ((i + 1) % count) + 1, 1]);
    if (2 * i < count) legs.push([3 * i + 2, 3 * (i + count / 2) + 2, 1]);
  }
  const ids = Int32Array.from(legs, ([a, b]) => model.encode(Int32Array.of(a, b))[0]);
  return new Support(model, { ids, values: Float64Array.from(legs, (leg) => leg[2]) });
}

it.each([2, 6, 20, 50, 200])("finds combs among %i triangles, and only cuts that are violated", (count) => {
  const support = triangles(count);
  const violations = separateParity(support, shrink(support), 0.01, 1000, generator(count)).map((cut) =>
    support.violation(cut),
  );
  expect(violations.filter((violation) => violation >= 1).length).toBeGreaterThanOrEqual(count / 2);
  expect(Math.min(...violations)).toBeGreaterThan(0.01);
});
