import { expect } from "vitest";
import { disc, scattered } from "../../../bench/families.js";
import { solve } from "../../../dist/index.js";
import { workbook } from "../../formats/files.js";
import { expectClose, expectValid } from "../../support/oracle.js";

export const NAMES = ["Café de la Gare", "Hôtel de Ville", "Église", "Marché couvert"];
const ROWS = [["name", "x", "y"], ...NAMES.map((name, i) => [name, i, i * i])];
const FILES = [Buffer.from(ROWS.join("\n"), "latin1"), workbook({ Stops: ROWS })];

/** The caller's thread never plans for so many stops, so this needs the worker, though its LP is small. */
const LONG = { problem: disc(30_001, 6, 1), options: { algorithm: "branch-and-cut" } };

/** The input of each step of app/steps.js. */
export const INPUTS = {
  tiny: { problem: scattered(8, 1) },
  sixty: { problem: scattered(60, 1) },
  long: LONG,
  threads: { problem: disc(40, 19, 1), options: { algorithm: "subsets", threads: 2 } },
  others: { files: FILES.map((bytes) => [...bytes]) },
  limited: { problem: scattered(2000, 1), options: { timeLimit: 0.2 } },
  aborted: { problem: scattered(2000, 1) },
  worker: {},
  again: LONG,
};

const references = new Map();

/** The step proved its problem, with a valid tour as long as the one that this process proves. */
export async function expectProved(step, outcome) {
  const { problem, options } = INPUTS[step];
  if (!references.has(problem)) references.set(problem, await solve(problem, options));
  expect(outcome.status, step).toBe("optimal");
  expectValid(problem, outcome);
  expectClose(outcome.length, references.get(problem).length);
}

export function expectStopped(step, outcome) {
  expect(outcome.status, step).toBe("feasible");
  expectValid(INPUTS[step].problem, outcome);
}

/** What must hold of the steps wherever there are workers. A worker that is sent whole asks for no more script. */
export async function expectAll(outcomes, isWhole = false) {
  const { tiny, sixty, long, threads, others, aborted, worker, again } = outcomes;
  for (const step of ["tiny", "sixty", "long", "threads", "again"]) await expectProved(step, outcomes[step]);
  for (const step of ["limited", "aborted"]) expectStopped(step, outcomes[step]);
  expect(worker).toMatchObject({ available: true, reason: null });
  expect(tiny.heard).toEqual([]);
  expect(aborted.heard).toContain("progress");
  for (const { heard } of [long, threads, again]) expect(heard).toContain("done");
  expect(Object.values(outcomes).some(({ heard }) => heard.includes("engines"))).toBe(!isWhole);
  expect(sixty.heard).not.toContain("engines");
  expect(others).toMatchObject({ certified: true, names: [NAMES, NAMES], server: "127.0.0.1:5000" });
  expect(others.drawing).toContain("<svg");
  expect(new Set(others.oneClass)).toEqual(new Set([true]));
}
