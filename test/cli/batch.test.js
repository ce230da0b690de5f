import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { scattered } from "../../bench/families.js";
import { expectOptimal } from "../support/oracle.js";
import { until } from "../support/until.js";
import { COMMAND, inProject, workspace } from "./run.js";

const { cwd, file, text, run } = workspace();
const line = (id, problem = scattered(6, id), options = undefined) => JSON.stringify({ id, problem, options });
const parsed = (lines) =>
  lines
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
const batch = (name, lines, ...flags) =>
  run("batch", file(`${name}.jsonl`, lines.join("\n")), "--out", `${name}.out`, "--threads", "1", ...flags);

it("answers every line in order, counts them, and says by its exit code that one was bad", async () => {
  const { status, stdout } = await batch("mixed", [
    line(1),
    '{"id":"torn","problem":{"points":[[0,',
    "",
    `{"problem":${JSON.stringify(scattered(6, 4))},"id":12345678901234567891}`,
    line("007", {
      matrix: [
        [0, null],
        [null, 0],
      ],
    }),
    line(undefined, { points: [[0, 0]], strat: 0 }),
    JSON.stringify(scattered(3, 1)),
  ]);
  const answers = parsed(text("mixed.out"));
  expectOptimal(scattered(6, 1), answers[0].result);
  expectOptimal(scattered(6, 4), answers[2].result);
  expect(text("mixed.out")).toContain('\n{"id":12345678901234567891,"result"');
  expect(answers.toSpliced(2, 1).slice(1)).toEqual([
    { id: "torn", error: "line 2, column 38: the JSON ends too soon" },
    { id: "007", result: expect.objectContaining({ status: "infeasible", length: null }) },
    { id: 6, error: expect.stringMatching(/^line 6: unknown field "strat"/) },
    { id: 7, error: expect.stringMatching(/^line 7: it has no "problem"/) },
  ]);
  expect(stdout).toMatch(/^Answered 6 lines: 2 optimal, 1 infeasible, 3 errors\.\nThe first error is on line 2/);
  expect(status).toBe(2);
});

