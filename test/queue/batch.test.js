import { describe, expect, it } from "vitest";
import { generator, scattered } from "../../bench/families.js";
import { answerInOrder } from "../../src/queue/batch/in-order.ts";
import { errorText, readLines } from "../../src/queue/batch/lines.ts";
import { solveBatch } from "../../src/queue/index.ts";
import { TaskFailure } from "../../src/queue/pool.ts";
import { readAddress, reasonOf } from "../../src/queue/redis/address.ts";
import { expectOptimal } from "../support/oracle.js";
import { deepItems } from "./deep-items.js";

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

describe("readLines", () => {
  const TEXT = '{"id":"Łódź"}\n\n  \n{"id":"東京"}\n{"id":3}';
  const utf16 = Buffer.from(`\ufeff${TEXT}\n`, "utf16le");

  it.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["a byte-order mark and CRLF", Buffer.from(`\ufeff${TEXT}\n`.replaceAll("\n", "\r\n"))],
    ["CR alone", Buffer.from(TEXT.replaceAll("\n", "\r"))],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
  ])("reads %s, wherever its blocks end", async (_, bytes) => {
    for (const size of [1, 2, 7, 1000]) {
      const blocks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      expect(await all(readLines(blocks))).toEqual([
        { number: 1, text: '{"id":"Łódź"}' },
        { number: 4, text: '{"id":"東京"}' },
        { number: 5, text: '{"id":3}' },
      ]);
    }
  });

  it("answers a line that is not UTF-8, or too long, with an error", async () => {
    const bytes = Buffer.from(`{"id":"a","name":"K\xf6ln"}\n{"id":"b","x":"${"x".repeat(99)}"}\n{}\n`, "latin1");
    const [legacy, long, last] = await all(readLines([bytes.subarray(0, 50), bytes.subarray(50)], 60));
    expect(JSON.parse(legacy.known)).toEqual({
      id: "a",
      error: expect.stringMatching(/^line 1: it is not UTF-8/),
      code: "unreadable-file",
    });
    expect(JSON.parse(long.known)).toEqual({
      id: "b",
      error: expect.stringMatching(/^line 2: it has more than 60/),
      code: "too-large",
    });
    expect(last).toEqual({ number: 3, text: "{}" });
  });

  it("answers a line of control characters, but not the Ctrl-Z that ends a DOS file", async () => {
    const lines = await all(
      readLines([Buffer.from('{"id":"a first line of some length"}\n\0\0\0\n\0 \n\x1e\n\x1a\n\ufeff\n\0{}\n\x1a')]),
    );
    expect(lines.map(({ number, known }) => [number, known && JSON.parse(known).code])).toEqual([
      [1, undefined],
      ...[2, 3, 4, 5].map((number) => [number, "unreadable-file"]),
      [7, undefined],
    ]);
  });
});

describe("answerInOrder", () => {
  const echo = (lines) => ({
    answers: lines.map(({ number, text }) => errorText(number, { code: "invalid-input", message: text })),
    seconds: 1e-4,
  });
  const numbered = (count, text = "") => Array.from({ length: count }, (_, i) => ({ number: i + 1, text }));
  const turns = async (count) => {
    for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
  };

  it("answers each line once and in order, however chunks are delayed, cut short, failed or garbled", async () => {
    const draw = generator(1);
    const run = async ({ lines }) => {
      await turns(10 * draw());
      if (lines.some(({ number }) => number === 77)) throw new TaskFailure("out of memory");
      if (lines.some(({ number }) => number === 500)) return { answers: ['{"id":1,"result":{}}'], seconds: 0 };
      return echo(draw() < 0.3 ? lines.slice(0, lines.length * draw()) : lines);
    };
    const answers = (
      await all(answerInOrder(numbered(2000, "echo"), { pool: { width: 4, run }, defaults: "{}" }))
    ).flat();
    const faults = { 77: "out of memory", 500: "the worker's reply is malformed" };
    expect(answers.map(({ text }) => JSON.parse(text).error)).toEqual(
      numbered(2000).map(
        ({ number }) => `line ${number}: ${faults[number] ? `it could not be solved: ${faults[number]}` : "echo"}`,
      ),
    );
  });

  it("stops reading an endless input while its first line holds the others up", async () => {
    const text = "x".repeat(200_000);
    let [read, release] = [0];
    function* endless() {
      for (;;) yield { number: ++read, text };
    }
    const run = async ({ lines }) => {
      if (lines[0].number === 1) await new Promise((resolve) => (release = resolve));
      return echo(lines);
    };
    const answers = answerInOrder(endless(), { pool: { width: 2, run }, defaults: "{}" });
    const first = answers.next();
    await turns(2000);
    expect(read).toBeGreaterThan(100);
    expect(read).toBeLessThan(200);
    release();
    expect((await first).value[0].number).toBe(1);
    await answers.return();
  });
});

