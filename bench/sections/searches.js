// Branch and cut on problems that take seconds: on one thread, on two, and against Concorde.
import { geometricMean, memory, outcome, table, time, times } from "../figures.js";
import { plot } from "../plot.js";
import { publicFiles, roadFiles } from "../problems.js";
import { CONCORDE, concorde, hulltour } from "../solvers.js";

const NO_DATA = "Skipped: the public files are absent. HULLTOUR_DATA names their folder.";
const LONG_SECONDS = 5;

const tsplibFiles = () => publicFiles("tsplib").filter(({ n, name }) => (n > 200 && n <= 783) || name === "pr1002");

/** Sections that are run together share their runs. */
const known = new Map();
function onOneAndTwo(spec) {
  if (!known.has(spec.name)) known.set(spec.name, { spec, one: hulltour(spec), two: hulltour(spec, { threads: 2 }) });
  return known.get(spec.name);
}

async function race(specs, concordeLimit) {
  const races = [];
  for (const spec of specs) {
    // Concorde leaves fixed edges out, and so would solve another problem.
    const peer = CONCORDE && spec.name !== "linhp318" ? await concorde(spec, concordeLimit) : null;
    races.push({ ...onOneAndTwo(spec), peer });
  }
  return races;
}

const proved = (runs) => `${runs.filter(({ finished }) => finished).length} of ${runs.length}`;
const typical = (runs) => time(geometricMean(runs.map(({ seconds }) => seconds)));

/** A time-out counts at its limit. */
function summary(label, races) {
  const [one, two] = [races.map((race) => race.one), races.map((race) => race.two)];
  const raced = races.filter(({ peer }) => peer && !peer.failed);
  const ours = `${label}: one thread proves ${proved(one)} in a geometric mean of ${typical(one)}, and two prove ${proved(two)} in ${typical(two)}.`;
  if (raced.length === 0) return ours;
  const ratio = times(geometricMean(raced.map(({ one, peer }) => one.seconds / peer.seconds)));
  return `${ours} Concorde proves ${proved(raced.map(({ peer }) => peer))}; one thread takes ${ratio} its time.`;
}

const details = (races) =>
  table(
    ["file", "one thread", "two threads", "memory, one thread", "Concorde"],
    races.map(({ spec, one, two, peer }) => [
      spec.name.replace(/\..*/, ""),
      outcome([one]),
      outcome([two]),
      memory(one.megabytes),
      peer ? outcome([peer]) : "not run",
    ]),
  );

export async function tsplib(savePlot) {
  if (tsplibFiles().length === 0) return NO_DATA;
  const races = await race(tsplibFiles(), 60);
  const points = (side) => races.flatMap((race) => (race[side] ? { x: race.spec.n, ...race[side] } : []));
  savePlot(
    plot("Time to a proof on TSPLIB, first call", "stops (n)", [
      { label: "hulltour, one thread", points: points("one") },
      { label: "Concorde", points: points("peer"), peer: true },
    ]),
  );
  const upTo783 = races.filter(({ spec }) => spec.n <= 783);
  return `${summary("201 to 783 stops", upTo783)}\n\n${details(races)}`;
}

export async function roadMatrices() {
  if (roadFiles().length === 0) return NO_DATA;
  const races = await race(roadFiles(), 20);
  const large = races.filter(({ spec }) => spec.n >= 200);
  return `${summary("From 200 stops up", large)}\n\n${details(races)}`;
}

export function cores() {
  const beyond = publicFiles("tsplib").filter(({ n }) => n >= 1000 && n <= 1200 && n !== 1002);
  const scattered = [1, 2, 3].map((seed) => ({
    name: `scattered 900, seed ${seed}`,
    family: "scattered",
    n: 900,
    seed,
  }));
  const runs = [...tsplibFiles(), ...roadFiles(), ...beyond, ...scattered].map(onOneAndTwo);
  const long = runs.filter(({ one }) => one.seconds >= LONG_SECONDS);
  const ratios = long
    .filter(({ one, two }) => one.finished && two.finished)
    .map(({ one, two }) => one.seconds / two.seconds);
  const rows = long.map(({ spec, one, two }) => [
    spec.name.replace(/\..*/, ""),
    outcome([one]),
    outcome([two]),
    one.finished && two.finished ? times(one.seconds / two.seconds) : "",
  ]);
  const mean = `Two threads are ${times(geometricMean(ratios))} as fast as one, as a geometric mean over ${ratios.length} searches.`;
  return `${mean}\n\n${table(["problem", "one thread", "two threads", "ratio"], rows)}`;
}
