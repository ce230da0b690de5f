// The files of --out and --certificate: all or none, and no stale certificate.
import { existsSync, lstatSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { writeAll } from "../../src/cli/files.ts";
import { startOsrm } from "../roads/osrm-stand-in.js";
import { workspace } from "./run.js";

const { cwd, file, text, run } = workspace();
const exists = (name) => existsSync(join(cwd, name));
const temporaries = () => readdirSync(cwd).filter((name) => name.endsWith(".tmp"));
const PLAIN = file("plain.json", '{ "points": [[0, 0], [1, 0], [1, 1]] }');
const RULED = file("ruled.json", '{ "points": [[0, 0], [1, 0], [1, 1]], "precedence": [[2, 1]] }');

it.each([
  ["its folder is gone", "gone/last", () => {}, /no such file or folder/],
  ["it has become a folder, which only the renaming shows", "folder", mkdirSync, /it is a folder/],
])("changes no file if the last cannot be written, as when %s", async (_, last, spoil, cause) => {
  const output = (name, bytes) => ({ flag: "--out", path: join(cwd, name), content: () => bytes });
  const bytes = Buffer.from("new");
  spoil(join(cwd, last));
  const outputs = [output(file("replaced", "old"), bytes), output(file("removed", "old"), null), output("new", bytes)];
  const { message } = await writeAll([...outputs, output(last, bytes)]).catch((error) => error);
  expect(message).toMatch(cause);
  expect(message).toMatch(/^--out .*; none of the 4 files is changed$/);
  expect([text("replaced"), text("removed"), exists("new"), temporaries()]).toEqual(["old", "old", false, []]);
});

it("replaces nothing when a road server fails to give the paths, but writes a new file that needs none", async () => {
  const server = await startOsrm();
  onTestFinished(server.close);
  server.faults.push({}, { status: 403 });
  const stops = file("stops.csv", "lat,lon\n47.61,7.33\n47.66,7.3\n47.55,7.38\n");
  const outs = [file("old.csv", "old"), file("old.gpx", "old"), "new.sol"].flatMap((name) => ["--out", name]);
  const proof = file("old.proof", "old");
  const { status, stdout, stderr } = await run("solve", stops, "--roads", server.url, ...outs, "--certificate", proof);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--out old\.gpx: .*403/)]);
  expect(["old.csv", "old.gpx", proof].map(text)).toEqual(["old", "old", "old"]);
  expect([stdout.match(/^Wrote.*/gm), exists("new.sol")]).toEqual([["Wrote new.sol."], true]);
});

it("removes an earlier certificate when there is no new one, also through a link", async () => {
  symlinkSync("proof.json", join(cwd, "link.json"));
  await run("solve", PLAIN, "--certificate", "link.json");
  expect(JSON.parse(text("proof.json")).format).toBe("hulltour-certificate");
  const { status, stdout, stderr } = await run("solve", RULED, "--certificate", "link.json", "--out", "ruled.sol");
  expect([status, stderr]).toEqual([0, "Removed link.json, which was the certificate of an earlier solve.\n"]);
  expect(stdout.match(/^Wrote.*/gm)).toEqual(["Wrote ruled.sol."]);
  expect([exists("proof.json"), temporaries()]).toEqual([false, []]);
  expect(lstatSync(join(cwd, "link.json")).isSymbolicLink()).toBe(true);
});

it("leaves a file that is no certificate, and says so", async () => {
  const notes = '{"about":"hulltour-certificate"}';
  const { stderr } = await run("solve", RULED, "--certificate", file("notes.json", notes));
  expect([stderr, text("notes.json")]).toEqual([expect.stringContaining("notes.json is left as it was"), notes]);
});

it("refuses a certificate that --out reaches by another name", async () => {
  symlinkSync("result.json", join(cwd, "alias.json"));
  const { status, stderr } = await run("solve", PLAIN, "--out", "result.json", "--certificate", "alias.json");
  expect([status, stderr]).toEqual([2, expect.stringContaining("--out names it too")]);
});
