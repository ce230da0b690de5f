import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Queue } from "bullmq";
import { solveBatch } from "hulltour/batch";
import { describe, expect, it } from "vitest";
import { scattered } from "../../bench/families.js";
import { inProject, manifest, workspace } from "../cli/run.js";
import { expectOptimal, expectValid } from "../support/oracle.js";
import { until } from "../support/until.js";
import { cluster, launch } from "./cluster.js";
import { freePort } from "./redis-server.js";

const { cwd, file, text } = workspace();
const problem = scattered(7, 1);
const one = file("one.jsonl", JSON.stringify({ problem }));
const endless = JSON.stringify({ problem: scattered(2000, 1), options: { timeLimit: 1e6 } });
const hard = { ...scattered(350, 1), metric: "tsplib-euc" };
file("hard.json", JSON.stringify(hard));
const keysOf = (redis, pattern) => redis.call("keys", pattern);

/** A copy of the built package, with no other package beside it. */
function installed(name) {
  const folder = join(cwd, name);
  mkdirSync(folder);
  for (const part of ["package.json", "dist/bin", "dist/cjs", "dist/parts"])
    cpSync(inProject(part), join(folder, part), { recursive: true });
  return folder;
}

it("serves the command and the library at once, and leaves no key while the worker runs on", async () => {
  const redis = await cluster(cwd);
  const worker = redis.worker();
  const command = redis.run("batch", file("bad.jsonl", `${text(one)}\n{}\n`));
  const answers = [];
  for await (const answer of solveBatch([{ id: "a", problem }], { redis: redis.url })) answers.push(answer);
  expectOptimal(problem, answers[0].result);
  expect(await command.ended).toBe(2);
  expect(command.output).toContain("Answered 2 lines: 1 optimal, 1 error.");
  await until(async () => (await keysOf(redis, "*")).length === 0);
  expect(await redis.dismiss(worker)).toEqual({ codes: [0], keys: [] });
});

it("hands back a long solve on SIGTERM, and clears up after a coordinator that is killed", async () => {
  const redis = await cluster(cwd);
  const [batch, first] = [redis.run("batch", file("endless.jsonl", endless)), redis.worker()];
  await until(async () => (await keysOf(redis, "*:lock")).length > 0);
  expect((await redis.dismiss(first)).codes).toEqual([0]);
  expect(await keysOf(redis, "*:lock")).toEqual([]);
  const second = redis.worker();
  await until(async () => (await keysOf(redis, "*:lock")).length > 0);
  batch.kill("SIGKILL");
  await second.says("Left run");
  expect([batch.stdout, await keysOf(redis, "*")]).toEqual(["", []]);
});

it("takes up a batch that Ctrl-C has stopped", async () => {
  const redis = await cluster(cwd);
  const worker = redis.worker();
  const batch = redis.run("batch", file("two.jsonl", `${text(one)}\n${endless}`), "--out", file("two.out", ""));
  await until(() => text("two.out"));
  batch.kill("SIGINT");
  expect(await batch.ended).toBe(130);
  const again = redis.run("batch", file("two.jsonl", `${text(one)}\n${text(one)}`), "--out", "two.out");
  expect([await again.ended, again.stdout]).toEqual([0, expect.stringMatching(/2 optimal.\nKept 1 answer/)]);
  expect(await redis.dismiss(worker)).toEqual({ codes: [0], keys: [] });
});

describe("a shared search with no worker", () => {
  async function expectUnproved(search) {
    expect(await search.ended).toBe(0);
    const result = JSON.parse(search.stdout);
    expectValid(hard, result);
    expect(result.status).toBe("feasible");
  }

  it("ends at its time limit, and leaves no key", async () => {
    const redis = await cluster(cwd);
    await expectUnproved(redis.run("solve", "hard.json", "--json", "--time-limit", "2"));
    expect(await keysOf(redis, "*")).toEqual([]);
  });

  // BullMQ gives up on a read after 11 seconds, and then connects by itself.
  it("ends at its time limit long after Redis has gone", { timeout: 60_000 }, async () => {
    const redis = await cluster(cwd);
    const search = redis.run("solve", "hard.json", "--json", "--time-limit", "14");
    await until(async () => (await keysOf(redis, "*:job-1")).length > 0);
    await redis.kill();
    await expectUnproved(search);
    expect(search.output).not.toContain("ioredis");
  });

  it("says so, and ends on Ctrl-C even if Redis has hung", async () => {
    const redis = await cluster(cwd);
    const search = redis.run("solve", "hard.json", "--json", "--time-limit", "inf");
    await search.says(`Waiting for a worker. To start one: hulltour worker --redis ${redis.url}`);
    redis.signal("SIGSTOP");
    search.kill("SIGINT");
    await expectUnproved(search);
  });
});

