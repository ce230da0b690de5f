import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { geometricMean, median, number, table, time, times } from "../figures.js";
import { publicFiles, roadFiles } from "../problems.js";

/** A solve that takes longer is not run again without a certificate. */
const REPEATED_SECONDS = 10;

const script = fileURLToPath(new URL("../certify-once.js", import.meta.url));
const once = (spec, options) => JSON.parse(execFileSync(process.execPath, [script, JSON.stringify({ spec, options })]));
const size = (bytes) => (bytes < 1e6 ? `${number(bytes / 1e3)} kB` : `${number(bytes / 1e6)} MB`);

/** A certificate that is refused, or that proves something else, stops the run. */
function measure(spec) {
  const certified = once(spec, { certificate: true });
  const { status, objective, verdict } = certified;
  if (!verdict.valid) throw new Error(`${spec.name}: ${verdict.reason}`);
  if (verdict.lowerBound > (spec.optimum ?? objective)) throw new Error(`${spec.name}: its bound is too high`);
  const isCertified = status === "optimal" && verdict.lowerBound >= objective * (1 - 1e-9);
  const plain = isCertified && certified.solving.cpu < REPEATED_SECONDS ? once(spec, {}).solving : null;
  return { ...certified, name: spec.name, isCertified, plain };
}

function summary(label, all) {
  const runs = all.filter(({ isCertified }) => isCertified);
  const mean = (some, over, under) =>
    ["seconds", "cpu"]
      .map((unit) => times(geometricMean(some.map((run) => run[over][unit] / run[under][unit]))))
      .join(", ");
  const most = (of) => runs.reduce((a, b) => (of(b) > of(a) ? b : a));
  const [largest, slowest] = [most(({ bytes }) => bytes), most(({ checking }) => checking.seconds)];
  return [
    label,
    `${runs.length} of ${all.length}`,
    mean(
      runs.filter(({ plain }) => plain),
      "solving",
      "plain",
    ),
    mean(runs, "checking", "solving"),
    size(median(runs.map(({ bytes }) => bytes))),
    `${size(largest.bytes)} (${largest.name})`,
    `${time(slowest.checking.seconds)} (${slowest.name})`,
  ];
}

export function certificates() {
  const backbone = (family) => [1, 2, 3].map((seed) => ({ name: `seed ${seed}`, family, n: 10_000, k: 50, seed }));
  const groups = Object.entries({
    "TSPLIB, up to 450 stops": publicFiles("tsplib").filter(({ n }) => n <= 450),
    "TSPLIB, one-way": publicFiles("atsp"),
    roads: roadFiles(),
    "disc, n = 10,000, k = 50": backbone("disc"),
    "route, n = 10,000, k = 50": backbone("route"),
  }).flatMap(([label, specs]) => (specs.length > 0 ? [[label, specs.map(measure)]] : []));
  const all = groups.flatMap(([, runs]) => runs);
  const header = [
    "problems",
    "proved and accepted",
    "solve with ÷ without (clock, CPU)",
    "check ÷ solve (clock, CPU)",
    "median size",
    "largest",
    "slowest check",
  ];
  const unproved = all.filter(({ isCertified }) => !isCertified).map(({ name }) => name);
  const rest =
    unproved.length > 0
      ? `\n\nOut of time, with a certificate accepted for the bound reached: ${unproved.join(", ")}.`
      : "";
  return (
    table(
      header,
      [...groups, ["all", all]].map(([label, runs]) => summary(label, runs)),
    ) + rest
  );
}
