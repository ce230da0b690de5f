// Run as a fresh process: solves one problem `repeats` times, and prints the last result with every time taken.
import { measure, solve } from "hulltour";
import { megabytesOf } from "./memory.js";
import { build } from "./problems.js";

const { spec, options, repeats, peer } = JSON.parse(process.argv[2]);
const problem = await build(spec);

async function salesman() {
  const { Point, solve: anneal } = (await import("salesman.js")).default;
  const began = performance.now();
  const tour = anneal(problem.points.map(([x, y]) => new Point(x, y)));
  return {
    status: "feasible",
    tour,
    length: measure(problem, tour).length,
    seconds: (performance.now() - began) / 1000,
  };
}

const times = [];
let result;
for (let i = 0; i < repeats; i++) {
  result = await (peer ? salesman() : solve(problem, options));
  times.push(result.seconds);
}
const { tour, skipped, arrivals, schedule, ...figures } = result;
const megabytes = megabytesOf("self") ?? process.resourceUsage().maxRSS / 1024;
const tourHash = tour.reduce((hash, stop) => (Math.imul(hash, 31) + stop) | 0, 0);
console.log(JSON.stringify({ ...figures, visited: tour.length, tourHash, times, megabytes }));
