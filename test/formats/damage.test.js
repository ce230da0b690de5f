import { readFileSync } from "node:fs";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
import { readTour, withSchedule } from "../../src/formats/index.ts";
import { InputError, inspect, solve } from "../../src/index.ts";
import { runs } from "../support/tier.js";
import { bytesOf, input, read, workbook, write } from "./files.js";

const RUNS = runs(200);
const TABLE =
  'Depots\nid,name,lat,lon,penalty,order\n1,"Oslo, N",59.9,10°45\'E,,1\n2,Bern,46.95,7.45,2.5,\n3,Rome,41.9,12.5,9,2\n';
const source = await read(TABLE);
const result = await solve(source.problem);
const written = Object.fromEntries(
  await Promise.all(
    ["csv", "json", "geojson", "gpx", "kml", "tour", "sol"].map(async (format) => [
      format,
      await write(format, source, result),
    ]),
  ),
);

const SAMPLES = {
  ...written,
  table: TABLE,
  spaces: "a b 1,5 2\nc 3 4\nd 5 6\n",
  matrix: ";A;B;C\nA;0;1,5;2\nB;3;0;\nC;4;5;0\n",
  "bare matrix": "0 1 2\n3 0 4\n5 6 0\n",
  problem: '{"points":[[0,0],[1,2],[3,1]],"order":[0,2],"start":0,"visit":2}',
  pairs: "[[0,0],[1,2],[3,1]]",
  records: '{"x":1,"y":2,"a":{"b":[1]}}\n{"x":3,"y":4}\n',
  osrm: '{"code":"Ok","durations":[[0,1],[2,0]],"sources":[{"name":"a","location":[1,2]},{"location":[3,4]}]}',
  coordinates:
    "NAME: a\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1.5 2\n3 4 1\nFIXED_EDGES_SECTION\n1 2\n-1\nEOF",
  weights:
    "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 1",
  legs: "from,to,km,min\nA,B,1,2\nB,C,3,4\nC,A,5,6\nB,A,1,\n",
  "pairs in a cell": 'name,where\nA,"47.5, 7.5"\nB,POINT (7.6 47.6)\n',
  triangle: "4\nA\nB 4\nC 7 2\nD 5 6 8\n",
  times: "name,x,y,earliest,latest,service,after\nA,0,0,8:00,,,\nB,1,1,3/4/26 9 am,2026-04-03T12:00Z,5 min,A\n",
  keyed: '{"A":{"B":4,"C":7},"B":{"A":1,"C":2},"C":{"A":8}}',
  parts: '{"depot":{"x":0,"y":0},"stops":[{"x":1,"y":2},{"x":3,"y":1}],"costs":[[0,1,2],[3,0,4],[5,6,0]]}',
  google:
    '{"origin_addresses":["a","b"],"rows":[{"elements":[{},{"duration":{"value":1}}]},{"elements":[{"status":"ZERO_RESULTS"},{}]}]}',
  routes: '[{"destinationIndex":1,"duration":"5s","distanceMeters":9},{"originIndex":1,"duration":"6s","status":{}}]',
  valhalla:
    '{"sources_to_targets":[[{"time":0},{"time":1}],[{"time":2},{"time":0}]],"sources":[{"lat":1,"lon":2},{"lat":3,"lon":4}],"units":"km"}',
  roads: readFileSync(new URL("fixtures/saved-v1-roads.json", import.meta.url), "utf8"),
  edges: "3 3\n0 1 5\n1 2 5\n2 0 5\n",
  ordering:
    "TYPE: SOP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n2\n0 1\n-1 0",
  orienteering:
    "TYPE: OP\nDIMENSION: 1\nCOST_LIMIT: 9\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n1 0 0\nNODE_SCORE_SECTION\n1 5\nDEPOT_SECTION\n1\n-1",
  kmz: zipSync({ "doc.kml": strToU8(written.kml) }, { level: 0, mtime: "2000-01-02" }),
  ...Object.fromEntries(["total-row.csv", "r-dist.csv"].map((name) => [name, input(name)])),
  xlsx: workbook({
    S: [
      ["x", "y"],
      [1, 2],
      [3, 4],
    ],
  }),
};

const SCRAPS = [
  ..."\n\r\t ,;\"'[]{}<>:-.0#\0\xff°",
  "null",
  "1e999",
  "-1",
  "9999999999",
  "__proto__",
  '"x"',
  "[]",
  "{}",
  "EOF",
];
const edits = fc.array(fc.tuple(fc.nat(9999), fc.oneof(fc.nat(3), fc.nat(60)), fc.constantFrom("", ...SCRAPS)), {
  minLength: 1,
  maxLength: 4,
});

/** Each edit replaces some bytes at a place with a scrap. */
function damaged(sample, changes) {
  return changes.reduce((bytes, [place, length, scrap]) => {
    const at = (place * 7919) % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(scrap, "latin1"), bytes.subarray(at + length)]);
  }, bytesOf(sample));
}

const orRefused = (promise) =>
  promise.catch((error) => {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/undefined|\[object O/);
    return null;
  });

it.each(Object.entries(SAMPLES))("damaged %s gives an InputError, or a valid problem or tour", async (_, sample) => {
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = damaged(sample, changes);
    const outcome = await orRefused(read(bytes));
    if (outcome) {
      const { stops } = inspect(outcome.problem);
      await orRefused((async () => inspect(withSchedule(outcome, { speed: "9km/h" }).problem))());
      for (const list of [outcome.names, outcome.ids, outcome.rows, outcome.display?.points])
        expect(list?.length ?? stops).toBe(stops);
    }
    const tour = await orRefused(readTour(bytes, source));
    for (const stop of tour ?? []) expect([0, 1, 2]).toContain(stop);
  });
  await fc.assert(property, { seed: 5, numRuns: RUNS });
});

it("any JSON in any field gives an InputError or a valid problem", async () => {
  const files = [
    written.json,
    written.geojson,
    ...["problem", "osrm", "keyed", "parts", "google", "routes", "valhalla", "roads"].map((name) => SAMPLES[name]),
  ].map((text) => JSON.parse(text));
  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    fc.array(fc.nat(), { minLength: 1, maxLength: 5 }),
    fc.jsonValue({ maxDepth: 2 }),
    async (file, path, value) => {
      const replaced = (node, [step, ...rest]) => {
        const keys = typeof node === "object" && node ? Object.keys(node) : [];
        if (step === undefined || keys.length === 0) return value;
        const key = keys[step % keys.length];
        return Object.assign(structuredClone(node), { [key]: replaced(node[key], rest) });
      };
      const outcome = await orRefused(read(JSON.stringify(replaced(file, path))));
      if (outcome) expect(inspect(outcome.problem).stops).toBeGreaterThan(0);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 5 * RUNS });
});