it.each(["SIGINT", "SIGKILL"])("keeps what was finished before %s, even behind a slow line", async (signal) => {
  const slow = line(2, scattered(2000, 1), { timeLimit: 1e6 });
  const args = ["batch", file(`${signal}.jsonl`, [line(1), slow, line(3)].join("\n")), "--out", `${signal}.out`];
  const child = spawn(process.execPath, [COMMAND, ...args, "--threads", "2"], { cwd });
  const ahead = `.${signal}.out.batch/ahead`;
  await until(() => existsSync(join(cwd, ahead)) && text(ahead).includes('"id":3') && text(`${signal}.out`));
  if (signal === "SIGINT") expect((await run(...args)).stderr).toMatch(/another batch, process \d+, is writing it/);
  child.kill(signal);
  expect((await once(child, "exit"))[0]).toBe(signal === "SIGINT" ? 130 : null);
  const [first, third] = [text(`${signal}.out`), text(ahead).match(/\{"id":3.*\n/)[0]];
  expect(parsed(first).map(({ id }) => id)).toEqual([1]);

  const { status, stdout } = await batch(signal, [line(1), line(2), line(3)]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("Kept 2 answers")]);
  expect(text(`${signal}.out`).split(/(?<=\n)/)).toEqual([first, expect.stringMatching(/^\{"id":2,"result"/), third]);
});

it("writes no more once another batch has taken over from it", async () => {
  const first = spawn(process.execPath, [COMMAND, "batch", "-", "--out", file("taken.out", "")], { cwd });
  onTestFinished(() => first.kill("SIGKILL"));
  first.stdin.write(`${line(1)}\n`);
  await until(() => text("taken.out"));
  first.kill("SIGSTOP");
  utimesSync(join(cwd, ".taken.out.batch/lock"), 0, 0);
  expect((await batch("taken", [line(1), line(2)])).status).toBe(0);
  first.kill("SIGCONT");
  first.stdin.end(line(2));
  const [[code], [message]] = await Promise.all([once(first, "close"), once(first.stderr, "data")]);
  expect([code, String(message)]).toEqual([2, expect.stringContaining("another batch has taken it over")]);
  expect(parsed(text("taken.out")).map(({ id }) => id)).toEqual([1, 2]);
});

/** The stored form of a batch of three lines, stopped with the first written and the third ahead. */
function stopped(name) {
  const fixture = inProject("test/queue/fixtures/batch-1");
  cpSync(join(fixture, "answers.jsonl"), join(cwd, `${name}.out`));
  cpSync(join(fixture, "record"), join(cwd, `.${name}.out.batch`), { recursive: true });
  return readFileSync(join(fixture, "routes.jsonl"), "utf8").trimEnd().split("\n");
}

it.each([
  ["as it was", () => {}, 2],
  ["with a torn line after it", (name) => file(name, `${text(name)}{"id":2,"res`), 2],
  ["with no end to its line", (name) => file(name, text(name).trimEnd()), 2],
  ["with its answer changed", (name) => file(name, text(name).replace('"length":', '"length":1')), 1],
])("takes up a stored batch %s", async (title, damage, kept) => {
  const lines = stopped(title);
  damage(`${title}.out`);
  expect((await batch(title, lines)).stdout).toContain(`Kept ${kept} answer`);
  const answers = parsed(text(`${title}.out`));
  expect(answers.map(({ id }) => id)).toEqual([1, 2, 3]);
  for (const [i, { result }] of answers.entries()) expectOptimal(JSON.parse(lines[i]).problem, result);
});

it("keeps no answer whose line or options have changed, and none past the input's end", async () => {
  stopped("changed");
  const lines = [line(1, scattered(5, 8)), line(2), line(3, scattered(5, 9))];
  expect((await batch("changed", lines)).stdout).not.toContain("Kept");
  expectOptimal(scattered(5, 8), parsed(text("changed.out"))[0].result);
  expect((await batch("changed", lines.slice(0, 2))).stdout).toContain("Kept 2 answers");
  expect(parsed(text("changed.out"))).toHaveLength(2);
  expect((await batch("changed", lines, "--algorithm", "permutations")).stdout).not.toContain("Kept");
  expect(parsed(text("changed.out"))[0].result.algorithm).toBe("permutations");
});

it("refuses to write over its input, or over a file that is not a batch's answers", async () => {
  const [input, other] = [file("a.jsonl", line(1)), file("b.jsonl", line(2))];
  expect(await run("batch", input, "--out", input)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is the input"),
  });
  expect(await run("batch", input, "--out", other)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("other than"),
  });
  expect([text(input), text(other)]).toEqual([line(1), line(2)]);
});

it("does not exit in silence if its threads are closed while a reply is on its way", () => {
  const program = `import { ThreadPool } from "./dist/queue/thread-pool.js";
    const pool = new ThreadPool(1);
    const run = () => pool.run({ kind: "lines", lines: [], defaults: "{}" }, new AbortController().signal);
    await run();
    run().catch(() => {});
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    await pool.close();
    console.log("went on");`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", program], { cwd: inProject("") });
  expect(String(output)).toBe("went on\n");
});

it("answers standard input as it comes", async () => {
  const child = spawn(process.execPath, [COMMAND, "batch", "-"], { cwd });
  child.stdin.write(`${line(1)}\n`);
  expectOptimal(scattered(6, 1), JSON.parse((await once(child.stdout, "data"))[0]).result);
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

it("repeats no password from a mistyped flag", async () => {
  const { status, stderr } = await run("batch", "-", "--redi=redis://ann:se/cr@t@host?password=secret");
  expect([status, stderr.split("\n")[0]]).toEqual([2, "hulltour: unknown option '--redi=redis://host'"]);
});
