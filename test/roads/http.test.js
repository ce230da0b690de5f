// Slow: it waits for retries and time-outs.
import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/index.ts";
import { openRoads, RoadError } from "../../src/roads/index.ts";
import { failureOf, standIn, town, trueTable } from "./support.js";

const points = town(4);
const durations = trueTable(points, "duration");

describe("passing faults", () => {
  it("waits as long as Retry-After says, and tells of the wait", async () => {
    const { server, roads } = await standIn();
    server.faults.push({ status: 429, headers: { "retry-after": "1" } });
    const messages = [];
    const table = await roads.table(points, { onProgress: ({ message }) => messages.push(message) });
    expect(table.durations).toEqual(durations);
    expect(server.requests[1].time - server.requests[0].time).toBeGreaterThan(990);
    expect(messages).toContain(`${roads.name} has had too many requests (HTTP 429); trying again in 1 s`);
  });

  it.each([
    { "retry-after": "3600" },
    { "retry-after": "Sat, 01 Jan 2000 01:00:00 GMT", date: "Sat, 01 Jan 2000 00:00:00 GMT" },
  ])("does not wait an hour for %j", async (headers) => {
    const { server, roads } = await standIn();
    server.faults.push({ status: 429, headers });
    await expect(roads.table(points)).rejects.toThrow("asks for a wait of 60 min");
    expect(server.requests.length).toBe(1);
  });

  it("tries again after a 503 and a dropped connection", async () => {
    const { server, roads } = await standIn();
    server.faults.push({ status: 503 }, { cut: true });
    expect((await roads.table(points)).durations).toEqual(durations);
  });

  it("gives up after five tries", async () => {
    const { server, roads } = await standIn();
    server.faults.push(...Array(9).fill({ status: 500 }));
    const error = await failureOf(roads.table(points));
    expect(error.message).toBe(`${roads.name} failed with HTTP 500; gave up after 5 tries.`);
    expect([error instanceof RoadError, error instanceof InputError, server.requests.length]).toEqual([true, true, 5]);
  });

  it("times out", async () => {
    const { server, roads } = await standIn({}, { timeout: 0.05 });
    server.faults.push({ hang: true }, { hang: true });
    await expect(roads.table(points)).rejects.toThrow("timed out, with no answer in 0.05 s; gave up after 2 tries");
  });

  it("says at once that no server is there", async () => {
    const { server, roads } = await standIn();
    await server.close();
    await expect(roads.table(points)).rejects.toThrow(`${roads.name} could not be reached (ECONNREFUSED).`);
  });

  it.each([{ hang: true }, { status: 429, headers: { "retry-after": "119" } }])("aborts during %j", async (fault) => {
    const { server, roads } = await standIn({}, { timeout: 1000 });
    server.faults.push(fault);
    const controller = new AbortController();
    const failure = failureOf(roads.table(points, { signal: controller.signal }));
    await expect.poll(() => server.requests.length, { timeout: 60_000 }).toBe(1);
    controller.abort("enough");
    expect(await failure).toBe("enough");
    expect(server.requests.length).toBe(1);
  });
});

describe("a reply that is not whole", () => {
  const set = (field, value) => ({ edit: (body) => body[field][1].splice(2, 1, value) });
  it.each([
    ["a missing row", { edit: (body) => body.durations.pop() }, "lacks the 4 × 4 table of durations"],
    ["a short row", { edit: (body) => body.distances[3].pop() }, "lacks the 4 × 4 table of distances"],
    ["no table", { status: 200, body: { code: "Ok" } }, "lacks the 4 × 4 table"],
    ["a text for a time", set("durations", "7"), "no valid duration from stop 1 to stop 2"],
    ["a negative time", set("durations", -1), "no valid duration from stop 1 to stop 2"],
    ["a time with no distance", set("distances", null), "no valid distance from stop 1 to stop 2"],
    ["a guessed leg", { edit: (body) => Object.assign(body, { fallback_speed_cells: [[0, 1]] }) }, "straight lines"],
    ["half its JSON", { status: 200, body: '{"code":"Ok","durations":[[0,' }, "cut short"],
    ["a web page", { status: 200, body: "<html>Sign in</html>" }, "is not JSON"],
    ["an error with status 200", { status: 200, body: { code: "NoTable", message: "No table" } }, "NoTable: No table"],
    ["another engine's 404", { status: 404, body: { error: "Try any of" } }, "OSRM or Valhalla"],
  ])("is an error: %s", async (_, fault, words) => {
    const { server, roads } = await standIn();
    server.faults.push(fault);
    await expect(roads.table(points)).rejects.toThrow(words);
    expect((await roads.table(points)).durations).toEqual(durations);
  });

  it("is an error when one block lacks the distances that the others have", async () => {
    const { server, roads } = await standIn({ maxTable: 2 });
    server.faults.push({}, {}, { edit: (body) => delete body.distances });
    await expect(roads.table(points)).rejects.toThrow("lacks the distances");
  });

  it("is not the answer of an old OSRM, which has only times", async () => {
    const { server, roads } = await standIn();
    server.faults.push({ status: 400, body: { code: "InvalidQuery" } });
    const table = await roads.table(points);
    expect(table).toMatchObject({ durations, warnings: [expect.stringContaining("no distances")] });
    expect(table).not.toHaveProperty("distances");
  });
});

