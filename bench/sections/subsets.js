import { inspect } from "hulltour";
import { withPipeline } from "../../dist/engines/subsets/rounds/pipeline.js";
import { Sweeper, sweeperBytes } from "../../dist/engines/subsets/rounds/sweeper.js";
import { disc } from "../families.js";
import { count, median, memory, peak, spread, table, time, times } from "../figures.js";
import { publishedRecurrence } from "../published.js";
import { hulltour } from "../solvers.js";

const TIMED_GAPS = 40;
const discOf = (n, k) => ({ family: "disc", n, k, seed: 1 });

function baseline(n, k, gaps) {
  const { points } = disc(n, k, 1);
  const hull = new Set(inspect({ points }).hull);
  return publishedRecurrence(
    [...hull].map((stop) => points[stop]),
    points.filter((_, stop) => !hull.has(stop)),
    gaps,
  );
}

/** One gap's layer over all 2ᵏ subsets, again and again. */
async function kernelLayerSeconds(k) {
  const seconds = [];
  const layer = { planes: 1, leg: (from, to) => 1 + ((31 * from + 17 * to + 1000) % 97) };
  const stops = [...Array(k).keys()];
  await withPipeline(1, sweeperBytes(k, 1), (pipeline) => {
    const sweeper = new Sweeper(pipeline, k, () => {});
    sweeper.values.fill(1, sweeper.left, sweeper.left + 2 ** k);
    for (let i = 0; i < 500; i++) {
      const began = performance.now();
      sweeper.apply(layer, stops, sweeper.left, sweeper.right);
      seconds.push((performance.now() - began) / 1000);
    }
  });
  return seconds.slice(250);
}

export async function subsets() {
  const small = baseline(1000, 10);
  const ours = hulltour(discOf(1000, 10), { algorithm: "subsets" }, 31);
  if (Math.abs(small.length / ours.length - 1) > 1e-9) throw new Error("the baseline and subsets disagree");
  const smallSeconds = small.layerSeconds.reduce((sum, seconds) => sum + seconds);
  const layer = baseline(1000, 16, TIMED_GAPS).layerSeconds.slice(TIMED_GAPS / 2);
  const kernel = await kernelLayerSeconds(16);
  const whole = hulltour(discOf(1000, 16), { algorithm: "subsets" }, 31).times;
  const scaled = 984 * median(layer);
  const race = (work, plain, text, seconds) => [work, text, spread(seconds), times(plain / median(seconds))];
  return table(
    ["work", "published recurrence", "hulltour", "ratio"],
    [
      race("one layer, k = 16", median(layer), spread(layer), kernel),
      race("disc 1,000, k = 10, warm", smallSeconds, time(smallSeconds), ours.times.slice(1)),
      race(
        "disc 1,000, k = 16, warm",
        scaled,
        `${time(scaled)} (${layer.length} gaps timed, scaled to 984)`,
        whole.slice(1),
      ),
      race("disc 1,000, k = 16, first call", scaled, "the same", whole.slice(0, 1)),
    ],
  );
}

export function scaling() {
  let previous;
  const growing = [1e3, 1e4, 1e5, 1e6].map((n) => {
    const run = hulltour(discOf(n, 10), {}, n < 1e6 ? 21 : 6);
    const warm = run.times.slice(1);
    const growth = previous ? times(median(warm) / previous) : "";
    previous = median(warm);
    return [count(n), 10, run.status, time(run.times[0]), spread(warm), growth, ""];
  });
  const single = [
    [1e6, 20],
    [1000, 20],
    [1000, 24],
    [1000, 26],
  ].map(([n, k]) => {
    const runs = [1, 2, 3].map(() => hulltour(discOf(n, k), { algorithm: "subsets" }));
    return [count(n), k, runs[0].status, spread(runs.map(({ seconds }) => seconds)), "", "", peak(runs)];
  });
  return table(["n", "k", "status", "first call", "warm", "growth", "peak memory"], [...growing, ...single]);
}

export function threads() {
  const rows = [
    ["subsets", 20],
    ["subsets", 22],
    ["subsets", 24],
    ["permutations", 9],
  ].map(([algorithm, k]) => {
    const [one, two] = [1, 2].map((threads) =>
      hulltour(discOf(1000, k), { algorithm, threads }, k > 20 || k < 10 ? 6 : 16),
    );
    const [alone, paired] = [one.times.slice(1), two.times.slice(1)];
    const same = one.tourHash === two.tourHash ? "yes" : "NO";
    return [
      `${algorithm}, k = ${k}`,
      spread(alone),
      spread(paired),
      times(median(alone) / median(paired)),
      same,
      memory(two.megabytes),
    ];
  });
  return table(["disc 1,000, warm", "one thread", "two threads", "ratio", "same tour", "peak memory"], rows);
}
