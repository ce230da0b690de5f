import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readTour } from "../../src/formats/index.ts";
import { inspect, measure, solve } from "../../src/index.ts";
import { describeShared, sharedPath, sharedTable } from "../support/shared.js";
import { complaint, read } from "./files.js";

const data = (name) => readFileSync(sharedPath(`data/${name}`));

describeShared("the public TSPLIB files", () => {
  for (const [folder, extension] of [
    ["tsplib", "tsp"],
    ["atsp", "atsp"],
    ["hard", "tsp"],
  ]) {
    it(`in ${folder} have their published sizes, and their tours the published lengths`, async () => {
      const published = sharedTable(`data/${folder}/optima.tsv`);
      expect(published).toHaveLength(
        readdirSync(sharedPath(`data/${folder}`)).filter((name) => name.endsWith(extension)).length,
      );
      for (const { name, n, optimum } of published) {
        const source = await read(data(`${folder}/${name}.${extension}`));
        expect(source.ids, name).toHaveLength(Number(n));
        const tourFile = `${folder}/${name}.opt.tour`;
        if (!existsSync(sharedPath(`data/${tourFile}`))) continue;
        expect(measure(source.problem, await readTour(data(tourFile), source)).length, name).toBe(Number(optimum));
      }
    });
  }

  it.each(Object.entries({ pcb442: 221440, gr666: 423710, att532: 309636 }))(
    "measure the tour 1 … n of %s",
    async (name, length) => {
      const { problem, ids } = await read(data(`tsplib/${name}.tsp`));
      expect(measure(problem, [...ids.keys()]).length).toBe(length);
    },
  );

  it("keep linhp318's fixed edge", async () => {
    expect((await read(data("tsplib/linhp318.tsp"))).problem.fixedEdges).toEqual([[0, 213]]);
  });
});

describeShared("the real files", () => {
  it.each([
    ["us-capitals.json", 26234320.4, {}],
    ["us-capitals-noheader.tsv", 26243465.2, { columns: { latitude: 3, longitude: 4 } }],
    ["us-capitals-noheader.tsv", 26243465.2, { metric: "haversine" }],
    ["nuclear-sites.csv", 10518791.5, {}],
    ["osrm-table-5x5.json", 20214.7, {}],
  ])("%s gives its known length", async (name, length, options) => {
    const result = await solve((await read(data(`real/${name}`), options)).problem);
    expect(Math.abs(result.length / length - 1)).toBeLessThan(1e-6);
  });

  it.each([
    ["us-cities-1k.csv", 1000, "Marysville"],
    ["volcanoes.csv", 1571, "Cayutué-La Viguería"],
    ["route.gpx", 55, "#001"],
    ["cerknicko-jezero.gpx", 7, "BIRDS NEST"],
  ])("%s is read whole", async (name, stops, someName) => {
    const { problem, names } = await read(data(`real/${name}`));
    expect([inspect(problem).stops, problem.metric]).toEqual([stops, "haversine"]);
    expect(names).toContain(someName);
  });

  it.each([
    ["us-capitals-noheader.tsv", /columns.latitude: 3 and columns.longitude: 4/],
    ["osrm-table-5x4-not-square.json", /not square: 5 sources, 4 destinations/],
  ])("%s is refused with the reason", async (name, message) => {
    expect(await complaint(data(`real/${name}`))).toMatch(message);
  });
});
