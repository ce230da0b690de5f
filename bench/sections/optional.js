import { existsSync, readFileSync } from "node:fs";
import { median, outcome, percent, seeds, table, time } from "../figures.js";
import { DATA } from "../problems.js";
import { hulltour } from "../solvers.js";
import { STUBBORN } from "../stubborn.js";

const LIMIT = { timeLimit: 10 };
const SMALL = `${DATA}/../inputs/small-but-unproved.json`;
const TITLES = {
  depots: "one-way costs among a few places, impossible legs, `visit`",
  grid: "grids, `visit`",
  ordered: "`penalties`, 3 to 12 stops in `order`",
  errand: "open, `budget`, 2 to 5 stops in `order`",
};

/** The searches were not tuned on these. */
const freshSeeds = (count) => seeds(count).map((seed) => 1000 + seed);

export function stubborn() {
  const row = (title, runs) => {
    const times = runs.map(({ seconds }) => seconds);
    const proved = runs.filter(({ finished }) => finished).length;
    return [title, `${proved} of ${runs.length}`, time(median(times)), time(Math.max(...times))];
  };
  const named = existsSync(SMALL) ? JSON.parse(readFileSync(SMALL, "utf8")) : [];
  const given = named.map(({ name, problem }) => [name, outcome([hulltour({ problem }, LIMIT)])]);
  const drawn = Object.keys(STUBBORN).map((family) =>
    row(
      TITLES[family],
      freshSeeds(20).map((seed) => hulltour({ family, seed }, LIMIT)),
    ),
  );
  return `${table(["problem", "time to a proof"], given)}\n\n${table(["family", "proved", "median", "slowest"], drawn)}`;
}

export function gaps() {
  const ring = { family: "disc", n: 1000, k: 15, shape: "open" };
  const cases = [
    ["scattered 10,000, penalties", { family: "scattered", n: 10_000, shape: "penalties" }],
    ["disc 1,000, k = 15, open, free ends", ring],
    ["the same, from a stop on the hull", { ...ring, home: "hull" }],
    ["from a stop inside", { ...ring, home: "inside" }],
    ["from a stop inside to one on the hull", { ...ring, home: "inside", away: "hull" }],
    ["between two stops on the hull", { ...ring, home: "hull", away: "hull" }],
  ];
  const rows = cases.map(([label, spec]) => {
    const runs = freshSeeds(3).map((seed) => hulltour({ ...spec, seed }, LIMIT));
    return [label, outcome(runs), percent(Math.max(...runs.map(({ gap }) => gap)))];
  });
  return table(["problem", "time to a proof", "greatest reported gap"], rows);
}
