import { count, geometricMean, median, memory, outcome, peak, percent, seeds, table, time, times } from "../figures.js";
import { plot } from "../plot.js";
import { publicFiles } from "../problems.js";
import { CONCORDE, concorde, hulltour, LINKERN, linkern, salesman } from "../solvers.js";

const NO_DATA = "Skipped: the TSPLIB files are absent. HULLTOUR_DATA names their folder.";
const between = (least, most) => publicFiles("tsplib").filter(({ n }) => n >= least && n <= most);
const typical = (runs) => median(runs.map(({ seconds }) => seconds));
const allProved = (runs) => runs.length > 0 && runs.every(({ finished }) => finished);
const provedOf = (runs) => `${runs.filter(allProved).length} of ${runs.length}`;

async function race(spec, repeats) {
  const [ours, theirs] = [[], []];
  for (const seed of seeds(repeats)) {
    ours.push(hulltour(spec, { seed }));
    // Concorde leaves fixed edges out, and so would solve another problem.
    if (CONCORDE && spec.name !== "linhp318") theirs.push(await concorde(spec, 60, seed));
  }
  return { spec, ours, theirs, ratio: allProved(ours) && allProved(theirs) ? typical(ours) / typical(theirs) : null };
}

function summary(label, races) {
  const ratios = races.map(({ ratio }) => ratio).filter((ratio) => ratio !== null);
  const mean = ratios.length > 0 ? `; geometric mean ${times(geometricMean(ratios))} Concorde's time` : "";
  return `- ${label}: ${provedOf(races.map(({ ours }) => ours))} proved${mean}.`;
}

export async function tsplib(savePlot) {
  if (between(0, 450).length === 0) return NO_DATA;
  const races = [];
  for (const spec of between(0, 450)) races.push(await race(spec, spec.n >= 100 && spec.n <= 200 ? 3 : 1));
  const within = (least, most) => races.filter(({ spec }) => spec.n >= least && spec.n <= most);
  const points = (side) =>
    races.flatMap((one) =>
      one[side].length > 0 ? { x: one.spec.n, seconds: typical(one[side]), finished: allProved(one[side]) } : [],
    );
  savePlot(
    plot("Time to a proof on TSPLIB, first call", "stops (n)", [
      { label: "hulltour", points: points("ours") },
      { label: "Concorde", points: points("theirs"), peer: true },
    ]),
  );
  const rows = within(100, 450).map(({ spec, ours, theirs, ratio }) => [
    spec.name,
    outcome(ours),
    peak(ours),
    theirs.length > 0 ? outcome(theirs) : "not run",
    peak(theirs),
    ratio === null ? "" : times(ratio),
  ]);
  return [
    summary("Under 100 stops", within(0, 99)),
    summary("100 to 200 stops", within(100, 200)),
    summary("201 to 450 stops", within(201, 450)),
    "",
    table(["file", "hulltour", "memory", "Concorde", "memory", "hulltour ÷ Concorde"], rows),
  ].join("\n");
}

export function others() {
  const files = [...publicFiles("atsp"), ...publicFiles("hard").filter(({ n }) => n <= 76)];
  if (files.length === 0) return NO_DATA;
  const rows = files.map((spec) => {
    const run = hulltour(spec);
    return [spec.name, outcome([run]), percent(run.length / spec.optimum - 1), percent(run.gap)];
  });
  return table(["file", "time to a proof", "above the optimum", "reported gap"], rows);
}

export async function large() {
  if (between(451, Infinity).length === 0) return NO_DATA;
  const [rows, gaps, behind] = [[], [], []];
  for (const spec of between(451, Infinity)) {
    const ours = hulltour(spec, { timeLimit: 10 });
    const theirs = LINKERN && spec.n >= 1000 ? await linkern(spec, 10) : null;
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
