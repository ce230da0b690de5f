import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { geometricMean, median, number, table, time, times } from "../figures.js";
import { publicFiles, roadFiles } from "../problems.js";

const script = fileURLToPath(new URL("../certify-once.js", import.meta.url));
const once = (spec, options) => JSON.parse(execFileSync(process.execPath, [script, JSON.stringify({ spec, options })]));
const size = (bytes) => (bytes < 1e6 ? `${number(bytes / 1e3)} kB` : `${number(bytes / 1e6)} MB`);

/** A certificate that is refused, or that proves something else, stops the run. */
function measure(spec) {
  const certified = once(spec, { certificate: true });
  const { status, objective, verdict } = certified;
  if (!verdict.valid) throw new Error(`${spec.name}: ${verdict.reason}`);
  if (verdict.lowerBound > (spec.optimum ?? objective)) throw new Error(`${spec.name}: its bound is too high`);
  const plain = once(spec, {});
  const isCertified = status === "optimal" && verdict.lowerBound >= objective * (1 - 1e-9);
  return {
    ...certified,
    name: spec.name,
    isCertified,
    isProved: isCertified || plain.status === "optimal",
    plain: plain.solving,
  };
}

function summary(label, all) {
  const runs = all.filter(({ isCertified }) => isCertified);
  const mean = (ratio) =>
    ["seconds", "cpu"].map((unit) => times(geometricMean(runs.map((run) => ratio(run, unit))))).join(", ");
  const [largest, slowest] = [(run) => run.bytes, (run) => run.checking.seconds].map((of) =>
    runs.reduce((a, b) => (of(b) > of(a) ? b : a)),
  );
  return [
    label,
    `${runs.length} of ${all.filter(({ isProved }) => isProved).length}`,
    mean((run, unit) => run.solving[unit] / run.plain[unit]),
    mean((run, unit) => run.checking[unit] / run.plain[unit]),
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
    "accepted, of those proved",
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
