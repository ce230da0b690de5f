import { solve } from "hulltour";
import { verify } from "hulltour/verify";
import { describe, expect, it } from "vitest";
import { scattered } from "../../bench/families.js";
import { workspace } from "../cli/run.js";
import { expectOptimal } from "../support/oracle.js";
import { cluster, FAULTS } from "./cluster.js";

const { cwd, file, text } = workspace();
const PERSISTENT = { appendonly: "yes", appendfsync: "always" };

const problems = Array.from({ length: 600 }, (_, seed) => scattered(seed % 50 === 0 ? 60 : 6, seed));
const routes = file("routes.jsonl", problems.map((problem, id) => JSON.stringify({ id, problem })).join("\n"));
const hard = { ...scattered(350, 1), metric: "tsplib-euc" };
file("hard.json", JSON.stringify(hard));
const alone = await solve(hard, { timeLimit: Infinity });

describe.each(Object.keys(FAULTS))("when %s", (fault) => {
  async function endure(...args) {
    const redis = await cluster(cwd, PERSISTENT);
    const coordinator = redis.run(...args);
    const workers = await FAULTS[fault](redis, redis.worker());
    expect(await coordinator.ended, coordinator.output).toBe(0);
    expect(await redis.dismiss(...workers)).toEqual({ codes: workers.map(() => 0), keys: [] });
    return coordinator;
  }

  it("a batch answers every line exactly once", async () => {
    await endure("batch", routes, "--out", `${fault}.jsonl`);
    const answers = text(`${fault}.jsonl`)
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(answers.map(({ id }) => id)).toEqual([...problems.keys()]);
    for (const [i, problem] of problems.entries())
      expectOptimal(problem, answers[i].result, problem.points.length > 6 ? await solve(problem) : undefined);
  });

  it("a shared search ends at the same optimum, with a certificate that passes", async () => {
    const { stdout } = await endure(
      "solve",
      "hard.json",
      "--json",
      "--time-limit",
      "inf",
      "--certificate",
      `${fault}.json`,
    );
    expectOptimal(hard, JSON.parse(stdout), alone);
    expect(verify(hard, JSON.parse(text(`${fault}.json`)))).toMatchObject({ valid: true, lowerBound: alone.length });
  });
});
