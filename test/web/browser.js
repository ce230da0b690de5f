// Drives the built page in a real Chromium, found on PATH or named by CHROMIUM.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { isQuick } from "../support/tier.js";
import { Visitor } from "./visitor.js";

const FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
/** Generous, since a slow machine must not fail a test. Nothing waits this long unless it is failing. */
const PATIENCE = 60_000;

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 25 });

export const PHONE = { viewport: { width: 360, height: 720 }, hasTouch: true, isMobile: true };

/** Runs `hulltour ui` on a free port. */
export async function startServer(...flags) {
  const { bin } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
  const command = fileURLToPath(new URL(`../../${bin.hulltour}`, import.meta.url));
  const child = spawn(process.execPath, [command, "ui", "--port", "0", ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [line] = await once(child.stdout, "data");
  return { address: /http:\S+/.exec(line)[0], stop: () => child.kill() };
}

/** A suite whose body is given `visit`, which loads the page with nothing stored and waits until its first plan is solved. */
export function describeInBrowser(title, body, serve = startServer) {
  if (isQuick) return it.skip(title, () => {});
  if (!executablePath) {
    if (process.env.CI) throw new Error("Chromium is not on PATH, and in CI the page's tests may not be skipped");
    process.stderr.write(`Skipped, because Chromium is not on PATH: ${title}\n`);
    return it.skip(`${title} (needs Chromium)`, () => {});
  }
  describe(title, () => {
    let [server, browser, desktop] = [];
    beforeAll(async () => {
      [server, browser] = await Promise.all([serve(), chromium.launch({ executablePath, args: FLAGS })]);
      desktop = await openTab(browser);
    });
    afterAll(async () => {
      server?.stop();
      await browser?.close();
    });
    // A new tab costs more than most tests do, so only another kind of device gets one.
    body(async ({ device, address = server.address, fragment = "" } = {}) => {
      const page = device ? await openTab(browser, device) : desktop;
      if (device) onTestFinished(() => page.context().close());
      return visit(page, address, fragment);
    });
  });
}

async function openTab(browser, device) {
  const context = await browser.newContext({
    viewport: { width: 1366, height: 768 },
    reducedMotion: "reduce",
    ...device,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE);
  return page;
}

/** The test fails if the page throws, logs an error, or asks for anything but its own files and what the visitor allows. */
async function visit(page, address, fragment) {
  await page.goto("about:blank");
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.clearDataForOrigin", {
    origin: new URL(address).origin,
    storageTypes: "indexeddb,local_storage",
  });
  await session.detach();
  const [faults, visitor] = [[], new Visitor(page, address)];
  const isAllowed = (url) => visitor.allowed.some((start) => url.startsWith(start));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => message.type() === "error" && !isAllowed(message.location().url) && faults.push(message.text()),
  );
  page.on("request", (request) => visitor.requests.push(`${request.method()} ${request.url()}`));
  onTestFinished(() => {
    for (const event of ["pageerror", "console", "request"]) page.removeAllListeners(event);
    expect(faults).toEqual([]);
    const others = visitor.requests.filter((request) => !request.replace("blob:", "").startsWith(`GET ${address}`));
    expect(others.filter((request) => !isAllowed(request.split(" ")[1]))).toEqual([]);
  });
  await page.goto(address + fragment);
  await visitor.proved();
  return visitor;
}

/** A 4 × 3 rectangle and a point inside it. The shortest round trip is 4 + 3 + 3 + 2√5. */
export const YARD = "name,x,y\nA,0,0\nC,4,3\nB,4,0\nD,0,3\nE,2,1\n";
export const YARD_LENGTH = "14.47";

/** Six places in a made-up town, with a column that only a driver needs. */
export const TOWN = `name,lat,lon,phone
Depot,50.00,8.00,
Bakery,50.02,8.03,555 0101
Clinic,50.00,8.05,555 0102
Docks,50.03,8.00,555 0103
Garage,49.98,8.02,555 0104
Hotel,50.03,8.06,555 0105
`;
