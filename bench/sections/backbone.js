import { count, median, outcome, peak, percent, seeds, table, time, times } from "../figures.js";
import { plot } from "../plot.js";
import { CONCORDE, concorde, hulltour } from "../solvers.js";

/** Concorde gets a minute on the headline problem. Elsewhere ten seconds settle who is faster. */
const concordeLimit = (n, k) => (n === 1000 && k === 10 ? 60 : 10);

export async function discs(savePlot) {
  const [sizes, inners] = [
    [200, 1000, 10_000, 100_000],
    [10, 20, 50, 100],
  ];
  const cells = [];
  for (const n of sizes) {
    for (const k of inners) {
      const specs = seeds(n < 1000 ? 7 : 3).map((seed) => ({ family: "disc", n, k, seed }));
      const runs = specs.map((spec) => hulltour(spec, {}, 3));
      const [ours, warm] = [0, 2].map((call) => runs.map((run) => ({ ...run, seconds: run.times[call] })));
      const theirs = [];
      for (const spec of CONCORDE ? specs : []) {
        if (n < 1000 || theirs[0]?.finished !== false) theirs.push(await concorde(spec, concordeLimit(n, k)));
      }
      cells.push({ n, k, ours, warm, theirs });
    }
  }
  const typical = (runs) => median(runs.map(({ seconds }) => seconds));
  const point = (n, runs) => ({
    x: n,
    seconds: typical(runs),
    finished: 2 * runs.filter(({ finished }) => finished).length > runs.length,
  });
  savePlot(
    plot("Time to a proof on disc, first call", "stops (n)", [
      ...inners.map((k) => ({
        label: `hulltour, k = ${k}`,
        line: true,
        points: cells.filter((cell) => cell.k === k).map(({ n, ours }) => point(n, ours)),
      })),
      {
        label: "Concorde, each k",
        peer: true,
        points: cells.filter(({ theirs }) => theirs[0]?.failed === false).map(({ n, theirs }) => point(n, theirs)),
      },
    ]),
  );
  const rows = cells.map(({ n, k, ours, warm, theirs }) => {
    const own = [count(n), k, outcome(ours), time(typical(warm)), peak(ours)];
    if (theirs.length === 0) return [...own, "not run", "", ""];
    // A time-out counts at its limit, so the ratio is then a floor unless the median run finished.
    const finished = theirs.filter((run) => run.finished).length;
    const ratio = (runs) => `${2 * finished > theirs.length ? "" : "over "}${times(typical(theirs) / typical(runs))}`;
    return [...own, outcome(theirs), peak(theirs), theirs[0].failed ? "" : `${ratio(ours)}; ${ratio(warm)}`];
  });
  return table(["n", "k", "first call", "warm", "memory", "Concorde", "memory", "Concorde ÷ first call; ÷ warm"], rows);
}

export function seeded() {
  const cases = ["disc", "route"].flatMap((family) =>
    [50, 100].flatMap((k) => [1000, 100_000].map((n) => ({ family, n, k }))),
  );
  const rows = [...cases, { family: "disc", n: 1000, k: 200 }].map(({ family, n, k }) => {
    const runs = seeds(10).map((seed) => hulltour({ family, n, k, seed }));
    const seconds = runs.map((run) => (run.finished ? run.seconds : Infinity));
    const shown = (value) =>
      value < Infinity ? time(value) : `time-out, gap ${percent(Math.max(...runs.map(({ gap }) => gap)))}`;
    const proved = runs.filter(({ finished }) => finished).length;
    return [family, count(n), k, `${proved} of 10`, shown(median(seconds)), shown(Math.max(...seconds)), peak(runs)];
  });
  return table(["family", "n", "k", "proved in 60 s", "median", "worst", "peak memory"], rows);
}
