import { type Call, RoadError } from "../service.js";
import { builtIn, host, reasonOf } from "./built-in.js";
import { digest, OWNER_ONLY } from "./cache.js";

/** Lists each tile with its size. Valhalla takes a missing tile for land without roads, so the list is checked. */
const MANIFEST = "manifest.json";

async function listTiles(folder: string): Promise<string> {
  const fs = builtIn("fs/promises");
  const { join } = builtIn("path");
  const names = (await fs.readdir(folder, { recursive: true })).filter((name) => name.endsWith(".gph")).sort();
  const tiles = await Promise.all(names.map(async (name) => [name, (await fs.stat(join(folder, name))).size]));
  return JSON.stringify({ version: 1, tiles });
}

async function isWhole(folder: string): Promise<boolean> {
  try {
    const manifest = await builtIn("fs/promises").readFile(builtIn("path").join(folder, MANIFEST), "utf8");
    return manifest === (await listTiles(folder));
  } catch {
    return false;
  }
}

function isRunning(pid: number): boolean {
  try {
    return host.kill(pid, 0);
  } catch (error) {
    return reasonOf(error) !== "ESRCH";
  }
}

/** Removes the drafts of this machine's processes that were killed. */
async function sweep(parent: string, prefix: string): Promise<void> {
  const fs = builtIn("fs/promises");
  for (const name of await fs.readdir(parent)) {
    if (!name.startsWith(prefix) || isRunning(Number.parseInt(name.slice(prefix.length), 10))) continue;
    await fs.rm(builtIn("path").join(parent, name), { recursive: true, force: true }).catch(() => {});
  }
}

/**
 * Sees that `folder` holds whole tiles. A build has a draft folder to itself, which is renamed when it is finished; so
 * one that is interrupted leaves nothing that could be taken for tiles, and of two at once the first to finish stands.
 */
export async function ensureTiles(folder: string, build: (draft: string) => Promise<void>): Promise<void> {
  if (await isWhole(folder)) return;
  const fs = builtIn("fs/promises");
  const { dirname, join } = builtIn("path");
  const parent = dirname(folder);
  const prefix = `draft-${digest(builtIn("os").hostname()).slice(0, 8)}-`;
  let draft: string;
  try {
    await fs.mkdir(parent, { recursive: true, mode: OWNER_ONLY });
    await sweep(parent, prefix);
    draft = await fs.mkdtemp(join(parent, `${prefix}${host.pid}-`));
  } catch (error) {
    throw new RoadError(`Cannot keep tiles in ${parent} (${reasonOf(error)}). Set HULLTOUR_CACHE to another folder.`);
  }
  try {
    await build(draft);
    await fs.writeFile(join(draft, MANIFEST), await listTiles(draft));
    const publish = async (): Promise<boolean> => {
      await fs.rename(draft, folder).catch(() => {});
      return isWhole(folder);
    };
    if (await publish()) return;
    // Damaged tiles are in the way.
    await fs.rm(folder, { recursive: true, force: true });
    if (!(await publish())) throw new RoadError(`Cannot keep tiles in ${folder}. Remove it, and try again.`);
  } finally {
    await fs.rm(draft, { recursive: true, force: true });
  }
}

/** How the log of valhalla_build_tiles announces its stages, and what to call them. */
const STAGES: [RegExp, string][] = [
  [/Parsing ways/, "reading roads"],
  [/Parsing nodes/, "reading junctions"],
  [/Creating graph edges/, "joining roads"],
  [/Enhancing local graph/, "setting speeds"],
  [/HierarchyBuilder/, "ranking roads"],
  [/Adding complex turn restrictions/, "adding turn restrictions"],
  [/Validating/, "checking"],
];

/** Resolves once the program has ended: with why it failed, or with `null`. */
function run(program: string, args: string[], onLine: (line: string) => void, signal?: AbortSignal) {
  signal?.throwIfAborted();
  return new Promise<string | null>((resolve) => {
    const child = builtIn("child_process").spawn(program, args, {
      stdio: ["ignore", "pipe", "pipe"],
      signal,
      killSignal: "SIGKILL",
    });
    let last = "";
    for (const input of [child.stdout, child.stderr]) {
      builtIn("readline")
        .createInterface({ input })
        .on("line", (line) => {
          if (!/\[(INFO|WARN|TIMING)\]/.test(line)) last = line.replace(/^.*(\[ERROR\]|what\(\):)/, "").trim() || last;
          onLine(line);
        });
    }
    child.on("error", (error) => {
      last = reasonOf(error);
    });
    child.on("close", (code, killer) => resolve(code === 0 ? null : last || `it ended with ${killer ?? code}`));
  });
}

/** Runs Valhalla's programs on an extract, and leaves the tiles in `folder`/tiles. */
export async function buildTiles(programs: string, extract: string, folder: string, call: Call): Promise<void> {
  const fs = builtIn("fs/promises");
  const { basename, join, resolve } = builtIn("path");
  const admin = join(folder, "admin.sqlite");
  const config = { logging: { type: "std_out", color: false }, mjolnir: { tile_dir: join(folder, "tiles"), admin } };
  const args = ["--inline-config", JSON.stringify(config), resolve(extract)];
  const total = STAGES.length + 1;
  let done = 0;
  const report = (stage: string): void => {
    const message = `Preparing ${basename(extract)}, once only: ${stage} (${Math.min(done + 1, total)} of ${total})`;
    call.report({ phase: "tiles", done, total, message });
  };
  const onLine = (line: string): void => {
    const stage = STAGES.findIndex(([pattern]) => pattern.test(line));
    if (stage < done) return;
    done = stage + 1;
    report(STAGES[stage][1]);
  };

  // Borders tell the side of the road and the rules of access. An extract may have none that are whole.
  report("reading borders");
  if (await run(join(programs, "valhalla_build_admins"), args, () => {}, call.signal)) {
    await fs.rm(admin, { force: true });
  }
  const failure = await run(join(programs, "valhalla_build_tiles"), args, onLine, call.signal);
  call.signal?.throwIfAborted();
  if (failure) {
    const advice = "Check that the file is whole and has roads, and that there is enough memory and disk space.";
    throw new RoadError(`Valhalla could not prepare ${basename(extract)}: ${failure}. ${advice}`);
  }
  await fs.rm(admin, { force: true });
  done = total;
  report("done");
}
