import { expect, it, vi } from "vitest";
import { TreeDriver } from "../../../src/engines/branch-and-cut/sharing/driver.ts";
import { ROOT, Tree } from "../../../src/engines/branch-and-cut/tree/tree.ts";

const CLOSED = { open: [], unresolved: null, tours: [], steps: [] };

/** Shares two subproblems, of bounds 1 and 2. Each step is given the jobs' callbacks by path; after the last it stops. */
async function share(...steps) {
  const proved = [];
  const goal = { cutoff: () => 10, prove: (bound) => proved.push(bound), offer() {}, spend: () => steps.length === 0 };
  const tree = new Tree(goal, ROOT);
  const open = [1, 2].map((bound) => ({ ...ROOT, path: String(bound), bound, estimate: bound }));
  tree.advance(() => ({ ...CLOSED, open }));
  const solve = vi.fn(() => CLOSED);
  const reply = {};
  const transport = {
    solvesHere: false,
    nextEffort: () => 1,
    send: ({ subproblem }, onReply) => Object.assign(reply, { [subproblem.path]: onReply }),
    receive: () => void steps.shift()(reply),
  };
  await new TreeDriver({ goal, tree, solve }, transport).run();
  return { tree, proved, reply, solved: solve.mock.calls.map(([{ path }]) => path) };
}

const pathsOf = (tree) => tree.open.map(({ path }) => path);

it("a job that is lost stays in the bound, and is given back", async () => {
  const { tree, proved } = await share((reply) => reply[2](CLOSED));
  expect([pathsOf(tree), Math.max(...proved)]).toEqual([["1"], 1]);
});

it("a reply after the end closes nothing, even of a subproblem that has been taken again", async () => {
  const { tree, proved, reply } = await share(() => {});
  expect(tree.take().path).toBe("1");
  reply[1](CLOSED);
  expect(Math.max(...proved)).toBe(1);
});

it("a job that fails is solved here, whatever it replies later", async () => {
  const failThenReply = (reply) => [null, null, CLOSED].map(reply[1]);
  const { tree, solved } = await share(failThenReply, () => {});
  expect([solved, pathsOf(tree)]).toEqual([["1"], ["2"]]);
});

it("a job that fails just before the end is given back", async () => {
  const { tree, solved } = await share((reply) => reply[1](null));
  expect([solved, pathsOf(tree).sort()]).toEqual([[], ["1", "2"]]);
});
