import { expect, it } from "vitest";
import { disc } from "../../bench/families.js";
import { verify } from "../../dist/verify/index.js";
import { describeInBrowser } from "../web/browser.js";

describeInBrowser("the page", (visit) => {
  it("is isolated, so that a long solve and its certificate may share out the work among threads", async () => {
    const visitor = await visit();
    expect(await visitor.page.evaluate(() => crossOriginIsolated)).toBe(true);
    const problem = disc(400, 300, 1);
    await visitor.open("many.json", JSON.stringify(problem));
    await visitor.proved();
    const { bytes } = await visitor.download("Certificate");
    const { valid, objective, lowerBound } = verify(problem, JSON.parse(bytes));
    expect([valid, lowerBound > objective * (1 - 1e-9)]).toEqual([true, true]);
  });
});
