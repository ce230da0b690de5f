import { afterAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../../bench/browser.js";
import { expectAll, INPUTS } from "./expected.js";

let browser;
afterAll(async () => (await browser)?.close());

/** Opens a page of the server, which is closed with the test. `faults` are what the page throws and logs as errors. */
export async function openTab(server, path = "", before = "") {
  onTestFinished(() => server.close());
  browser ??= launchChromium();
  const page = await (await browser).newPage();
  onTestFinished(() => page.close());
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.setDefaultTimeout(120_000);
  await page.addInitScript(before);
  await page.goto(server.address + path);
  await expect
    .poll(async () => (await page.evaluate("typeof take")) + faults, { timeout: 120_000 })
    .toMatch(/^function/);
  // As text, since Playwright is slow to pass long lists.
  const take = async (step) => {
    const call = `take("${step}", JSON.parse(${JSON.stringify(JSON.stringify(INPUTS[step]))})).then(JSON.stringify)`;
    return JSON.parse(await page.evaluate(call));
  };
  return { page, take, faults };
}

/** Takes every step. Returns the gzipped bytes downloaded by the end of the first two, if the server counts them. */
export async function expectAllInTab(server, { path, faults: allowed, isWhole } = {}) {
  const { page, take, faults } = await openTab(server, path);
  const [outcomes, downloaded] = [{}, {}];
  let workers = 0;
  page.on("worker", () => workers++);
  for (const step of Object.keys(INPUTS)) {
    const before = workers;
    outcomes[step] = await take(step);
    if (step === "tiny" || step === "sixty") downloaded[step] = server.downloaded?.();
    if (step === "threads" && (await page.evaluate("crossOriginIsolated"))) expect(workers).toBe(before + 1);
  }
  await expectAll(outcomes, isWhole);
  expect(faults.filter((fault) => !allowed?.test(fault))).toEqual([]);
  return downloaded;
}
