// Slow: each test needs a search that is long enough to share among threads.
import { solve } from "hulltour";
import { afterEach, expect, it, vi } from "vitest";
import { generator, route, scattered } from "../../bench/families.js";
import { branchAndCut } from "../../src/engines/branch-and-cut/index.ts";
import { findFirstTour } from "../../src/portfolio/engines/search.ts";
import { Leader } from "../../src/portfolio/threads/leader.ts";
import { Helper } from "../../src/run/lockstep.ts";
import { expectOptimal } from "../support/oracle.js";
import { runEngine } from "../support/run-engine.js";

async function withLeader(run, backbone, work) {
  const leader = new Leader(run, backbone);
  try {
    await work(leader);
  } finally {
    leader.close();
  }
}

afterEach(() => vi.restoreAllMocks());

function oneWay(size, seed) {
  const draw = generator(seed);
  return Array.from({ length: size }, () => Array.from({ length: size }, () => Math.floor(1000 * draw())));
}

/** Shares the tree from its root, however small it is. `dawdle` holds up the leader, and `paths` lists what was solved. */
function onThreads(paths, dawdle = () => {}) {
  return (run, backbone) => {
    return withLeader(run, backbone, async (leader) => {
      const searches = [];
      const spend = (effort) => {
        dawdle();
        // Inflated, so that helpers get their turn in a search of milliseconds.
        leader.tick(50 * effort);
        return false;
      };
      await leader.start();
      await branchAndCut(run, backbone, spend, undefined, {
        share: leader.share,
        record: (look) => searches.push(look),
      });
      paths.push(...searches.flatMap((look) => look().steps.map(({ path }) => path)));
    });
  };
}

const explorations = (post) => post.mock.calls.filter(([, job]) => job.type === "explore").length;

it.each([
  ["a backbone", (seed) => route(40, 30, seed)],
  ["a directed cycle", (seed) => ({ matrix: oneWay(35, seed) })],
  ["a count of stops", (seed) => ({ matrix: oneWay(24, seed), visit: 9 })],
  ["a budget", (seed) => ({ matrix: oneWay(20, seed), budget: 700 })],
  [
    "precedence",
    (seed) => ({
      matrix: oneWay(16, seed),
      precedence: [
        [3, 1],
        [5, 2],
        [7, 4],
      ],
    }),
  ],
])("two threads prove the same optimum as one, with %s", async (_, make) => {
  const post = vi.spyOn(Helper.prototype, "post");
  for (let seed = 1; seed <= 5; seed++) {
    const problem = make(seed);
    expectOptimal(
      problem,
      await runEngine(onThreads([]), problem, { threads: 2 }),
      await runEngine(branchAndCut, problem),
    );
  }
  expect(explorations(post)).toBeGreaterThan(0);
});

it("three threads go through the same subproblems in the same order, whichever is the slowest", async () => {
  const problem = { matrix: oneWay(30, 2), budget: 900 };
  const post = vi.spyOn(Helper.prototype, "post");
  const [quick, slow] = [[], []];
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const first = await runEngine(onThreads(quick), problem, { threads: 3 });
  const second = await runEngine(
    onThreads(slow, () => Math.random() < 0.02 && Atomics.wait(cell, 0, 0, 20)),
    problem,
    { threads: 3 },
  );
  expect(explorations(post)).toBeGreaterThan(6);
  expect([second.tour, slow]).toEqual([first.tour, quick]);
});

it.each([
  ["falls silent", true],
  ["throws", false],
])("the leader finishes the proof if a helper %s", async (_, isSilent) => {
  const problem = { matrix: oneWay(30, 2), budget: 900 };
  const { post } = Helper.prototype;
  const lost = new Set();
  vi.spyOn(Helper.prototype, "post").mockImplementation(function (now, job, onReply) {
    if (job.type !== "explore") return post.call(this, now, job, onReply);
    lost.add(this);
    if (isSilent) [this.thread.post, this.channel.waitForSignal] = [() => {}, () => {}];
    post.call(this, now, { ...job, assignment: null }, onReply);
  });
  const result = await runEngine(onThreads([]), problem, { threads: 2 });
  expectOptimal(problem, result, await runEngine(branchAndCut, problem));
  expect([...lost].map(({ isLost }) => isLost)).toEqual([true]);
});

it("a short search starts no helper", async () => {
  const post = vi.spyOn(Helper.prototype, "release");
  const problem = { matrix: oneWay(35, 1) };
  const alone = (run, backbone) => {
    return withLeader(run, backbone, ({ share }) => branchAndCut(run, backbone, undefined, undefined, { share }));
  };
  expect((await runEngine(alone, problem, { threads: 4 })).status).toBe("optimal");
  expect(post).not.toHaveBeenCalled();
});

it.each([
  ["a closed tour", {}],
  ["an open route", { open: true }],
  ["an order", { order: [4, 1, 7, 2] }],
])("a helper's Held–Karp bound reaches the leader and is true, for %s", async (_, rules) => {
  for (let seed = 1; seed <= 4; seed++) {
    const problem = { ...scattered(30, seed), ...rules };
    const best = await runEngine(branchAndCut, problem);
    let bound = 0;
    const boundOnly = (run, backbone) => {
      return withLeader(run, backbone, async (leader) => {
        await findFirstTour(Object.assign(Object.create(run), { raiseBound() {} }), backbone);
        await leader.start();
        await leader.searchLocally();
        expect([leader.boundApart(0.05), run.best.lowerBound]).toEqual([true, 0]);
        leader.tick(1);
        bound = run.best.lowerBound;
      });
    };
    await runEngine(boundOnly, problem, { threads: 2 });
    expect(bound).toBeGreaterThan(0.7 * best.length);
    expect(bound).toBeLessThanOrEqual(best.length * (1 + 1e-12));
  }
});

it("a run that one reply has finished hears no other, though it has arrived", async () => {
  const heard = [];
  const twoReplies = async (run, backbone) => {
    const helper = new Helper(run, { type: "open", instance: run.instance, backbone, seed: 1 });
    await helper.hasOpened();
    const job = { type: "bound", tour: Int32Array.from([0, 1, 2, 3, 4]), effort: 0.001 };
    run.offer(job.tour);
    helper.post(0, job, () => run.raiseBound(run.best.objective));
    helper.post(0, job, () => heard.push("second"));
    while (helper.replies.length < 2) {
      await new Promise((resolve) => setTimeout(resolve, 5));
      helper.replies.push(...helper.channel.receive());
    }
    helper.catchUp(1);
    helper.release();
  };
  expect((await runEngine(twoReplies, scattered(5, 1), { threads: 2 })).status).toBe("optimal");
  expect(heard).toEqual([]);
});

it("a large solve, with local search on a thread of its own, is proved and repeats", async () => {
  const problem = scattered(600, 3);
  const [first, second] = [await solve(problem, { threads: 2 }), await solve(problem, { threads: 2 })];
  expect(first.status).toBe("optimal");
  expect(second.tour).toEqual(first.tour);
});