describe("solveBatch", () => {
  it("gives what exhaustive search does, in order, with an error for each bad item", async () => {
    const problems = Array.from({ length: 30 }, (_, seed) => ({ ...scattered(7, seed), open: seed % 2 === 0 }));
    problems.push({
      matrix: [
        [0, null],
        [null, 0],
      ],
    });
    const key = { depot: 7n };
    async function* items() {
      yield* problems.map((problem) => ({ problem, options: { timeLimit: Infinity } }));
      yield { id: key, problem: { points: Float64Array.of(0, 0, 3, 4) }, options: { algorithm: "permutations" } };
      yield {
        id: "nan",
        problem: {
          matrix: [
            [0, NaN],
            [1, 0],
          ],
        },
      };
      yield null;
    }
    const answers = await all(solveBatch(items(), { threads: 2, options: { algorithm: "subsets" } }));
    expect(answers.slice(0, 31).map(({ id }) => id)).toEqual(problems.map((_, i) => i + 1));
    for (const [i, problem] of problems.entries()) expectOptimal(problem, answers[i].result);
    expect(answers[0].result.algorithm).toBe("subsets");
    expect(answers.slice(30)).toMatchObject([
      { result: { length: Infinity, lowerBound: Infinity } },
      { id: key, result: { length: 10, algorithm: "permutations" } },
      { id: "nan", error: expect.stringMatching(/^item 33: matrix\[0\]\[1\].*NaN/) },
      { id: 34, error: expect.stringMatching(/^item 34: it must be an object/), code: "invalid-value" },
    ]);
  });

  it("gives an error for an item that is nested too deeply, wherever that is", async () => {
    const items = deepItems().map((text) => JSON.parse(text));
    const answers = await all(solveBatch(items.slice(1), { threads: 1 }));
    expect(answers).toHaveLength(items.length - 1);
    for (const { code } of answers) expect(code).not.toBe("job-failed");
  });

  it("answers before the input ends, and before it tells of the input's failure", async () => {
    let proceed;
    async function* items() {
      yield { problem: scattered(5, 1) };
      await new Promise((resolve) => (proceed = resolve));
      yield { problem: scattered(5, 2) };
      throw new Error("the database is gone");
    }
    const answers = solveBatch(items(), { threads: 1 });
    expect((await answers.next()).value.id).toBe(1);
    proceed();
    expect((await answers.next()).value.id).toBe(2);
    await expect(answers.next()).rejects.toThrow("the database is gone");
  });

  it("gives no answer for a solve that an abort cuts short", async () => {
    const controller = new AbortController();
    const items = [{ problem: scattered(5, 1) }, { problem: scattered(2000, 1), options: { timeLimit: Infinity } }];
    const answers = solveBatch(items, { threads: 1, signal: controller.signal });
    expect((await answers.next()).value.id).toBe(1);
    controller.abort(new Error("enough"));
    await expect(answers.next()).rejects.toThrow("enough");
  });

  it.each([
    [[], { threads: 0 }, /threads must be/],
    [[], { options: { gap: -1 } }, /gap must be/],
    [[], { timeLimit: 1 }, /unknown field "timeLimit"/],
    [{}, {}, /must be a list or an iterable/],
  ])("refuses %j with %j", (items, options, message) =>
    expect(solveBatch(items, options).next()).rejects.toThrow(message),
  );
});

describe("a Redis URL", () => {
  it("gives its parts, and is shown without its password", () => {
    expect(readAddress("rediss://ann:p%2Fw@queue.example:6380/2", "other")).toEqual({
      options: {
        host: "queue.example",
        port: 6380,
        db: 2,
        username: "ann",
        password: "p/w",
        tls: { servername: "queue.example" },
      },
      shown: "rediss://queue.example:6380/2",
    });
    expect(readAddress("redis://[::1]", "secret").options).toEqual({
      host: "::1",
      port: 6379,
      db: 0,
      password: "secret",
    });
  });

  it.each([
    "",
    ":secret@host",
    "redis://",
    "redis://:secret#x@host",
    "redis://a:1/secret@host",
    "redis://:secret%@host",
    "redis://host?password=secret",
    "http://:secret@host",
  ])("%j is refused, and not repeated", (url) =>
    expect(() => readAddress(url)).toThrow(/^redis must be a URL(?!.*secret)/),
  );

  it("has its password taken out of what Redis says", () => {
    expect(reasonOf(new Error("ERR no such command: secret"), readAddress("redis://:secret@host"))).toBe(
      "ERR no such command: …",
    );
  });
});
