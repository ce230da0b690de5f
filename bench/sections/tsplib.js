import { count, median, memory, outcome, peak, percent, seeds, table, time } from "../figures.js";
import { publicFiles } from "../problems.js";
import { hulltour, LINKERN, linkern, salesman } from "../solvers.js";

const NO_DATA = "Skipped: the TSPLIB files are absent. HULLTOUR_DATA names their folder.";
const between = (least, most) => publicFiles("tsplib").filter(({ n }) => n >= least && n <= most);
const typical = (runs) => median(runs.map(({ seconds }) => seconds));

export function others() {
  const files = publicFiles("atsp");
  if (files.length === 0) return NO_DATA;
  const rows = files.map((spec) => {
    const run = hulltour(spec);
    return [spec.name, outcome([run])];
  });
  return table(["file", "time to a proof"], rows);
}

export async function large() {
  if (between(1000, Infinity).length === 0) return NO_DATA;
  const [rows, gaps, behind] = [[], [], []];
  for (const spec of between(1000, Infinity)) {
    const ours = hulltour(spec, { timeLimit: 10 });
    const theirs = LINKERN ? await linkern(spec, 10) : null;
    const above = ({ length }) => percent(length / spec.optimum - 1);
    gaps.push(ours.gap);
    if (theirs) behind.push(ours.length / theirs.length - 1);
    const peer = theirs ? [above(theirs), memory(theirs.megabytes)] : ["", ""];
    rows.push([
      spec.name,
      time(ours.seconds),
      above(ours),
      ours.finished ? "proved" : percent(ours.gap),
      memory(ours.megabytes),
      ...peer,
    ]);
  }
  const worst = behind.length > 0 ? ` The tour is at worst ${percent(Math.max(...behind))} longer than linkern's.` : "";
  const header = [
    "file",
    "time",
    "above the optimum",
    "reported gap",
    "memory",
    "linkern, above the optimum",
    "memory",
  ];
  return `The median reported gap is ${percent(median(gaps))}.${worst}\n\n${table(header, rows)}`;
}

export function heuristic() {
  const specs = [
    { family: "scattered", n: 50, seed: 1 },
    { family: "scattered", n: 200, seed: 1 },
    { family: "disc", n: 1000, k: 10, seed: 1 },
  ];
  const rows = specs.map((spec) => {
    const [ours, theirs] = [seeds(3).map(() => hulltour(spec)), seeds(3).map(() => salesman(spec))];
    const excess = median(theirs.map(({ length }) => length)) / ours[0].length - 1;
    return [`${spec.family} ${count(spec.n)}`, outcome(ours), time(typical(theirs)), percent(excess), peak(theirs)];
  });
  return table(["problem", "hulltour, proved", "salesman.js", "its tour above the optimum", "its memory"], rows);
}
