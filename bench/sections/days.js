// A working day: hours, a break and loads. HULLTOUR_SEEDS lowers the number of seeds, for a quick look.
import { existsSync, readFileSync } from "node:fs";
import { median, memory, number, outcome, peak, percent, seeds, table, time } from "../figures.js";
import { DATA, DAYS } from "../problems.js";
import { researchProblem } from "../research-sets.js";
import { hulltour, ORTOOLS_PYTHON, orTools } from "../solvers.js";

const NO_DATA = "Skipped: the public files are absent. HULLTOUR_DATA names their folder.";
const OBJECTIVES = ["length", "duration"];
/** The best finishing times are given to two decimals. */
const PRINTED = 0.005;

function daySeeds() {
  const count = Number(process.env.HULLTOUR_SEEDS ?? 10);
  if (!Number.isInteger(count) || count < 1) throw new Error("HULLTOUR_SEEDS must be a whole number, 1 or more");
  return seeds(count);
}

const share = (runs, holds) => `${runs.filter(holds).length} of ${runs.length}`;
const proved = (runs) => share(runs, ({ finished }) => finished);
const hasRoute = ({ visited }) => visited > 0;
const gapOf = (run) => (hasRoute(run) ? run.gap : Infinity);

/** Each of these problems was laid round a route, so to call one infeasible is a false claim. */
function planted(spec, timeLimit) {
  const run = hulltour(spec, { timeLimit });
  if (run.status === "infeasible") throw new Error(`${JSON.stringify(spec)} has a route, but is called infeasible`);
  return run;
}

const overSeeds = (spec, timeLimit) => daySeeds().map((seed) => planted({ ...spec, seed }, timeLimit));

export function days() {
  if (!existsSync(DAYS)) return NO_DATA;
  const rows = [25, 40].flatMap((n) =>
    OBJECTIVES.map((minimize) => {
      const runs = overSeeds({ family: "day", n, minimize }, 20);
      return [n, minimize, proved(runs), outcome(runs), percent(Math.max(...runs.map(gapOf))), peak(runs)];
    }),
  );
  return table(["stops", "minimize", "proved", "time", "worst gap", "memory"], rows);
}

export function largeDays() {
  if (!existsSync(DAYS)) return NO_DATA;
  const rows = OBJECTIVES.map((minimize) => {
    const [short, long] = [1, 60].map((timeLimit) => overSeeds({ family: "day", n: 75, minimize }, timeLimit));
    const gaps = long.map(gapOf);
    return [
      minimize,
      share(short, hasRoute),
      share(gaps, (gap) => gap <= 0.03),
      proved(long),
      percent(median(gaps)),
      percent(Math.max(...gaps)),
      peak([...short, ...long]),
    ];
  });
  return table(
    ["minimize", "a route in 1 s", "within 3% in a minute", "proved", "median gap", "worst gap", "memory"],
    rows,
  );
}

export function dayInsertions() {
  const rows = ["narrow", "wide"].flatMap((width) =>
    OBJECTIVES.map((minimize) => {
      const runs = overSeeds({ family: "loadedVan", n: 210, k: 10, width, minimize }, 20);
      return [width, minimize, share(runs, (run) => run.finished && run.seconds <= 1), outcome(runs), peak(runs)];
    }),
  );
  return table(["windows", "minimize", "proved in 1 s", "time", "memory"], rows);
}

export function finishTimes() {
  if (!existsSync(`${DATA}/windows/finish.tsv`)) return NO_DATA;
  const lines = readFileSync(`${DATA}/windows/finish.tsv`, "utf8").trim().split("\n").slice(1);
  const rows = lines.map((line) => {
    const [name, best] = line.split("\t");
    const path = `${DATA}/windows/${name}`;
    const run = planted({ problem: { ...researchProblem(path, readFileSync(path, "utf8")), minimize: "finish" } }, 20);
    if (run.lowerBound > Number(best) + PRINTED)
      throw new Error(`${name}: the bound ${run.lowerBound} is above ${best}`);
    const proof = run.finished ? time(run.seconds) : `gap of ${percent(gapOf(run))}`;
    return [name, best, hasRoute(run) ? run.objective.toFixed(2) : "no route", proof, memory(run.megabytes)];
  });
  return table(["file", "best known", "found", "proof", "memory"], rows);
}

/** The two objectives of each day, with `Infinity` for no route. */
async function contest(spec, seconds) {
  const pairs = [];
  for (const seed of daySeeds()) {
    const run = planted({ ...spec, seed }, seconds);
    const { objective, version } = await orTools({ ...spec, seed }, seconds);
    if (objective < run.lowerBound)
      throw new Error(`${JSON.stringify(spec)}, seed ${seed}: ${objective} refutes the bound`);
    pairs.push({ ours: run.objective ?? Infinity, theirs: objective, version });
  }
  return pairs;
}

export async function againstOrTools() {
  if (!existsSync(DAYS)) return NO_DATA;
  if (!ORTOOLS_PYTHON) return "Skipped: ORTOOLS_PYTHON does not name a Python that has the ortools package.";
  const rows = [];
  let version;
  for (const n of [25, 40, 75]) {
    for (const minimize of OBJECTIVES) {
      for (const seconds of [1, 10]) {
        const pairs = await contest({ family: "day", n, minimize }, seconds);
        const count = (holds) => pairs.filter(holds).length;
        const both = pairs.filter(({ ours, theirs }) => ours + theirs < Infinity);
        [{ version }] = pairs;
        rows.push([
          n,
          minimize,
          `${number(seconds)} s`,
          count(({ ours, theirs }) => ours < theirs),
          count(({ ours, theirs }) => ours === theirs),
          count(({ ours, theirs }) => ours > theirs),
          count(({ theirs }) => theirs === Infinity),
          both.length > 0 ? percent(median(both.map(({ ours, theirs }) => theirs / ours - 1))) : "–",
        ]);
      }
    }
  }
  const header = [
    "stops",
    "minimize",
    "time",
    "ours is better",
    "equal",
    "worse",
    "OR-Tools has no route",
    "its route is above ours by",
  ];
  return `${table(header, rows)}\n\nThis is OR-Tools ${version}.`;
}
