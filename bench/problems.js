// A problem is named by plain data, so that a fresh process can build it:
// { family, n, k, seed } or { file }, and optionally { home, shape }.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readProblem } from "../dist/formats/index.js";
import { disc, generator, ragged, route, scattered } from "./families.js";

const DATA = process.env.HULLTOUR_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));

/** The files of one folder of the public data, with their published optima; none if the data is absent. */
export function publicFiles(folder) {
  if (!existsSync(`${DATA}/${folder}/optima.tsv`)) return [];
  const rows = readFileSync(`${DATA}/${folder}/optima.tsv`, "utf8").trim().split("\n").slice(1);
  return rows.map((row) => {
    const [name, n, , , optimum] = row.split("\t");
    const file = `${DATA}/${folder}/${name}.${folder === "atsp" ? "atsp" : "tsp"}`;
    // The published figure for linhp318 leaves out its fixed edge.
    return { name, n: Number(n), optimum: name === "linhp318" ? 45214 : Number(optimum), file };
  });
}

export async function build({ file, family, n, k, seed, home, shape }) {
  if (file) return (await readProblem(readFileSync(file), { name: file })).problem;
  const problem = family === "scattered" ? scattered(n, seed) : { disc, ragged, route }[family](n, k, seed);
  if (home) problem.start = problem.points.findIndex(([x, y]) => Math.hypot(x, y) > 999 === (home === "hull"));
  const draw = generator(seed + 1);
  // Penalties are sized so that a good share of the stops is skipped, and a budget reaches about half of them.
  const typicalLeg = family === "scattered" ? 1500 / Math.sqrt(n) : 10_000 / n;
  const fields = {
    open: () => ({ open: true }),
    penalties: () => ({ penalties: problem.points.map(() => 3 * typicalLeg * draw()) }),
    visit: () => ({ visit: Math.round(n / 2) }),
    budget: () => ({ budget: (n * typicalLeg) / 2 }),
  };
  return { ...problem, ...fields[shape]?.() };
}

/** A planar problem for a solver that takes only whole distances: four decimals of each are kept. */
export function toTsplib({ points }) {
  const header = `NAME: bench\nTYPE: TSP\nDIMENSION: ${points.length}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n`;
  return `${header}${points.map(([x, y], i) => `${i + 1} ${1e4 * x} ${1e4 * y}\n`).join("")}EOF\n`;
}
