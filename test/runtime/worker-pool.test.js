import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, expect, it } from "vitest";
import { NoWorkerError } from "../../src/runtime/thread.ts";
import { WorkerPool } from "../../src/runtime/worker-pool.ts";

const folder = mkdtempSync(join(tmpdir(), "hulltour-"));
const url = pathToFileURL(join(folder, "thread.cjs"));
writeFileSync(
  url,
  `const { parentPort, threadId } = require("node:worker_threads");
  parentPort.on("message", (task) => {
    if (task === "exit") process.exit(3);
    while (task === "spin");
    if (task !== "wait") parentPort.postMessage({ task, threadId });
  });
  parentPort.postMessage("ready");`,
);

let pool;
const open = (width, options) => {
  pool = new WorkerPool(width, { file: { url }, ...options });
};
const run = (task, more) => pool.run({ message: () => task, ...more });

afterEach(() => pool.close());
afterAll(() => rmSync(folder, { recursive: true }));

it("does many tasks on as many threads as its width", async () => {
  open(2);
  const replies = await Promise.all(Array.from({ length: 30 }, (_, i) => run(i)));
  expect(replies.map(({ task }) => task)).toEqual([...replies.keys()]);
  expect(new Set(replies.map(({ threadId }) => threadId)).size).toBe(2);
});

it("grants by rank, and lets no light task pass a heavy one", async () => {
  open(2);
  const granted = [];
  const noted = (name, more) => pool.run({ message: () => granted.push(name), ...more });
  const holder = new AbortController();
  const tasks = [
    run("wait", { signal: holder.signal }).catch(() => {}),
    noted("heavy", { weight: 2, rank: 1 }),
    noted("last", { rank: 3 }),
    noted("light", { rank: 2 }),
  ];
  await noted("urgent");
  expect(granted).toEqual(["urgent"]);
  holder.abort();
  await Promise.all(tasks);
  expect(granted).toEqual(["urgent", "heavy", "light", "last"]);
});

it("an abort withdraws a task that waits, and ends the thread of one that runs", async () => {
  open(1);
  const { threadId } = await run("first");
  const [running, waiting] = [new AbortController(), new AbortController()];
  const tasks = [run("spin", { signal: running.signal }), run("exit", { signal: waiting.signal })];
  waiting.abort("withdrawn");
  await expect(tasks[1]).rejects.toBe("withdrawn");
  running.abort("stopped");
  await expect(tasks[0]).rejects.toBe("stopped");
  expect((await run("next")).threadId).not.toBe(threadId);
});

it("with a grace, keeps a thread that replies to stop, and ends one that does not", async () => {
  const aborted = (task) => {
    const controller = new AbortController();
    const reply = run(task, { signal: controller.signal });
    controller.abort("stopped");
    return reply;
  };
  open(1, { graceSeconds: 100 });
  const { task, threadId } = await aborted("wait");
  expect([task, (await run("next")).threadId]).toEqual(["stop", threadId]);
  await pool.close();
  open(1, { graceSeconds: 0.01 });
  await expect(aborted("spin")).rejects.toBe("stopped");
});

it("goes on after a thread that dies, and a task that cannot be posted", async () => {
  open(1);
  await expect(run("exit")).rejects.toThrow("code 3");
  await expect(run(() => {})).rejects.toThrow("clone");
  expect((await run("next")).task).toBe("next");
});

it("says that there is no worker if its script is missing", async () => {
  open(1, { file: { url: new URL("missing.cjs", url) } });
  await expect(run("any")).rejects.toThrow(NoWorkerError);
});
