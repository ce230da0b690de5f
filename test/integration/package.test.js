// Packing and installing run `prepare`, which rebuilds dist/, so all of it is done on a copy of the project.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const PATIENCE = 600_000;
const project = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "hulltour-"));
const copy = join(scratch, "copy");
const tool = (name) => join(project, "node_modules", ".bin", name);

async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

const PROGRAM = `
import { type Result, solve } from "hulltour";
import { solveBatch } from "hulltour/batch";
import { readProblem, type Source, writeResult } from "hulltour/formats";
import { openRoads, type Roads } from "hulltour/roads";
import { type Verdict, verify } from "hulltour/verify";

openRoads("http://127.0.0.1:5000", { cache: false }) satisfies Roads;
const source: Source = await readProblem(new TextEncoder().encode('"x","y"\\n0,0\\n4,3\\n4,0\\n0,3'));
const result: Result = await solve(source.problem, { certificate: true });
for await (const answer of solveBatch([{ id: "a", problem: source.problem }]))
  if (answer.result?.length !== result.length) throw new Error(answer.error);
const verdict: Verdict = verify(source.problem, result.certificate);
const file: Uint8Array = await writeResult("sol", source, result);
// @ts-expect-error: fails to compile if the types are missing and everything is any.
result.tour satisfies string;
console.log(result.status, result.length, file.length, verdict.valid);
`;

const COMMON_JS = `
import { measure } from "hulltour";

const { length } = measure({ points: [[0, 0], [3, 4]] }, [0, 1]);
// @ts-expect-error: as above.
length satisfies string;
console.log(length);
`;

let tarball;

beforeAll(async () => {
  cpSync(project, copy, {
    recursive: true,
    filter: (path) => !["node_modules", "dist", ".git", ".ci"].includes(basename(path)),
  });
  await run(copy, "git", "init", "--quiet");
  await run(copy, "git", "add", "--all");
  await run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "--quiet",
    "-m",
    "Copy",
  );
  symlinkSync(join(project, "node_modules"), join(copy, "node_modules"));
  // With a fresh build beside it, packing makes no other. The install from git builds from nothing, as a user's does.
  cpSync(join(project, "dist"), join(copy, "dist"), { recursive: true });
  await run(copy, "npm", "pack", "--pack-destination", scratch);
  tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  );
}, PATIENCE);

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe.concurrent("the package", { timeout: PATIENCE }, () => {
  it.for(["a tarball", "a git URL"])("works when installed from %s", async (origin) => {
    const user = join(scratch, origin);
    mkdirSync(user);
    writeFileSync(join(user, "package.json"), '{ "type": "module" }');
    writeFileSync(join(user, "program.ts"), PROGRAM);
    writeFileSync(join(user, "common.cts"), COMMON_JS);
    const spec = origin === "a tarball" ? tarball : `git+${pathToFileURL(copy)}`;
    await run(user, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", spec);

    for (const algorithm of ["subsets", "branch-and-cut"]) {
      const args = ["solve", "node_modules/hulltour/examples/cities.csv", "--algorithm", algorithm];
      expect(await run(user, join(user, "node_modules/.bin/hulltour"), ...args)).toContain("proved optimal");
    }
    await run(user, tool("tsc"), "--strict", "--module", "node16", "--target", "es2022", "program.ts", "common.cts");
    expect(await run(user, process.execPath, "common.cjs")).toBe("10\n");
    expect(await run(user, process.execPath, "program.js")).toBe("optimal 14 10 true\n");
  });

  it("holds the licence of each package that it bundles", async () => {
    for (const file of ["licences.txt", "web/licences.txt"]) {
      const notices = await run(scratch, "tar", "-xzOf", tarball, `package/dist/${file}`);
      for (const name of ["robust-predicates", "commander", "papaparse"]) expect(notices).toContain(`== ${name} `);
    }
  });

  it("passes publint and attw", async () => {
    expect(await run(scratch, tool("publint"), "--strict", tarball)).toContain("All good");
    expect(await run(scratch, tool("attw"), "--profile", "node16", "--no-definitely-typed", tarball)).toContain(
      "hulltour/formats",
    );
  });
});
