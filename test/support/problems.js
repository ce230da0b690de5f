// fast-check generators of small problems. Coarse grids make ties, repeats and collinear points common.
import fc from "fast-check";
import { expect } from "vitest";
import { legCost, sizeOf } from "./oracle.js";
import { isQuick, runs } from "./tier.js";

/** Runs a seeded property. Set FUZZ=20 for twenty times the runs on a fresh seed. */
export function check(arbitrary, numRuns, predicate) {
  const fuzz = Number(process.env.FUZZ ?? 0);
  const settings = fuzz ? { numRuns: numRuns * fuzz } : { numRuns: runs(numRuns), seed: 20040817 };
  return fc.assert(
    fc.asyncProperty(arbitrary, async (value) => {
      await predicate(value);
    }),
    settings,
  );
}

/** As `check`, for a property that many values say nothing about. It returns true for the others, and there must be some. */
export async function checkSome(arbitrary, numRuns, predicate) {
  let telling = 0;
  await check(arbitrary, numRuns, async (value) => {
    if (await predicate(value)) telling++;
  });
  if (!isQuick) expect(telling, "the number of values that put the property to the test").toBeGreaterThan(0);
}

const upTo = (max) => fc.noBias(fc.integer({ min: 0, max }));
const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const grid = (size) => fc.constantFrom(2, 4, 9, 1000).chain((side) => listOf(listOf(upTo(side), 2), size));

export const EXACT_METRICS = ["euclidean", "manhattan", "chebyshev"];
export const ROUNDED_METRICS = ["euc", "ceil", "man", "max", "att"].map((name) => `tsplib-${name}`);

export function planar(size, metrics = EXACT_METRICS) {
  return fc.record({ points: grid(size), metric: fc.constantFrom(...metrics) }, { noNullPrototype: true });
}

export function scaled(size) {
  return fc.tuple(planar(size), fc.constantFrom(1e-12, 1e-3, 1e7, 1e15)).map(([{ points, metric }, scale]) => ({
    points: points.map((point) => point.map((value) => value * scale)),
    metric,
  }));
}

/** From a village to the whole globe, some of them across the date line. */
export function spherical(size) {
  return fc
    .tuple(listOf(listOf(upTo(8), 2), size), fc.constantFrom(0.01, 3, 19, 43), fc.constantFrom(-20, 170))
    .map(([cells, step, west]) => ({
      points: cells.map(([x, y]) => [((west + x * step + 180) % 360) - 180, (y - 3.5) * Math.min(step, 19)]),
      metric: "haversine",
    }));
}

/** Symmetric or not, whole or not, with or without impossible legs; never obeying the triangle inequality. */
export function matrices(size) {
  const cost = fc.constantFrom(
    upTo(3),
    upTo(1000),
    upTo(99).map((value) => value / 7),
  );
  return fc
    .tuple(cost, fc.constantFrom(0, 0, 1, 4), fc.boolean())
    .chain(([value, holes, symmetric]) => {
      const entry = fc.tuple(value, upTo(9)).map(([leg, draw]) => (draw < holes ? null : leg));
      return fc.tuple(listOf(listOf(entry, size), size), fc.constant(symmetric));
    })
    .map(([rows, symmetric]) => ({
      matrix: rows.map((row, a) => row.map((leg, b) => (symmetric && b < a ? rows[b][a] : leg))),
    }));
}

export function anyCosts(size) {
  const rounded = planar(size, [...ROUNDED_METRICS, "tsplib-geo"]);
  return fc.oneof(planar(size), planar(size), scaled(size), spherical(size), rounded, matrices(size), matrices(size));
}

const stopsOf = (problem) => Array.from({ length: sizeOf(problem) }, (_, stop) => stop);

function withEnds(problem, { ordered, open }) {
  const stops = stopsOf(problem);
  const shuffled = fc.shuffledSubarray(stops, { minLength: stops.length });
  return fc.tuple(shuffled, listOf(fc.boolean(), stops.length), listOf(fc.boolean(), 2)).map(([walk, kept, ends]) => ({
    ...problem,
    ...(ordered && { order: walk.filter((_, i) => kept[i]) }),
    ...(ends[0] && { start: walk[0] }),
    ...(open && { open }),
    ...(open && ends[1] && stops.length > 1 && { end: walk.at(-1) }),
  }));
}

function withOptional(problem, field) {
  const stops = stopsOf(problem);
  const legs = stops.flatMap((a) => stops.map((b) => legCost(problem, a, b))).filter(Number.isFinite);
  const longest = Math.max(...legs);
  const least = problem.start !== undefined && problem.end !== undefined ? 2 : 1;
  const share = upTo(9).map((draw) => (draw === 9 ? null : (draw * longest) / 8));
  const value = {
    penalties: listOf(share, stops.length),
    visit: upTo(stops.length - least).map((extra) => least + extra),
    budget: upTo(16).map((draw) => (draw * longest) / 4),
  }[field];
  return value ? value.map((entry) => ({ ...problem, [field]: entry })) : fc.constant(problem);
}

/** Problems of one shape: `ordered` or not, `open` or not, and with the `optional` field if one is named. */
export function problems({ costs = anyCosts, min = 1, max = 8, ordered = false, open = false, optional } = {}) {
  return fc
    .tuple(upTo(max - min), upTo(max - min))
    .chain((draws) => costs(min + Math.max(...draws)))
    .chain((problem) => withEnds(problem, { ordered, open }))
    .chain((problem) => withOptional(problem, optional));
}

/** Adds a few random fixed edges, which often contradict each other. */
export function withFixedEdges(arbitrary) {
  return arbitrary.chain((problem) => {
    const edge = fc.uniqueArray(upTo(sizeOf(problem) - 1), { minLength: 2, maxLength: 2 });
    return fc.array(edge, { minLength: 1, maxLength: 4 }).map((fixedEdges) => ({ ...problem, fixedEdges }));
  });
}

/** Every combination of fields, each with a title. */
export const SHAPES = [undefined, "penalties", "visit", "budget"].flatMap((optional) =>
  [false, true].flatMap((open) =>
    [false, true].map((ordered) => ({
      title: `${open ? "open" : "closed"}, ${ordered ? "ordered" : "unordered"}, ${optional ?? "all stops"}`,
      shape: { ordered, open, optional },
    })),
  ),
);
