// Slow: it runs the command for each flag.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { solve } from "../../dist/index.js";
import { SLOW } from "../support/tier.js";
import { COMMAND, inProject, manifest } from "./run.js";

const CITIES = inProject("examples/cities.csv");
const cwd = mkdtempSync(join(tmpdir(), "hulltour-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const run = (args, input) => spawnSync(process.execPath, [COMMAND, ...args], { cwd, input, encoding: "utf8" });
const resultOf = (args, input) => JSON.parse(run(["solve", "-", "--json", ...args], input).stdout);
const file = (name, content) => {
  writeFileSync(join(cwd, name), content);
  return name;
};

const POINTS = [
  [0, 0],
  [4, 0],
  [2, 1],
  [4, 3],
  [0, 3],
  [9, 9],
];
const PROBLEM = JSON.stringify({ points: POINTS });
const NAMED = "id,name,x,y\n1,Depot,0,0\n2,Café,4,3\n3,Mill,4,0\n4,Mill,0,3\n";
const scattered = (count) =>
  Array.from({ length: count }, (_, i) => `${(i * i * 7919) % 10007},${(i * i * i * 31) % 9973}`).join("\n");

describe("solve", () => {
  it("prints the library's result and nothing else with --json", async () => {
    const { status, stdout, stderr } = run(["solve", "-", "--json"], PROBLEM);
    expect([status, stderr]).toEqual([0, ""]);
    expect(JSON.parse(stdout)).toEqual({ ...(await solve({ points: POINTS })), seconds: expect.any(Number) });
  });

  it.each([
    ["--metric manhattan --start 2 --end 5", { metric: "manhattan", start: 2, end: 5 }, {}],
    ["--open --order 3,0,1", { open: true, order: [3, 0, 1] }, {}],
    ["--visit 3 --algorithm subsets --threads 2 --seed 4", { visit: 3 }, { algorithm: "subsets" }],
    ["--budget 11 --time-limit inf", { budget: 11 }, {}],
    ["--penalties null,1,,9,9,2", { penalties: [null, 1, null, 9, 9, 2] }, {}],
    ["--penalties 3 --gap 0%", { penalties: [3, 3, 3, 3, 3, 3] }, {}],
    ["--fixed-edges 0,5", { fixedEdges: [[0, 5]] }, {}],
    ["--initial-tour 0,2,1,3,5,4 --time-limit 0", {}, { initialTour: [0, 2, 1, 3, 5, 4], timeLimit: 0 }],
  ])("takes %s as the library does", async (flags, fields, options) => {
    const { tour, objective } = await solve({ points: POINTS, ...fields }, options);
    expect(resultOf(flags.split(" "), PROBLEM)).toMatchObject({ tour, objective });
  });

  it.each(readdirSync(inProject("examples")))("proves the example %s", (name) => {
    expect(run(["solve", inProject(`examples/${name}`)]).stdout).toContain("proved optimal");
  });

  it("says how it read the file, what is saved, and the stops by name", () => {
    const { stdout } = run(["solve", "-"], NAMED);
    expect(stdout).toContain('Columns: x = "x", y = "y", name = "name", id = "id".');
    expect(stdout).toContain(
      "Round trip of 4 stops, length 14, proved optimal.\nThat is 12.5% shorter than the order in the file (16).",
    );
    expect(stdout).toMatch(/^3 +\d +7 {2}Café$/m);
  });

  it("mentions rows set aside on standard error with --json", () => {
    expect(run(["solve", "-", "--json"], `${NAMED},Total,,`).stderr).toContain("Set aside (totals): line 6.");
  });

  it("keeps a long tour short, and does not call it proved", () => {
    const { stdout } = run(["solve", "-", "--time-limit", "0.3"], scattered(3000));
    expect(stdout.split("\n").length).toBeLessThan(35);
    expect(stdout).toMatch(/within [\d.]+% of optimal|not proved/);
  });

  it("lets no name control the terminal", () => {
    expect(run(["solve", "-"], "name,x,y\n\x1b[2Ja,0,0").stdout).toContain("\ufffd[2Ja");
  });

  it("exits with 3 and writes nothing when there is no tour", () => {
    const { status, stdout } = run(["solve", "-", "--out", "none.csv"], ",A,B,C\nA,0,1,\nB,1,0,\nC,1,1,0");
    expect([status, existsSync(join(cwd, "none.csv"))]).toEqual([3, false]);
    expect(stdout).toMatch(/No tour exists.*\n.*stop 2 \("C"\)/i);
  });

  it("prints the best tour so far on Ctrl-C", async () => {
    const child = spawn(
      process.execPath,
      [COMMAND, "solve", file("long.csv", scattered(3000)), "--json", "--out", "long.sol"],
      { cwd },
    );
    const output = child.stdout.toArray();
    // How the file was read is printed as the search begins.
    await once(child.stderr, "data");

    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([0, null]);
    const { status, tour, seconds } = JSON.parse(Buffer.concat(await output));
    expect([status, new Set(tour).size, seconds < 59]).toEqual(["feasible", 3000, true]);
    expect(existsSync(join(cwd, "long.sol"))).toBe(true);
  });

  it("still writes its files when nobody reads its output", async () => {
    const child = spawn(process.execPath, [COMMAND, "solve", CITIES, "--out", "unread.csv"], { cwd });
    child.stdout.destroy();
    const errors = child.stderr.toArray();
    expect([await once(child, "close"), await errors]).toEqual([[0, null], []]);
    expect(existsSync(join(cwd, "unread.csv"))).toBe(true);
  });
});

describe("a stop on the command line", () => {
  it.each([
    ["cafe", 1],
    ["3", 2],
    ["stop:3", 3],
    ["0", 0],
  ])("may be %s", (word, stop) => {
    expect(resultOf(["--start", word], NAMED).tour[0]).toBe(stop);
  });
});

describe("--out", () => {
  it("writes each file by its extension, and check measures each", SLOW, () => {
    const names = ["r.csv", "r.json", "r.geojson", "r.GPX", "r.kml", "r.tour", "r.sol"];
    const { tour, length } = resultOf(
      [...names, "r.svg"].flatMap((name) => ["--out", name]),
      readFileSync(CITIES),
    );
    for (const name of names)
      expect(JSON.parse(run(["check", CITIES, name, "--json"]).stdout), name).toMatchObject({ tour, length });
    expect(readFileSync(join(cwd, "r.svg"), "utf8")).toContain(">Lisbon<");
    expect(resultOf(["--initial-tour", "r.tour", "--time-limit", "0"], readFileSync(CITIES)).length).toBeCloseTo(
      length,
      3,
    );
    expect(readdirSync(cwd).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });

  it("writes through a link, and never over the input", () => {
    symlinkSync(file("target.csv", NAMED), join(cwd, "link.csv"));
    expect(run(["solve", "target.csv", "--out", "link.csv"]).stderr).toMatch(/it is the input file/);
    expect(run(["solve", "-", "--out", "link.csv"], NAMED).status).toBe(0);
    expect(readFileSync(join(cwd, "target.csv"), "utf8")).toContain("running_total");
  });
});

it("inspect shows n, k and the engine", () => {
  expect(run(["inspect", inProject("examples/ring.json")]).stdout).toMatch(
    /n = 50[\s\S]*k = 10[\s\S]*Engine: +subsets/,
  );
  expect(JSON.parse(run(["inspect", "-", "--json"], NAMED).stdout)).toMatchObject({
    stops: 4,
    inner: 0,
    metric: "euclidean",
    columns: { x: 3 },
  });
});

it("has help with examples, and a version", () => {
  expect(run(["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
  expect(run(["--version"])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(run([]).status).toBe(2);
});

mkdirSync(join(cwd, "folder.csv"));
file("endless.csv", scattered(5000));

it.each([
  ["solve missing.csv", /missing.csv: no such file/],
  ["solve folder.csv", /it is a folder/],
  ["solve - --bogus", /unknown option/],
  ["solve - --time-limit soon", /must be a number/],
  ["solve - --time-limit -1", /--time-limit must be/],
  ["solve - --algorithm magic", /algorithm must be one of/],
  ["solve - --visit 2 --budget 3", /visit and budget cannot be combined/],
  ["solve - --start Mill", /"Mill" is the name or id of 2 stops; give one of stop:2, stop:3/],
  ["solve - --end Harbour", /--end: "Harbour" is no stop's name or id/],
  ["solve - --order 0,2", /2 is an id or name in the file but 0 is not/],
  ["solve - --out route.pdf", /extension must be one of/],
  ["solve - --out route.gpx", /gpx needs latitudes/],
  ["solve endless.csv --time-limit inf --out nowhere/route.csv", /--out nowhere\/route.csv: no such file or folder/],
  ["solve endless.csv --time-limit inf --out folder.csv", /it is a folder/],
  ["check - 1,3,4", /leaves out stop 1 \("Café"\)/],
  ["check - missing.tour", /missing.tour: no such file/],
])("%s exits with 2 and one line", (line, message) => {
  const { status, stdout, stderr } = run(line.split(" "), NAMED);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^hulltour: .*\n$/);
  expect(stderr).toMatch(message);
});

describe("likely slips are caught", () => {
  it.each([
    [["stops.csv"], "", /run: hulltour solve stops.csv/],
    [["solve", "-", "--gap", "5"], PROBLEM, /write 5%/],
    [["solve", "-", "--budget", "5km"], PROBLEM, /without a unit/],
    [["solve", "-", "--budget", "far"], PROBLEM, /"far" is not a length/],
    [["solve", "-", "--visit", "2"], "x,y,prize\n0,0,1\n1,1,2\n", /--penalty-column none/],
  ])("%j (%#)", (args, input, message) => {
    const { status, stderr } = run(args, input);
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
  });

  it("takes a budget in kilometres, and says that a bare one is in metres", () => {
    const places = "lat,lon\n0,0\n0,1\n0,9\n";
    expect(resultOf(["--budget", "500km"], places).tour).toEqual([0, 1]);
    expect(run(["solve", "-", "--budget", "500"], places).stdout).toMatch(/--budget 500 is in metres/);
  });

  it("says that heights do not count", () => {
    expect(run(["solve", "-"], "x,y,z\n0,0,1\n3,4,9\n5,1,2\n").stdout).toMatch(/"z" is not used/);
  });
});
