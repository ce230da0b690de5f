// Run as a fresh process: solves one problem by branch and cut, and checks its certificate if one is asked for.
import { solve } from "hulltour";
import { build } from "./problems.js";

const { spec, options } = JSON.parse(process.argv[2]);
const problem = await build(spec);

async function timed(work) {
  const [began, before] = [performance.now(), process.cpuUsage()];
  const value = await work();
  const { user, system } = process.cpuUsage(before);
  return [value, { seconds: (performance.now() - began) / 1000, cpu: (user + system) / 1e6 }];
}

const [result, solving] = await timed(() => solve(problem, { algorithm: "branch-and-cut", ...options }));
const text = JSON.stringify(result.certificate);
const [verdict, checking] = text
  ? await timed(async () => (await import("hulltour/verify")).verify(problem, JSON.parse(text)))
  : [];
console.log(
  JSON.stringify({
    status: result.status,
    objective: result.objective,
    solving,
    checking,
    verdict,
    bytes: text?.length,
  }),
);
