import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasRedis } from "../../test/integration/redis-server.js";
import { tetrahedron } from "../families.js";
import { count, memory, number, percent, table, time, times } from "../figures.js";
import { canPin, start, throughRedis } from "../processes.js";
import { hasRounds, writeRounds } from "../rounds.js";

const LINES = 10_000;
const UNABLE = canPin && hasRedis ? null : "Not run: it needs two cores, taskset and redis-server.";

async function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "hulltour-bench-"));
  return work(folder).finally(() => rmSync(folder, { recursive: true }));
}

/** Each of these is one thread, which is saturated when the workers do so many seconds of work for each of its own. */
function limits({ jobs, bytes, seconds, workersCpu, redisCpu, leverage }) {
  return table(
    ["jobs", "a second", "work in each", "traffic for each", "worker threads that saturate the coordinator", "Redis"],
    [
      [
        count(jobs),
        number(jobs / seconds, 2),
        time(workersCpu / jobs),
        `${number(bytes / jobs / 1000, 2)} kB`,
        number(leverage, 2),
        number(workersCpu / redisCpu, 2),
      ],
    ],
  );
}

export async function batches() {
  return UNABLE ?? (hasRounds ? inFolder(measureBatches) : "Not run: ../shared is absent.");
}

async function measureBatches(folder) {
  let runs = 0;
  const batch = (lines) => ["batch", join(folder, `${lines}.jsonl`), "--out", join(folder, `${++runs}.out`)];
  for (const lines of [LINES, 10 * LINES]) writeRounds(join(folder, `${lines}.jsonl`), lines);
  const one = await start(batch(LINES), "0").ended;
  const two = await start(batch(LINES)).ended;
  const redis = await throughRedis(batch(LINES), [2]);
  const more = await start(batch(10 * LINES)).ended;
  const row = (title, lines, run, remark) => {
    const optimal = Number(/(\d+) optimal/.exec(run.stdout)[1]);
    return [title, count(lines), count(optimal), time(run.seconds), memory(run.megabytes), remark];
  };
  const rows = [
    row("one core", LINES, one, ""),
    row("two cores", LINES, two, `${times(one.seconds / two.seconds)} as fast as one`),
    row("two cores, through Redis", LINES, redis, `Redis adds ${percent(redis.seconds / two.seconds - 1)}`),
    row("two cores", 10 * LINES, more, `${times(more.seconds / two.seconds)} as long as a tenth`),
  ];
  const header = ["on", "lines", "optimal", "time", "memory of `batch`", ""];
  return `${table(header, rows)}\n\n${limits(redis)}`;
}

export async function sharedSearch() {
  return UNABLE ?? inFolder(measureSearch);
}

async function measureSearch(folder) {
  const file = join(folder, "tetrahedron.json");
  writeFileSync(file, JSON.stringify(tetrahedron(82, 22)));
  const args = ["solve", file, "--algorithm", "branch-and-cut", "--time-limit", "150", "--json"];
  const [one, two] = [await throughRedis(args, [1]), await throughRedis(args, [1, 1])];
  const rows = [one, two].map(({ stdout, seconds, workersCpu }, i) => {
    const { status, length } = JSON.parse(stdout);
    return [i + 1, `${length}, ${status}`, time(seconds), time(workersCpu), times(one.seconds / seconds)];
  });
  return `${table(["workers", "result", "time", "their processor time", "speed"], rows)}\n\n${limits(two)}`;
}