describe("a worker refuses", () => {
  it("a run of another version, and its coordinator is told", async () => {
    const other = installed("other");
    for (const name of readdirSync(join(other, "dist/cjs")).filter((name) => name.endsWith(".cjs"))) {
      const path = join(other, "dist/cjs", name);
      writeFileSync(path, readFileSync(path, "utf8").replaceAll(`${manifest.version}+`, "9.9.9+"));
    }
    const redis = await cluster(cwd);
    // It finds BullMQ in the working folder.
    const old = launch(["worker", "--redis", redis.url], { cwd: inProject("") }, join(other, manifest.bin.hulltour));
    const batch = redis.run("batch", one);
    await old.says("Refused run");
    await batch.says('Warning: A worker of version "9.9.9+');
    expect(batch.stdout).toBe("");
    redis.worker();
    expect(await batch.ended).toBe(0);
  });

  it("a job that is malformed or of another version, and goes on", async () => {
    const redis = await cluster(cwd);
    const batch = redis.run("batch", one);
    await until(async () => (await keysOf(redis, "*:job-1")).length > 0);
    const [id, version] = (await redis.call("zrange", "hulltour:runs", 0, 0))[0].split(" ");
    const queue = new Queue(id, { prefix: "hulltour", connection: { host: "127.0.0.1", port: redis.port } });
    const strays = [{ version: "0.0.1", task: {} }, 7, { version, task: { kind: "lines", lines: 1 } }];
    await queue.addBulk(strays.map((data) => ({ name: "batch", data, opts: { lifo: true } })));
    await queue.close();
    const worker = redis.worker();
    expect(await batch.ended).toBe(0);
    expect(await redis.dismiss(worker)).toEqual({ codes: [0], keys: [] });
    expect(worker.output.match(/(?<=A job failed: the job is )(malformed|of version "0.0.1")/g).sort()).toEqual([
      "malformed",
      "malformed",
      'of version "0.0.1"',
    ]);
  });
});

describe("connecting", () => {
  const PASSWORD = "s3/cr@t word";
  const withPassword = (url, password, user = "") => url.replace("//", `//${user}:${encodeURIComponent(password)}@`);
  async function refusal(url, args = ["batch", one], env = {}) {
    const run = launch([...args, "--redis", url], { cwd, env: { ...process.env, ...env } });
    expect(await run.ended).toBe(2);
    expect(run.output).not.toMatch(/s3|word"|guess/);
    return run.output;
  }

  it("works with a password over TLS, and says what is wrong without them", async () => {
    const tls = { key: join(cwd, "key.pem"), cert: join(cwd, "cert.pem") };
    const request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", [...request.split(" "), "-keyout", tls.key, "-out", tls.cert], { stdio: "ignore" });
    const { url } = await cluster(cwd, { tls, requirepass: PASSWORD });
    const trust = { NODE_EXTRA_CA_CERTS: tls.cert };
    const env = { ...process.env, ...trust };
    const worker = launch(["worker", "--redis", url], { env: { ...env, HULLTOUR_REDIS_PASSWORD: PASSWORD } });
    const batch = launch(["batch", one, "--redis", withPassword(url, PASSWORD, "default")], { cwd, env });
    expect(await batch.ended).toBe(0);
    expectOptimal(problem, JSON.parse(batch.stdout).result);
    expect(worker.output + batch.output).not.toContain("s3");

    const says = (cause) => new RegExp(`^hulltour: cannot use Redis at rediss?://127.0.0.1:\\d+: ${cause}[^\n]*\n$`);
    expect(await refusal(withPassword(url, PASSWORD))).toMatch(says("its certificate is not trusted"));
    expect(await refusal(withPassword(url, "guess"), undefined, trust)).toMatch(says("it refuses the user"));
    expect(await refusal(url, undefined, trust)).toMatch(says("it needs a password"));
    expect(await refusal(url.replace("rediss", "redis"))).toMatch(says("it does not answer; if it needs TLS"));
  });

  it("works for a user who has leave only for hulltour's keys and channels, in any database", async () => {
    const redis = await cluster(cwd);
    await redis.call("acl", "setuser", "depot", "on", `>${PASSWORD}`, "~hulltour:*", "&hulltour:*", "+@all", "-@admin");
    const url = withPassword(redis.url, PASSWORD, "depot");
    launch(["worker", "--redis", `${url}/3`]);
    expect(await launch(["batch", one, "--redis", `${url}/3`], { cwd }).ended).toBe(0);
    expect(await refusal(`${url}/99`)).toContain("no database of that number");
  });

  it("says why a Redis that has worked cannot be used, and goes on once it can", async () => {
    const redis = await cluster(cwd);
    const user = (...rules) => redis.call("acl", "setuser", "depot", ...rules);
    await user("on", `>${PASSWORD}`, "~*", "&*", "+@all");
    const url = withPassword(redis.url, PASSWORD, "depot");
    const batch = launch(["batch", one, "--redis", url], { cwd });
    await until(async () => (await keysOf(redis, "*:job-1")).length > 0);
    await redis.call("config", "set", "maxmemory", 1);
    await batch.says(`Warning: cannot use Redis at ${redis.url}: it is out of memory. Waiting for it.`);
    await user("off");
    await redis.call("client", "kill", "user", "depot");
    await batch.says("it refuses the user or the password. Waiting for it.");
    await redis.call("config", "set", "maxmemory", 0);
    await user("on");
    await batch.says("Redis is back.");
    const worker = redis.worker();
    expect(await batch.ended).toBe(0);
    await redis.kill();
    await worker.says("nothing is listening there. Waiting for it.");
    expect(batch.output + worker.output).not.toMatch(/s3|TLS|enableOfflineQueue|retries/);
  });

  it.each([["batch", one], ["solve", "hard.json"], ["worker"]])(
    "%s has one message for a Redis that is not there",
    async (...args) => {
      const url = `redis://127.0.0.1:${await freePort()}`;
      expect(await refusal(withPassword(url, PASSWORD), args)).toBe(
        `hulltour: cannot use Redis at ${url}: nothing is listening there\n`,
      );
    },
  );

  it("gives the install line without BullMQ, which a batch on this machine does not need", async () => {
    const [command, { url }] = [join(installed("bare"), manifest.bin.hulltour), await cluster(cwd)];
    const worker = launch(["worker", "--redis", url], { cwd }, command);
    expect([await worker.ended, worker.output]).toEqual([2, expect.stringContaining("npm install bullmq@6 ioredis@6")]);
    expect(await launch(["batch", one], { cwd }, command).ended).toBe(0);
  });
});
