import { count, memory, outcome, percent, seeds, table, time } from "../figures.js";
import { hulltour } from "../solvers.js";

const HOMES = ["hull", "inside"];

export function shapes() {
  const onDiscs = [
    ["penalties", 200, 10],
    ["open", 200, 10],
    ["visit", 60, 8],
    ["budget", 60, 8],
  ].map(([shape, n, k]) => [
    `disc ${n}, k = ${k}, ${shape}`,
    ...HOMES.map((home) => outcome(seeds(3).map((seed) => hulltour({ family: "disc", n, k, seed, home, shape })))),
  ]);
  const scattered = [undefined, "open", "penalties", "visit", "budget"].map((shape) => [
    `scattered 100, ${shape ?? "closed"}`,
    outcome(seeds(5).map((seed) => hulltour({ family: "scattered", n: 100, seed, shape }))),
  ]);
  return `${table(["problem", "home on the hull", "home inside"], onDiscs)}\n\n${table(["problem", "time to a proof"], scattered)}`;
}

/** Sizes grow by half until one is not proved in the default minute. */
export function reach() {
  const rows = ["visit", "budget"].flatMap((shape) =>
    HOMES.map((home) => {
      let [proved, n] = [null, 200];
      for (; ; n = 50 * Math.round((1.5 * n) / 50)) {
        const run = hulltour({ family: "disc", n, k: 8, seed: 1, home, shape });
        if (!run.finished) return [shape, home, ...(proved ?? ["none", ""]), count(n)];
        proved = [count(n), time(run.seconds)];
      }
    }),
  );
  return table(["disc, k = 8", "home", "largest n proved", "in", "next n tried"], rows);
}

export function limits() {
  const million = { family: "scattered", n: 1e6, seed: 1 };
  const cases = [
    ["ragged 10,000, k = 15", { family: "ragged", n: 10_000, k: 15, seed: 1 }, 10],
    ["scattered 1,000,000", million, 10],
    ["scattered 1,000,000", million, 1],
    ["scattered 1,000,000", million, 0.1],
    ["disc 1,000, k = 400", { family: "disc", n: 1000, k: 400, seed: 1 }, 3],
    ["scattered 10,000, penalties", { family: "scattered", n: 10_000, seed: 1, shape: "penalties" }, 3],
  ];
  const rows = cases.map(([label, spec, timeLimit]) => {
    const run = hulltour(spec, { timeLimit });
    return [label, time(timeLimit), time(run.seconds), percent(run.gap), memory(run.megabytes)];
  });
  return table(["problem", "time limit", "time taken", "reported gap", "peak memory"], rows);
}
