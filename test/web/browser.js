// Drives the built page in a real Chromium, found on PATH or named by CHROMIUM.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";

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

/** Runs `hulltour ui` on a free port. */
export async function startServer() {
  const { bin } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
  const command = fileURLToPath(new URL(`../../${bin.hulltour}`, import.meta.url));
  const child = spawn(process.execPath, [command, "ui", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await once(child.stdout, "data");
  return { address: /http:\S+/.exec(line)[0], stop: () => child.kill() };
}

/** A suite whose body is given `visit`, which loads the page afresh and waits until its first example is solved. */
export function describeInBrowser(title, body, serve = startServer) {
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
    body(async (device) => visit(device ? await openTab(browser, device) : desktop, server.address));
  });
}

async function openTab(browser, device) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, reducedMotion: "reduce", ...device });
  page.setDefaultTimeout(PATIENCE);
  return page;
}

/** The test fails if the page throws, logs an error, or asks for anything but its own files. */
async function visit(page, address) {
  const [faults, requests] = [[], []];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
  onTestFinished(() => {
    for (const event of ["pageerror", "console", "request"]) page.removeAllListeners(event);
    expect(faults).toEqual([]);
    expect(requests.filter((request) => !request.startsWith(`GET ${address}`))).toEqual([]);
  });
  await page.goto(address);
  const visitor = new Visitor(page, requests);
  await visitor.proved();
  return visitor;
}

/** What a visitor does and sees, by the names that the page shows. */
class Visitor {
  constructor(page, requests) {
    this.page = page;
    this.requests = requests;
    this.map = page.getByRole("application", { name: "Map" });
    this.verdict = page.getByRole("region", { name: "Verdict" });
    this.reading = page.getByRole("region", { name: "How it was read" });
    this.dialog = page.getByRole("dialog");
  }

  button = (name) => this.page.getByRole("button", { name, exact: true }).first();
  field = (label) => this.page.getByLabel(label, { exact: true });
  press = (name) => this.button(name).click();
  choose = (label, option) => this.field(label).selectOption({ label: option });
  headline = () => this.verdict.getByRole("heading").innerText();
  length = () => this.verdict.locator(".length").innerText();
  legend = () => this.page.locator(".legend li").allInnerTexts();
  stops = () => this.page.locator(".route tbody button").allInnerTexts();
  painted = () => this.page.locator("canvas[aria-busy=false]").waitFor();
  titled = (title) => this.reading.getByRole("heading", { name: title }).waitFor();
  settled = () => this.page.locator(".verdict[aria-busy=false]").waitFor();

  async type(label, text) {
    await this.field(label).fill(text);
    await this.field(label).press("Enter");
  }

  /** Waits for the solve to end, which must be with a proof, and of this length if one is given. */
  async proved(length) {
    await this.settled();
    expect(await this.verdict.innerText()).toContain("Proved");
    if (length) expect(await this.length()).toBe(length);
  }

  async pick(name, content) {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press("Open file")]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
  }

  /** Opens a file whose title is its name without the extension. */
  async open(name, content) {
    await this.pick(name, content);
    await this.titled(name.split(".")[0]);
  }

  async example(title) {
    await this.press("Examples");
    await this.press(title);
    await this.titled(title);
  }

  /** Selects a stop in the list, and gives its position on the screen. */
  async find(name) {
    await this.press(name);
    return this.selectedAt();
  }

  async selectedAt() {
    const { x, y, width, height } = await this.page.locator(".pin.selected").boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  }

  async drag(from, to) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 4 });
    await this.page.mouse.up();
  }

  /** The red, green and blue that the screen shows at a position. */
  async colourAt({ x, y }) {
    await this.painted();
    const png = await this.page.screenshot({ clip: { x: Math.floor(x), y: Math.floor(y), width: 1, height: 1 } });
    return this.page.evaluate(
      async (bytes) => {
        const context = new OffscreenCanvas(1, 1).getContext("2d");
        context.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0);
        return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
      },
      [...png],
    );
  }

  async download(label) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(label)]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
}

/** A 4 × 3 rectangle and a point inside it. The shortest round trip is 4 + 3 + 3 + 2√5. */
export const YARD = "name,x,y\nA,0,0\nC,4,3\nB,4,0\nD,0,3\nE,2,1\n";
export const YARD_LENGTH = "14.47";
