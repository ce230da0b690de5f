// Slow: each test needs a search that is long enough to share.
import { describe, expect, it } from "vitest";
import { generator, route, scattered } from "../../bench/families.js";
import { branchAndCut } from "../../src/engines/branch-and-cut/index.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { makePlan } from "../../src/portfolio/plan.ts";
import { digestOf, toJson } from "../../src/queue/encoding.ts";
import { TaskFailure } from "../../src/queue/pool.ts";
import { subtreeReply, subtreeTask } from "../../src/queue/search/jobs.ts";
import { instanceText, readInstance } from "../../src/queue/search/schemas.ts";
import { shareThrough } from "../../src/queue/search/share.ts";
import { perform } from "../../src/queue/thread-pool.ts";
import { certifiedResult } from "../../src/solve/certificate/result.ts";
import { execute } from "../../src/solve/execute.ts";
import { toJob } from "../../src/solve/options.ts";
import { expectCertified } from "../support/certificates.js";
import { expectHonest, expectOptimal } from "../support/oracle.js";
import { check, problems, SHAPES } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";
import { runEngine } from "../support/run-engine.js";

const viaJson = (value) => JSON.parse(JSON.stringify(value));
const never = new AbortController().signal;

/** Workers on this thread. `deliver` stands between them and the leader. */
function workers(deliver = (task, work) => work(task), width = 3) {
  const texts = new Map();
  const withTexts = (task) => ({ ...viaJson(task), texts: task.needs.map((digest) => texts.get(digest)) });
  const work = async (task) => viaJson(await perform(withTexts(task), never));
  const relay = {
    width,
    jobs: [],
    notices: [],
    share: (text) => texts.set(digestOf(text), text),
    notice: (sentence) => relay.notices.push(sentence),
    withdraw() {},
    run(task) {
      relay.jobs.push(withTexts(task));
      return deliver(task, work);
    },
  };
  return relay;
}

/** It begins with the stops in their given order, if that is a tour, and finds all others in the tree. */
const shared = (problem, relay, spend = () => false) =>
  runEngine((run, backbone) => {
    run.offer([...Array(run.instance.size).keys()]);
    return branchAndCut(run, backbone, spend, undefined, { share: shareThrough(relay) });
  }, problem);

const draws = (count, seed, scale) => Array.from({ length: count }, generator(seed)).map((x) => Math.floor(x * scale));
const oneWay = (size, seed) => Array.from({ length: size }, (_, row) => draws(size, 100 * seed + row, 1000));

const BRANCHING = [
  ["a backbone", (seed) => route(40, 30, seed)],
  ["a directed backbone", (seed) => ({ matrix: oneWay(24, seed), order: [0, 1, 2, 3, 4, 5] })],
  ["an open route", (seed) => ({ matrix: oneWay(35, seed), open: true })],
  ["a count of stops", (seed) => ({ matrix: oneWay(20, seed), visit: 9 })],
  ["optional stops in order", (seed) => ({ matrix: oneWay(14, seed), order: [0, 1, 2, 3, 4], visit: 9 })],
  ["prizes", (seed) => ({ ...scattered(18, seed), prizes: draws(18, seed, 50), budget: 4000 })],
  ["pickups", (seed) => ({ ...scattered(13, seed), precedence: [1, 3, 5, 7, 9, 11].map((a) => [a, a + 1]) })],
  [
    "windows",
    (seed) => ({
      ...scattered(10, seed),
      speed: 1.5,
      windows: draws(10, seed + 9, 5000).map((time, stop) => (stop % 4 ? [time, time + 3000] : null)),
    }),
  ],
];

describe("a shared search", () => {
  const all = [
    ...SHAPES.map(({ shape }) => problems({ ...shape, min: 6, max: 7 })),
    ...RULED_SHAPES.map(({ shape }) => ruledProblems({ ...shape, min: 6, max: 7 })),
  ];

  it("equals exhaustive search under every rule, and sends each problem whole", async () => {
    let jobs = 0;
    for (const arbitrary of all) {
      await check(arbitrary, 1, async (problem) => {
        const instance = toInstance(problem);
        const received = readInstance(JSON.parse(instanceText(instance)));
        // With one window a stop, `timing` says all that `windows` does.
        expect(JSON.parse(toJson(received))).toEqual(JSON.parse(toJson({ ...instance, windows: null })));
        expect(() => instanceText({ ...instance, minimize: "finish" })).toThrow(/working day/);
        const relay = workers();
        expectOptimal(problem, await shared(problem, relay));
        expect(relay.notices).toEqual([]);
        jobs += relay.jobs.length;
      });
    }
    expect(jobs).toBeGreaterThan(0);
  });

  it.each(BRANCHING)("equals the search on one thread, with %s", async (_, make) => {
    let jobs = 0;
    for (let seed = 1; seed <= 40 && jobs < 4 * (Number(process.env.FUZZ) || 1); seed++) {
      const relay = workers(undefined, 1 + (seed % 5));
      const result = await shared(make(seed), relay);
      if (relay.jobs.length > 0) expectOptimal(make(seed), result, await runEngine(branchAndCut, make(seed)));
      expect(relay.notices).toEqual([]);
      jobs += relay.jobs.length;
    }
    expect(jobs).toBeGreaterThan(0);
  });
});

