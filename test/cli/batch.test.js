import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { scattered } from "../../bench/families.js";
import { deepItems } from "../queue/deep-items.js";
import { expectOptimal } from "../support/oracle.js";
import { SLOW } from "../support/tier.js";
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
    { id: "torn", error: "line 2, column 38: the JSON ends too soon", code: expect.any(String) },
    { id: "007", result: expect.objectContaining({ status: "infeasible", length: null }) },
    { id: 6, error: expect.stringMatching(/^line 6: unknown field "strat"/), code: expect.any(String) },
    { id: 7, error: expect.stringMatching(/^line 7: it has no "problem"/), code: "missing-field" },
  ]);
  expect(stdout).toMatch(/^Answered 6 lines: 2 optimal, 1 infeasible, 3 errors\.\nThe first error is on line 2/);
  expect(status).toBe(2);
});

it.each(["SIGINT", "SIGKILL"])("keeps what was finished before %s, even behind a slow line", SLOW, async (signal) => {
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
function stopped(name, folder = "batch-1") {
  const fixture = inProject(`test/queue/fixtures/${folder}`);
  cpSync(join(fixture, "answers.jsonl"), join(cwd, `${name}.out`));
  cpSync(join(fixture, "record"), join(cwd, `.${name}.out.batch`), { recursive: true });
  return readFileSync(join(fixture, "routes.jsonl"), "utf8").trimEnd().split("\n");
}

it.each([
  ["as it was", () => {}, 2],
  ["with a torn line after it", (name) => file(name, `${text(name)}{"id":2,"res`), 2],
  ["with no end to its line", (name) => file(name, text(name).trimEnd()), 2],
  ["with its answer changed", (name) => file(name, text(name).replace('"length":', '"length":1')), 1],
])("resumes a stored batch %s", SLOW, async (title, damage, kept) => {
  const lines = stopped(title);
  damage(`${title}.out`);
  expect((await batch(title, lines)).stdout).toContain(`Kept ${kept} answer`);
  const answers = parsed(text(`${title}.out`));
  expect(answers.map(({ id }) => id)).toEqual([1, 2, 3]);
  for (const [i, { result }] of answers.entries()) expectOptimal(JSON.parse(lines[i]).problem, result);
});

it("keeps no answer whose line or options have changed, and none past the input's end", SLOW, async () => {
  stopped("changed");
  const lines = [line(1, scattered(5, 8)), line(2), line(3, scattered(5, 9))];
  expect((await batch("changed", lines)).stdout).not.toContain("Kept");
  expectOptimal(scattered(5, 8), parsed(text("changed.out"))[0].result);
  expect((await batch("changed", lines.slice(0, 2))).stdout).toContain("Kept 2 answers");
  expect(parsed(text("changed.out"))).toHaveLength(2);
  expect((await batch("changed", lines, "--algorithm", "permutations")).stdout).not.toContain("Kept");
  expect(parsed(text("changed.out"))[0].result.algorithm).toBe("permutations");
});

it("resumes a stored batch whose errors have no code", async () => {
  const lines = stopped("codeless", "batch-1-errors");
  const before = text("codeless.out");
  const input = inProject("test/queue/fixtures/batch-1-errors/routes.jsonl");
  const { stdout } = await run("batch", input, "--out", "codeless.out", "--threads", "1");
  expect([lines.length, stdout, text("codeless.out")]).toEqual([4, expect.stringContaining("Kept 4 answers"), before]);
});

it("resumes a stored batch whose record is beside a link to the output", async () => {
  const lines = stopped("alias");
  symlinkSync(file("aliased.out", text("alias.out")), join(cwd, "alias.link"));
  cpSync(join(cwd, ".alias.out.batch"), join(cwd, ".alias.link.batch"), { recursive: true });
  const { stdout } = await run("batch", file("alias.jsonl", lines.join("\n")), "--out", "alias.link", "--threads", "1");
  expect(stdout).toContain("Kept 2 answers");
});

describe("finished answers", SLOW, () => {
  const LINES = [line(1), line(2), line(3), "bad"];
  const backups = (name) => readdirSync(cwd).filter((entry) => entry.startsWith(`${name}.out.`));
  let original;
  /** A copy of one finished batch. */
  async function finished(name) {
    original ??= batch("original", LINES);
    await original;
    cpSync(join(cwd, ".original.out.batch"), join(cwd, `.${name}.out.batch`), { recursive: true });
    return text(file(`${name}.out`, text("original.out")));
  }

  it.each([
    ["empty", [], /it is empty/],
    ["blank", ["", " "], /it is empty/],
    ["table", ["name,x,y", "a,1,2"], /none of its lines is like/],
    ["long table", Array(500).fill("a,1,2"), /none of its first 100 lines is like/],
    ["answers", ['{"id":1,"result":{}}'], /none of its lines is like/],
  ])("are left alone by an input that is no batch: %s", async (name, lines, cause) => {
    const before = await finished(name);
    expect(await batch(name, lines)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
    expect([text(`${name}.out`), backups(name)]).toEqual([before, []]);
  });

  it("are left alone by an empty standard input, as are those that wait for a slow line", async () => {
    const lines = stopped("piped");
    file("piped.out", "");
    const child = spawn(process.execPath, [COMMAND, "batch", "-", "--out", "piped.out"], { cwd, stdio: "ignore" });
    expect(await once(child, "exit")).toEqual([2, null]);
    expect((await batch("piped", lines)).stdout).toContain("Kept 1 answer");
  });

  it.each([
    ["truncated", LINES.slice(0, 2), 2],
    ["torn", [LINES[0], LINES[1].slice(0, 30)], 1],
    ["different", [line(7), line(8), line(9), line(10)], 0],
    ["edited", LINES.with(1, line(7)), 3],
    ["blanked", LINES.with(1, ""), 3],
    ["shifted", ["# routes", ...LINES], 0],
  ])("are backed up, and can be resumed there, if the input is %s", async (name, lines, kept) => {
    const before = await finished(name);
    const { stdout, stderr } = await batch(name, lines);
    expect(Number(stdout.match(/Kept (\d+)/)?.[1] ?? 0)).toBe(kept);
    expect(parsed(text(`${name}.out`))).toHaveLength(lines.filter(Boolean).length);
    expect(stderr).toContain(`The old file is kept as ${name}.out.old-1.`);
    expect([backups(name).length, text(`${name}.out.old-1`)]).toEqual([1, before]);
    expect((await run("batch", "original.jsonl", "--out", `${name}.out.old-1`)).stdout).toContain("Kept 4 answers");
  });

  it("are backed up if their record is gone, and no backup replaces another", async () => {
    const before = await finished("unsealed");
    rmSync(join(cwd, ".unsealed.out.batch"), { recursive: true });
    expect((await batch("unsealed", [line(7)])).stderr).toContain("Nothing shows which input");
    const between = text("unsealed.out");
    await batch("unsealed", [line(7)], "--seed", "2");
    expect(backups("unsealed").map(text)).toEqual([before, between]);
  });

  it("are backed up if they were still waiting for a slow line", async () => {
    const lines = stopped("waiting");
    await batch("waiting", lines.slice(0, 2));
    expect(parsed(text("waiting.out.old-1")).map(({ id }) => id)).toEqual([1, 3]);
  });

  it("need no backup when a bad line is mended, or lines are added", async () => {
    const lines = [line(1), "bad", line(3)];
    await batch("mended", lines);
    const { status, stdout } = await batch("mended", [...lines.with(1, line(2)), line(4)]);
    expect([status, stdout, backups("mended")]).toEqual([0, expect.stringContaining("Kept 2 answers"), []]);
  });
});

it("refuses a second batch that reaches the output by any link", SLOW, async () => {
  const at = (name) => join(cwd, name);
  mkdirSync(at("real"));
  symlinkSync("real/shared.out", at("dangling.out"));
  const first = spawn(process.execPath, [COMMAND, "batch", "-", "--out", "dangling.out", "--threads", "1"], { cwd });
  onTestFinished(() => first.kill("SIGKILL"));
  first.stdin.write(`${line(1)}\n`);
  await until(() => existsSync(at("real/shared.out")) && text("real/shared.out"));
  symlinkSync("dangling.out", at("chain.out"));
  symlinkSync("real", at("folder"));
  const refuses = async (name) => {
    const { status, stderr } = await run("batch", file("second.jsonl", line(2)), "--out", name, "--threads", "1");
    expect([status, stderr], name).toEqual([2, expect.stringContaining(`another batch, process ${first.pid}`)]);
  };
  for (const name of ["real/shared.out", "chain.out", "folder/shared.out"]) await refuses(name);
  linkSync(at("real/shared.out"), at("hard.out"));
  await refuses("hard.out");
  first.stdin.end(line(3));
  expect(await once(first, "exit")).toEqual([0, null]);
  expect(parsed(text("hard.out")).map(({ id }) => id)).toEqual([1, 3]);
});

it("answers a line that is nested too deeply with an error, wherever that is", async () => {
  const lines = deepItems();
  await batch("deep", lines);
  const answers = parsed(text("deep.out"));
  expect(answers).toHaveLength(lines.length);
  expect(answers[0].error).toBe("line 1: it has more than 64 levels of nesting, which is the limit");
  expect(answers.filter(({ code }) => code === "job-failed")).toEqual([]);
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
