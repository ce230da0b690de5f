import { expect, it } from "vitest";
import { readProblem } from "../../dist/formats/index.js";
import { verify } from "../../dist/verify/index.js";
import { describeInBrowser, eventually, YARD, YARD_LENGTH } from "./browser.js";

describeInBrowser("certificates in the page", (visit) => {
  it("downloads one that the library accepts, and checks one that is dropped", async () => {
    const visitor = await visit();
    const said = () => visitor.alerts.innerText();
    expect(await visitor.page.evaluate(() => crossOriginIsolated)).toBe(true);
    await visitor.open("yard.csv", YARD);
    await visitor.proved();
    const { name, bytes } = await visitor.download("Certificate");
    const [text, { problem }] = [bytes.toString(), await readProblem(Buffer.from(YARD))];
    expect(name).toBe("yard-certificate.json");
    expect(verify(problem, JSON.parse(text))).toMatchObject({ valid: true, objective: 10 + 2 * Math.sqrt(5) });

    await visitor.hand({ [name]: text.replace(/"lowerBound":[\d.]+/, '"lowerBound":15') });
    await eventually(said).toMatch(/^The certificate does not hold for this plan: .* is below lowerBound/);
    await visitor.hand({ [name]: text.slice(0, -20) });
    await eventually(said).toBe("The certificate was not checked: the file is not whole, or not JSON.");
    await visitor.hand({ [name]: text, "longer.csv": `${YARD}F,9,9\n` });
    await eventually(said).toMatch(/^The certificate does not hold for this plan: the tour leaves out .*F/);
    await visitor.hand({ [name]: text, "yard.csv": YARD });
    await eventually(said).toContain(
      `valid: its route keeps the rules and comes to ${YARD_LENGTH}. No route is better`,
    );
  });

  it("says why a plan can have none", async () => {
    const visitor = await visit();
    await visitor.open(
      "ruled.json",
      JSON.stringify({
        points: [
          [0, 0],
          [1, 0],
          [1, 1],
        ],
        precedence: [[2, 1]],
      }),
    );
    await visitor.proved();
    await visitor.press("Download");
    await visitor.press("Certificate");
    await eventually(() => visitor.alerts.innerText()).toMatch(/^No certificate was made: .* windows or precedence\.$/);
  });
});
