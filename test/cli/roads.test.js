// Slow: it runs the command against a server, which test/roads does without the command.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startOsrm } from "../roads/osrm-stand-in.js";
import { workspace } from "./run.js";

const { cwd, run, file, text } = workspace();
const STOPS = file(
  "stops.csv",
  "name,lat,lon,phone,latest\nDepot,47.61,7.33,1,\nAlder,47.66,7.3,2,\nBirch,47.55,7.38,3,\nCedar,47.68,7.39,4,23:00\n",
);
const CREDIT = "© OpenStreetMap contributors";
let server;
beforeAll(async () => {
  server = await startOsrm({ key: "secret" });
});
afterAll(() => server.close());

it("solves by road, draws the paths with their credit, and saves a result that needs no server and holds no key", async () => {
  const names = ["r.csv", "r.json", "r.gpx", "r.kml", "r.geojson", "r.svg"];
  const { stdout, stderr } = await run("solve", STOPS, "--roads", server.url, ...names.flatMap((name) => ["-o", name]));
  expect(stdout, stderr).toMatch(/proved optimal\.\nTravel: \d.* min.*, [\d.]+ km\.\nLeave Depot at 0:00/);
  expect(server.url).toContain("secret");
  expect(stdout + stderr + names.map(text).join()).not.toContain("secret");
  for (const name of names.slice(1)) expect(text(name), name).toContain(CREDIT);
  expect(text("r.csv")).toMatch(/^name,lat,lon,phone,latest,visit,.*running_total_s,leg_to_next_m/);
  const saved = JSON.parse(text("r.json"));
  expect(saved.arrivals.at(-1)).toBeCloseTo(saved.duration, 6);
  const corner = saved.travel.paths[0].points[1];
  expect(JSON.parse(text("r.geojson")).features[0].geometry.coordinates).toContainEqual(corner);
  expect(text("r.gpx")).toContain(`<trkpt lat="${corner[1]}" lon="${corner[0]}"/>`);
  expect(text("r.kml")).toContain(` ${corner} `);

  const asked = server.requests.length;
  await run("solve", "r.json", "-o", "again.gpx");
  expect([text("again.gpx"), server.requests.length]).toEqual([text("r.gpx"), asked]);
});

it("starts from a position and keeps a day's rules, by road and again from the saved result", async () => {
  const flags = ["--roads", server.url, "--depart", "8:00", "--minimize", "finish", "--break", "10min@8:00-8:05"];
  await run("solve", STOPS, ...flags, "--start", "47.6,7.35", "-o", "day.json");
  const { tour, schedule, duration, objective } = JSON.parse(text("day.json"));
  expect([tour[0], tour.length, schedule[1].type]).toEqual([4, 5, "break"]);
  expect(objective).toBeCloseTo(8 * 3600 + duration + 600, 6);
  expect((await run("solve", "day.json", "--start", "47.7,7.3")).stderr).toMatch(/has no row for it/);
  const moved = JSON.parse((await run("solve", "day.json", ...flags, "--start", "47.7,7.3", "--json")).stdout);
  expect([moved.tour[0], moved.tour.length, moved.schedule[1].type]).toEqual([5, 6, "break"]);
});

it("minimises metres with --costs distances, in check too", async () => {
  const { stdout } = await run("check", STOPS, "0,1,3,2", "--roads", server.url, "--costs", "distances", "--json");
  const { length, distance, duration, arrivals } = JSON.parse(stdout);
  expect([length, arrivals.at(-1)]).toEqual([expect.closeTo(distance, 3), expect.closeTo(duration, 3)]);
});

it("fails with a server that does, and writes nothing", async () => {
  server.faults.push({ status: 403 });
  const { status, stderr } = await run("solve", STOPS, "--roads", server.url, "--no-cache", "-o", "none.csv");
  expect([status, existsSync(join(cwd, "none.csv"))]).toEqual([2, false]);
  expect(stderr).not.toContain("secret");
});

it("says that a straight-line result is one", async () => {
  expect((await run("solve", STOPS)).stdout).toMatch(/straight lines.*--roads/);
});

it("joins a matrix to a list of addresses", async () => {
  const list = file("list.csv", "Customer,Address\nA,1 Elm Row\nB,2 Oak Way\nC,3 Ash Lane\n");
  const matrix = file("minutes.csv", "min,C,A,B\nC,0,9,1\nA,1,0,9\nB,9,1,0\n");
  expect((await run("solve", list, "--matrix", matrix, "-o", "joined.csv")).stdout).toContain("length 3 min");
  expect(text("joined.csv")).toContain("C,3 Ash Lane,2,2,1,2");
  expect((await run("solve", list, "--matrix", matrix, "-o", matrix)).stderr).toContain("it is the input file");
});

it.each([
  [["--profile", "bike"], /--profile applies only with --roads/],
  [["--matrix", "http://localhost/?key=secret"], /^hulltour: http:\/\/localhost: no such file/],
  [["--matrix", STOPS], /has places, but no matrix/],
  [["--roads", "a.osm.pbf", "--pass-through"], /--pass-through does not apply/],
])("refuses %j", async (flags, message) => {
  expect(await run("solve", STOPS, ...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
