import { expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { verify } from "../../src/verify/index.ts";
import { Rejection, workLimit } from "../../src/verify/input.ts";
import { evaluate, expectClose } from "../support/oracle.js";
import { SLOW } from "../support/tier.js";
import { mutate, SAMPLES, sample } from "./samples.js";

const JUNK = [
  null,
  undefined,
  true,
  "",
  "leg",
  -1,
  0.5,
  2 ** 53,
  1e308,
  -1e308,
  5e-324,
  Number.NaN,
  Infinity,
  7n,
  [],
  [[]],
  {},
  Object.create(null),
];
const junk = (_, pick) => structuredClone(pick(JUNK));
const reasonFor = (problem, certificate) => verify(problem, certificate).reason;

it.each(SAMPLES)("version 1 is read: $name", ({ problem, certificate }) => {
  const { tour, lowerBound } = certificate;
  const verdict = verify(problem, certificate);
  expect(verdict).toMatchObject({ valid: true, reason: null, lowerBound: lowerBound ?? Infinity });
  if (tour.length > 0) expectClose(verdict.lowerBound, evaluate(problem, tour).objective);
});

it("junk anywhere in a certificate or its problem gets a verdict", SLOW, () => {
  const draw = generator(Number(process.env.FUZZ ?? 1));
  let rejected = 0;
  for (let i = 0; i < 1500 * Number(process.env.FUZZ ?? 1); i++) {
    const { problem, certificate } = structuredClone(SAMPLES[i % SAMPLES.length]);
    mutate(i % 5 === 0 ? problem : certificate, draw, junk);
    const { valid, reason } = verify(problem, certificate);
    expect(typeof reason).toBe(valid ? "object" : "string");
    rejected += Number(!valid);
  }
  expect(rejected).toBeGreaterThan(900);
});

it("so does what is no certificate, or no problem", () => {
  const { problem, certificate } = sample("a cycle");
  for (const value of JUNK) {
    expect(reasonFor(problem, value)).toMatch(/not an object|not a hulltour certificate/);
    expect(reasonFor(value, certificate)).toMatch(/^the problem: /);
  }
  expect(reasonFor(problem, { ...certificate, version: 2 })).toContain("not of version 1");
});

it("depth, size and work are limited", () => {
  const { problem, certificate } = sample("a cycle");
  const withProof = (fields) => ({ ...certificate, boundProof: { ...certificate.boundProof, ...fields } });
  const branch = { column: ["leg", 0, 1] };
  expect(reasonFor(problem, withProof({ tree: new Array(100_000).fill(branch) }))).toContain("too deep");
  expect(reasonFor(problem, withProof({ sets: new Array(4e9) }))).toContain("too long");
  const many = { points: Array.from({ length: 4000 }, (_, i) => [i, 0]) };
  for (const model of ["cycle", "order"])
    expect(reasonFor(many, { ...withProof({ model }), tour: [], objective: null })).toContain("too many nodes");
  expect(() => workLimit()(1e11)).toThrow(Rejection);
});
