import { count, median, outcome, peak, seeds, table, time, times } from "../figures.js";
import { publicFiles } from "../problems.js";
import { CONCORDE, concorde, hulltour } from "../solvers.js";

/** Concorde's cells. A time-out counts at its limit, so the ratio is then a floor. */
async function beside(ours, spec, limit) {
  if (!CONCORDE || !limit) return ["not run", ""];
  const theirs = await concorde(spec, limit);
  const ratio = times(theirs.seconds / median(ours.map(({ seconds }) => seconds)));
  const isComparable = !theirs.failed && ours.every(({ finished }) => finished);
  return [outcome([theirs]), isComparable ? `${theirs.finished ? "" : "over "}${ratio}` : ""];
}

export async function roundedRings() {
  const cases = [
    // The family, n, k, and Concorde's seconds.
    ["rounded", 200, 10, 20],
    ["rounded", 1000, 10, 100],
    ["rounded", 1000, 20],
    ["rounded", 1000, 30],
    ["rounded", 3000, 10],
    ["rounded", 10_000, 10],
    ["uneven", 1000, 10],
    ["uneven", 3000, 20],
    ["ragged", 10_000, 15],
  ];
  const rows = [];
  for (const [family, n, k, limit] of cases) {
    const specs = seeds(5).map((seed) => ({ family, n, k, seed }));
    const runs = specs.map((spec) => hulltour(spec, { timeLimit: 10 }, 2));
    const cold = runs.map((run) => ({ ...run, seconds: run.times[0] }));
    const sameFile = limit ? seeds(5).map(() => hulltour(specs[0])) : [];
    const warm = time(median(runs.map((run) => run.times[1])));
    rows.push([family, count(n), k, outcome(cold), warm, peak(runs), ...(await beside(sameFile, specs[0], limit))]);
  }
  return table(["family", "n", "k", "first call", "warm", "memory", "Concorde, seed 1", "Concorde ÷ first call"], rows);
}

export async function tetrahedra() {
  const files = publicFiles("hard");
  const cases = [
    // n, k, and Concorde's seconds.
    [52, 19, 20],
    [76, 22, 20],
    [100, 22],
    [127, 25],
    [154, 28],
    [178, 31],
    [199, 34],
    [250, 40],
  ];
  const rows = [];
  for (const [n, k, limit] of cases) {
    const spec = files.find((file) => file.n === n) ?? { family: "tetrahedron", n, k };
    const run = hulltour(spec);
    const cells = [spec.name ?? `built, ${n} stops`, k, count(run.length), outcome([run]), peak([run])];
    rows.push([...cells, ...(await beside([run], spec, limit))]);
  }
  return table(["problem", "k", "length", "hulltour", "memory", "Concorde", "Concorde ÷ hulltour"], rows);
}
