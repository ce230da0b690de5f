import fc from "fast-check";
import { expect, it } from "vitest";
import { toInstance } from "../../src/model/read-problem.ts";
import { findPlainReason } from "../../src/presolve/infeasibility.ts";
import { SLOW } from "../support/tier.js";

/** Legs such as "01 12", both ways unless written "0>1". */
function graph(size, legs) {
  const has = (a, b) => legs.split(" ").some((leg) => [`${a}${b}`, `${b}${a}`, `${a}>${b}`].includes(leg));
  return Array.from({ length: size }, (_, a) => Array.from({ length: size }, (_, b) => (has(a, b) ? 1 : null)));
}

it.each([
  [{ matrix: graph(5, "01 12 20 34") }, /^stop 3 and stop 4 are cut off/],
  [{ matrix: graph(4, "01 23 2>0") }, /^stop 2 and stop 3 cannot be reached/],
  [{ matrix: graph(4, "01 23 0>2") }, /^stop 2 and stop 3 cannot be left/],
  [{ matrix: graph(4, "01 12 20 23") }, /^stop 3 is a dead end.*by stop 2/],
  [{ matrix: graph(5, "01 12 20 23 34 42") }, /^stop 3 and stop 4 form a dead end.*by stop 2/],
  [{ matrix: graph(6, "01 12 20 03 14 25"), open: true }, /^stop 3, stop 4 and stop 5 are dead ends/],
])("names the group of case %#", (problem, reason) => {
  expect(findPlainReason(toInstance(problem)).message).toMatch(reason);
});

function hasRoute({ matrix, open, start, end, penalties }) {
  const stops = [...matrix.keys()];
  const extend = (route) => {
    const last = route.at(-1);
    const isWhole = stops.every((stop) => route.includes(stop) || (penalties?.[stop] ?? null) !== null);
    if (isWhole && (open ? (end ?? last) === last : last === route[0] || matrix[last][route[0]] !== null)) return true;
    return stops.some((stop) => !route.includes(stop) && matrix[last][stop] !== null && extend([...route, stop]));
  };
  return (open && start === undefined ? stops : [start ?? 0]).some((first) => extend([first]));
}

it("gives a reason only where no route exists", SLOW, () => {
  const problems = fc.integer({ min: 2, max: 7 }).chain((size) => {
    const each = (item) => fc.array(item, { minLength: size, maxLength: size });
    const maybe = (item) => fc.oneof(fc.constant(undefined), item);
    return fc.tuple(
      each(each(fc.constantFrom(1, null))),
      fc.boolean(),
      fc.boolean(),
      maybe(fc.nat(size - 1)),
      maybe(fc.nat(size - 1)),
      maybe(each(fc.constantFrom(1, null, null))),
    );
  });
  let reasons = 0;
  const property = fc.property(problems, ([cells, isSymmetric, open, start, end, penalties]) => {
    const matrix = cells.map((row, a) => row.map((cost, b) => (isSymmetric && b < a ? cells[b][a] : cost)));
    const problem = { matrix, open, start, end: open && end !== start ? end : undefined, penalties };
    const reason = findPlainReason(toInstance(problem))?.message ?? null;
    if (/dead end|no way leads/.test(reason)) reasons++;
    return reason === null || !hasRoute(problem);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
  expect(reasons).toBeGreaterThan(200);
});
