// A problem is named by plain data, so that a fresh process can build it:
// { family, n, k, seed } or { file }, and optionally { home, away, shape }; or { file, stops, seed } for part of a
// matrix; or { problem } itself. The families "day" and "loadedVan" also take `minimize`, and the latter a `width`.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { disc, generator, ragged, rounded, route, scattered, tetrahedron, uneven } from "./families.js";
import { STUBBORN } from "./stubborn.js";
import { loadedVan } from "./vans.js";

export const DATA = process.env.HULLTOUR_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));
/** The generator of working days lies beside the data, which it reads. */
export const DAYS = `${DATA}/../days.mjs`;

const FAMILIES = { disc, ragged, rounded, route, tetrahedron, uneven };

/** Optima that differ from those listed with the data. docs/reference/benchmarks.md says why. */
const CORRECTED = { linhp318: 45214, d657: 48913, "ortec-239.json": 46212 };

function rowsOf(folder) {
  if (!existsSync(`${DATA}/${folder}/optima.tsv`)) return [];
  const rows = readFileSync(`${DATA}/${folder}/optima.tsv`, "utf8").trim().split("\n").slice(1);
  return rows.map((row) => row.split("\t"));
}

/** The files of one folder of the public data, with their published optima; none if the data is absent. */
export function publicFiles(folder) {
  return rowsOf(folder).map(([name, n, , , optimum]) => {
    const file = `${DATA}/${folder}/${name}.${folder === "atsp" ? "atsp" : "tsp"}`;
    return { name, n: Number(n), optimum: CORRECTED[name] ?? Number(optimum), file };
  });
}

export function roadFiles() {
  return rowsOf("roads").map(([name, n, best]) => ({
    name,
    n: Number(n),
    optimum: CORRECTED[name] ?? Number(best),
    file: `${DATA}/roads/${name}`,
  }));
}

async function read(file, stops, seed) {
  const { readProblem } = await import("hulltour/formats");
  const { problem } = await readProblem(readFileSync(file), { name: file });
  if (!stops) return problem;
  const draw = generator(seed);
  const left = [...problem.matrix.keys()];
  const kept = Array.from({ length: stops }, () => left.splice(Math.floor(draw() * left.length), 1)[0]);
  return { matrix: kept.map((from) => kept.map((to) => problem.matrix[from][to])) };
}

export async function build({ problem: given, file, stops, family, n, k, seed, home, away, shape, minimize, width }) {
  if (given) return given;
  if (family === "day") return { ...(await import(pathToFileURL(DAYS))).day(n, seed, { full: true }), minimize };
  if (family === "loadedVan") return { ...loadedVan(n, k, seed, width), minimize };
  if (family in STUBBORN) return STUBBORN[family](seed);
  if (file) return read(file, stops, seed);
  const problem = family === "scattered" ? scattered(n, seed) : FAMILIES[family](n, k, seed);
  const lies =
    (where) =>
    ([x, y]) =>
      Math.hypot(x, y) > 999 === (where === "hull");
  if (home) problem.start = problem.points.findIndex(lies(home));
  if (away) problem.end = problem.points.findLastIndex(lies(away));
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

/** A planar problem for a solver that takes only whole distances: four decimals of each are kept, or its own rounding. */
export function toTsplib({ points, metric }) {
  const scale = metric === "tsplib-euc" ? 1 : 1e4;
  const header = `NAME: bench\nTYPE: TSP\nDIMENSION: ${points.length}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n`;
  return `${header}${points.map(([x, y], i) => `${i + 1} ${scale * x} ${scale * y}\n`).join("")}EOF\n`;
}

/**
 * A one-way matrix of whole costs for a solver that takes only symmetric ones. Each stop becomes an entry and an exit,
 * and a toll on every other leg keeps the two together. Its tours are longer by `offset`.
 */
export function toDoubled({ matrix }) {
  const toll = 2 * Math.max(...matrix.map((row) => Math.max(...row)));
  const cost = (a, b) => {
    if (a >> 1 === b >> 1) return 0;
    if (a % 2 === b % 2) return 4 * toll;
    return toll + (a % 2 === 1 ? matrix[a >> 1][b >> 1] : matrix[b >> 1][a >> 1]);
  };
  const nodes = [...Array(2 * matrix.length).keys()];
  const format = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION";
  const rows = nodes.map((a) => nodes.map((b) => cost(a, b)).join(" "));
  const text = `NAME: bench\nTYPE: TSP\nDIMENSION: ${nodes.length}\n${format}\n${rows.join("\n")}\nEOF\n`;
  return { text, offset: matrix.length * toll };
}