/** Presolve shrinks such costs, and notes on the problem how. */
const BIG_M = [
  "big-M costs",
  (seed) => ({ matrix: oneWay(35, seed).map((row) => row.map((cost) => (cost > 900 ? 1e15 : cost))) }),
];

it.each([...BRANCHING.filter(([title]) => /directed|prizes/.test(title)), BIG_M])(
  "a shared search with %s has a certificate that passes",
  async (_, make) => {
    let jobs = 0;
    for (let seed = 1; seed <= 40 && jobs < 4 * (Number(process.env.FUZZ) || 1); seed++) {
      const relay = workers(undefined, 1 + (seed % 5));
      const job = toJob(toInstance(make(seed)), { certificate: true }, Infinity);
      const report = await execute(
        job,
        makePlan(job),
        () => {},
        () => false,
        { share: shareThrough(relay) },
      );
      expect(expectCertified(make(seed), certifiedResult(job, report)).status).toBe("optimal");
      expect(relay.notices).toEqual([]);
      jobs += relay.jobs.length;
    }
    expect(jobs).toBeGreaterThan(0);
  },
);

/** A problem whose best tour is found only below the root. */
async function contested() {
  for (let seed = 1; ; seed++) {
    const problem = { matrix: oneWay(24, seed), order: [0, 1, 2, 3, 4, 5] };
    const relay = workers(undefined, 50);
    await shared(problem, relay);
    if (relay.jobs.length >= 6) return { problem, best: await runEngine(branchAndCut, problem), jobs: relay.jobs };
  }
}
const { problem, best, jobs } = await contested();

describe("no false proof comes of", () => {
  const NOTHING_OPEN = { open: [], unresolved: null, tours: [], steps: [], effort: 0 };
  const packed = (body) => JSON.stringify({ rows: [], body });
  const rewritten = (change) => async (task, work) => {
    const message = JSON.parse((await work(task)).findings);
    change(message.body, JSON.parse(task.assignment).body.subproblem);
    return subtreeReply(task, JSON.stringify(message));
  };
  const leaf = { zeros: [], ones: [], rows: [], bound: 1e9, estimate: 0, start: null };

  it.each([
    ["a job that fails", () => Promise.reject(new TaskFailure("it stalled"))],
    ["an empty reply", async () => null],
    ["the reply to another job", async () => subtreeReply(subtreeTask([], ""), packed(NOTHING_OPEN))],
    [
      "a reply that is changed on the way",
      async (task, work) => ({ ...(await work(task)), findings: packed(NOTHING_OPEN) }),
    ],
    [
      "a job that is changed on the way",
      (task, work) => work({ ...task, assignment: task.assignment.replace(/"cutoff":[^,]*/, '"cutoff":1') }),
    ],
    ["a reply with no list of what is open", rewritten((body) => delete body.open)],
    ["a bound that is no number", rewritten((body) => Object.assign(body, { open: [], unresolved: "NaN" }))],
    [
      "a basis with too many rows",
      rewritten((body) => {
        const start = { rows: [], rowStatus: [], degreeStatus: new Array(3000).fill(1), basic: [], atUpper: [] };
        for (const child of body.open) child.start = start;
      }),
    ],
    ["a subproblem from another subtree", rewritten((body) => Object.assign(body, { open: [{ ...leaf, path: "9" }] }))],
    [
      "a tour with a stop that does not exist",
      rewritten((body) => Object.assign(body, NOTHING_OPEN, { tours: [[24]] })),
    ],
  ])("%s", async (_, deliver) => {
    const relay = workers(deliver);
    expectOptimal(problem, await shared(problem, relay), best);
    expect(relay.notices).toEqual([expect.stringMatching(/^Warning: A job failed/)]);
  });

  it("a job that is lost", async () => {
    let [sent, busy, idle] = [0, 0, 0];
    const relay = workers(async (task, work) => {
      if (sent++ === 0) return new Promise(() => {});
      busy++;
      return work(task).finally(() => busy--);
    });
    const result = await shared(problem, relay, () => {
      idle = busy > 0 || sent === 0 ? 0 : idle + 1;
      return idle > 4;
    });
    expectHonest(problem, result, best);
    expect(result.lowerBound).toBeLessThanOrEqual(
      Math.ceil(JSON.parse(relay.jobs[0].assignment).body.subproblem.bound),
    );
    expect(result.status).toBe("feasible");
  });

  it("jobs that are done twice, and answered out of turn", async () => {
    const draw = generator(1);
    const deliver = async (task, work) => {
      await work(task);
      const reply = await work(task);
      return new Promise((resolve) => setTimeout(resolve, 20 * draw(), reply));
    };
    expectOptimal(problem, await shared(problem, workers(deliver, 8)), best);
  });

  it("a worker that has served the same search before, and knows a tour that this leader does not", async () => {
    for (let round = 0; round < 2; round++) expectOptimal(problem, await shared(problem, workers()), best);
  });
});