describe("the address", () => {
  it("sends its key, path and password with each request", async () => {
    const { server } = await standIn({ key: "k&y" });
    const url = server.url.replace("//", "//ann:p%40ss@").replace("/?", "/osrm/?");
    await openRoads(url, { cache: false }).table(points);
    expect(server.requests[0].url).toMatch(/^\/osrm\/table\/v1\/driving\/.*&key=k%26y$/);
    expect(server.requests[0].headers.authorization).toBe(`Basic ${btoa("ann:p@ss")}`);
  });

  it.each(["/table/v1/cycling", "/route/v1/cycling/", "/table/v1/cycling/7,43;8,44"])("may end in %s", async (end) => {
    const { server } = await standIn();
    const roads = openRoads(server.url + end, { cache: false });
    await roads.table(points);
    expect([roads.profile, server.requests[0].url.split("/", 4).join("/")]).toEqual(["bike", "/table/v1/cycling"]);
  });

  it("never shows a key or a password, even if the server repeats it", async () => {
    const { server } = await standIn({ key: "other" });
    const url = server.url.replace("//", "//ann:SECRET%2F1@").replace(/\/\?.*/, "/SECRET2/?key=SECRET+3&SECRET4");
    const echo = `SECRET/1 ${btoa("ann:SECRET/1")} secret2 SECRET 3 SECRET%203 SECRET4`;
    const shown = [];
    const roads = openRoads(url, { cache: false });
    server.faults.push({}, { status: 429, body: echo }, { status: 400, body: { code: "InvalidValue", message: echo } });
    for (let i = 0; i < 2; i++) shown.push(await failureOf(roads.table(points, { onProgress: (p) => shown.push(p) })));
    await server.close();
    shown.push(roads, await failureOf(openRoads(url, { cache: false }).path(points)));
    for (const bad of [url.replace("http", "htp"), url.slice(7), url.replace("127.0.0.1", "[")]) {
      shown.push(await failureOf((async () => openRoads(bad))()));
    }
    const text = inspect(shown, { depth: 9, showHidden: true });
    expect(text).toContain("denies access");
    expect(text).toContain("InvalidValue: … … … … … …");
    expect(text).not.toMatch(/secret/i);
  });

  it("follows a redirect within the server, and none to another", async () => {
    const [{ server, roads }, other] = [await standIn(), await standIn()];
    const path = `/moved/table/v1/driving/${points.join(";")}?annotations=duration,distance`;
    server.faults.push({ status: 307, headers: { location: other.server.url + path } });
    await expect(roads.table(points)).rejects.toThrow(`redirects the request to ${other.roads.name}, which is not`);
    expect(other.server.requests).toEqual([]);
    server.faults.push({ status: 301, headers: { location: path } });
    expect((await roads.table(points)).durations).toEqual(durations);
  });

  it.each([
    [{ engine: "google" }, "engine must be osrm or valhalla"],
    [{ profile: "constructor" }, "profile must be car, bike or foot"],
    [{ timeout: 0 }, "timeout must be"],
    [{ cache: true }, "cache must be"],
    [{ engine: "osrm" }, "OSRM needs a server"],
  ])("refuses the options %j", (options, words) => {
    expect(() => openRoads("region.osm.pbf", options)).toThrow(words);
  });
});
