import { expect, it } from "vitest";
import { solve } from "../../src/index.ts";
import { verify } from "../../src/verify/index.ts";

const points = [
  [0, 0],
  [4, 0],
  [4, 3],
  [1, 1],
  [0, 3],
];
const atOne = (value) => points.map((_, stop) => (stop === 1 ? value : null));
const plain = await solve({ points }, { certificate: true });

it.each([
  ["minimize", { minimize: "duration" }],
  ["breaks", { breaks: [{ duration: 1, window: [0, null] }] }],
  ["capacity", { capacity: 0 }],
  ["capacity", { capacity: [null, 5], deliveries: atOne([1, 1]) }],
  ["shipments", { shipments: [{ pickup: 2, delivery: 1 }] }],
  ["lateness", { lateness: 0 }],
  ["done", { done: [0, 2] }],
  ["done", { done: [], now: 0 }],
  ["prizes without a budget", { prizes: atOne(1) }],
  [
    "several windows at one stop",
    {
      windows: atOne([
        [0, 1],
        [5, null],
      ]),
    },
  ],
  ["windows or precedence", { windows: atOne([[0, 9]]) }],
])("neither gives nor accepts a certificate under %s: %j", async (name, rules) => {
  const refusal = `certificates do not cover ${name}`;
  expect(verify({ points, ...rules }, plain.certificate)).toMatchObject({
    valid: false,
    reason: expect.stringContaining(refusal),
  });
  expect(await solve({ points, ...rules }, { certificate: true })).toMatchObject({
    certificate: null,
    message: expect.stringContaining(refusal),
  });
});

it.each([
  { minimize: "length" },
  { breaks: [], shipments: [], done: [] },
  { deliveries: atOne(5), pickups: atOne(7) },
  { capacity: [null], lateness: null, now: null },
  { windows: atOne([[5, null]]) },
])("gives and accepts one where nothing is limited: %j", async (rules) => {
  const { certificate } = await solve({ points, ...rules }, { certificate: true });
  expect(verify({ points, ...rules }, certificate)).toMatchObject({
    valid: true,
    objective: expect.closeTo(plain.objective, 9),
  });
});