it("sends one job at a time while jobs fail", async () => {
  let [hasFailed, out, most] = [false, 0, 0];
  const relay = workers(async () => {
    most = Math.max(most, hasFailed ? ++out : 0);
    const isCounted = hasFailed;
    await new Promise((resolve) => setTimeout(resolve, 20));
    [hasFailed, out] = [true, out - Number(isCounted)];
    throw new TaskFailure("it stalled");
  }, 50);
  expectOptimal(problem, await shared(problem, relay), best);
  expect(most).toBeLessThanOrEqual(1);
});

describe("a worker refuses", () => {
  /** The first job with one of its texts changed, and sealed afresh. */
  function changed(at, change) {
    const texts = [...jobs[0].texts, jobs[0].assignment];
    const value = JSON.parse(texts[at]);
    change(value);
    texts[at] = toJson(value);
    const shared = texts.slice(0, 2);
    return {
      ...subtreeTask(
        shared.map((text) => digestOf(text)),
        texts[2],
      ),
      texts: shared,
    };
  }

  it.each([
    ["a job of no known kind", () => ({ kind: "shell" }), /malformed/],
    [
      "lines that are not text",
      () => ({ kind: "lines", defaults: "{}", lines: [{ number: 1, text: 1 }] }),
      /malformed/,
    ],
    ["a job without its problem", () => ({ ...jobs[0], texts: [] }), /texts/],
    [
      "a matrix of the wrong size",
      () => changed(0, (instance) => instance.costs.matrix.pop()),
      /costs\.matrix: a list of 575/,
    ],
    ["a negative cost", () => changed(0, (instance) => instance.costs.matrix.fill(-1)), /-1 is not a number/],
    [
      "more stops than any problem has",
      () => changed(0, (instance) => Object.assign(instance, { size: 1e9 })),
      /whole number/,
    ],
    ["a cost that is text", () => changed(0, ({ costs }) => costs.matrix.fill("1")), /"1" is not a number/],
    ["an order that repeats a stop", () => changed(0, ({ order }) => order.push(order[0])), /repeats/],
    ["half a pair of stops", () => changed(0, ({ precedence }) => precedence.push(1)), /cut short/],
    ["a closed tour with another end", () => changed(0, (instance) => Object.assign(instance, { end: 9 })), /closed/],
    ["a missing field", () => changed(0, (instance) => delete instance.budget), /"budget"/],
    ["a field that objects inherit", () => changed(0, (its) => Object.assign(its, { valueOf: 2 })), /"valueOf"/],
    ["an unknown field", () => changed(0, (instance) => Object.assign(instance, { fleet: 2 })), /"fleet"/],
    ["a stop that does not exist", () => changed(1, ({ body }) => body.setup.blueprint.free.push(24)), /free: 24/],
    [
      "a problem that gives another model here",
      () => changed(0, ({ costs }) => Object.assign(costs, { matrix: costs.matrix.map((cost) => 2 * cost) })),
      /another model/,
    ],
    ["work without end", () => changed(2, ({ body }) => Object.assign(body, { effort: Infinity })), /effort/],
    ["a row that is not sent", () => changed(2, ({ body }) => body.subproblem.rows.push(1e6)), /rows\.\d+: 1000000/],
    [
      "a row of no known kind",
      () => changed(2, ({ rows }) => rows.push('{"form":{"kind":"constructor"}}')),
      /no known kind/,
    ],
    ["a basis that is cut short", () => changed(2, ({ body }) => body.subproblem.start.rowStatus.push(0)), /basis/],
    ["a basis for more nodes", () => changed(2, ({ body }) => body.subproblem.start.degreeStatus.push(0)), /basis/],
  ])("%s", async (_, make, message) => {
    await expect(perform(make(), never)).rejects.toThrow(message);
  });
});
