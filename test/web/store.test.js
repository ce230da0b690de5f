import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, it, onTestFinished, vi } from "vitest";
import { inspect } from "../../dist/index.js";
import { pairsOf } from "../../web/map/surface.ts";
import { nameOf, remarksOf } from "../../web/plan/names.ts";
import { problemOf } from "../../web/plan/problem.ts";
import { standingWarnings } from "../../web/plan/remedies.ts";
import { pathsOf } from "../../web/roads/ways.ts";
import { Unreadable } from "../../web/store/checks.ts";
import { fromFragment, toFragment } from "../../web/store/link.ts";
import { fromStored } from "../../web/store/read.ts";
import { storedInput, toStored } from "../../web/store/write.ts";
import { SLOW } from "../support/tier.js";

const STORED = readFileSync(new URL("fixtures/plan-1.json", import.meta.url), "utf8");
const linkTo = (text) => `#plan=1.${deflateSync(text).toString("base64url")}`;

it("writes a plan as it read it", async () => {
  const snapshot = fromStored(STORED);
  expect(JSON.parse(toStored(snapshot, await storedInput(snapshot.plan.input)))).toMatchObject(JSON.parse(STORED));
});

function* placesIn(value, path = []) {
  if (typeof value !== "object" || value === null) return;
  for (const key of Object.keys(value).slice(0, Array.isArray(value) ? 2 : undefined)) {
    yield [...path, key];
    yield* placesIn(value[key], [...path, key]);
  }
}

it("refuses a plan with any one value spoilt, or else gives one that can be shown and checked", SLOW, () => {
  let refused = 0;
  for (const path of placesIn(JSON.parse(STORED))) {
    for (const wrong of [undefined, null, true, -1, 1.5, 1e9, "", "constructor", [], [[]], {}]) {
      const spoilt = JSON.parse(STORED);
      path.slice(0, -1).reduce((part, key) => part[key], spoilt)[path.at(-1)] = wrong;
      try {
        const { plan, tour } = fromStored(JSON.stringify(spoilt));
        for (const stop of plan.task.rows.keys())
          expect([nameOf(plan, stop), ...remarksOf(plan, stop).flat()].every((text) => typeof text === "string")).toBe(
            true,
          );
        standingWarnings(plan);
        pathsOf(plan, tour);
        const table = plan.roadCache?.cached(pairsOf(plan.task.points));
        if (table || !plan.roadCache) inspect(problemOf(plan.task, table));
      } catch (error) {
        if (error instanceof Unreadable) refused++;
        else expect(error.name, `${path.join(".")} = ${JSON.stringify(wrong)}: ${error.message}`).toBe("InputError");
      }
    }
  }
  expect(refused).toBeGreaterThan(1000);
});

it.each([
  ["task.points", (plan) => plan.task.points.pop()],
  ["task.open", (plan) => delete plan.task.open],
  ["file.columns", (plan) => (plan.file.columns = [])],
  ["roads.paths.to", (plan) => (plan.roads.paths[0].to = 1e6)],
  ["route.tour", (plan) => plan.route.tour.push(plan.route.tour[0])],
  ["input.data", (plan) => (plan.input.data = "!")],
])("says that a plan is damaged at %s", (place, spoil) => {
  const plan = JSON.parse(STORED);
  spoil(plan);
  expect(() => fromStored(JSON.stringify(plan))).toThrow(new Unreadable(`it is damaged at ${place}`));
});

it.each([
  ['{"version":1,"theme":"pink","tiles":7,"engine":"osrm","other":1}', { engine: "osrm" }],
  ['{"version":2,"theme":"dark"}', {}],
  ["[", {}],
])("keeps only the sound preferences of %s", async (stored, kept) => {
  vi.resetModules();
  vi.stubGlobal("localStorage", { getItem: () => stored });
  onTestFinished(vi.unstubAllGlobals);
  expect((await import("../../web/state/preferences.ts")).preferences.value).toEqual(kept);
});

it.each([
  ["that is empty", "#plan=", /cut short/],
  [
    "with a letter changed",
    linkTo(STORED).replace(/(?<=^.{99})./, (letter) => (letter === "A" ? "B" : "A")),
    /changed on its way/,
  ],
  ["of a later version", "#plan=2.abc", /version is 2/],
  ["that holds something else", linkTo("[]"), /damaged/],
  ["that unfolds into too much", linkTo(" ".repeat(20e6)), /more than a link may/],
  ["that is too long", `#plan=1.${"A".repeat(60_000)}`, /more than a link may/],
])("refuses a link %s", (_, fragment, words) => expect(fromFragment(fragment)).rejects.toThrow(words));

it("has the same problem in a lean link, without the path and the distances", async () => {
  const [whole, lean] = [fromStored(STORED), await fromFragment(await toFragment(fromStored(STORED), true))];
  expect(problemOf(lean.plan.task, lean.table)).toEqual(problemOf(whole.plan.task, whole.table));
  expect([pathsOf(lean.plan, lean.tour), lean.table.distances]).toEqual([[], undefined]);
});

it("takes no file and no connection from a link", async () => {
  const { plan } = await fromFragment(linkTo(STORED));
  expect([plan.input, plan.roadCache.live, plan.roadCache.name]).toEqual([null, null, ""]);
});
