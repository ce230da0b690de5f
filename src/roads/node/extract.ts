import { InputError } from "../../model/diagnostics.js";
import type { Reply } from "../http.js";
import { listPositions, type Place } from "../places.js";
import { RoadError } from "../road-error.js";
import type { Call, Service } from "../service.js";
import type { RoadProfile } from "../types.js";
import { locate, type Valhalla, valhalla } from "../valhalla.js";
import { FAR_FROM_ROAD } from "../warnings.js";
import { buildTiles } from "./build-tiles.js";
import { builtIn } from "./built-in.js";
import { cacheFolder, digest, openCache } from "./cache.js";
import { type Bounds, readBounds } from "./pbf-header.js";
import { ensureTiles } from "./tiles.js";
import { actorConfig, CONFIG_VERSION } from "./valhalla-config.js";
import { type Actor, findValhalla } from "./valhalla-package.js";

/** Valhalla holds a search in memory for each row and column, and cannot be stopped within a block. */
const BLOCK_SIDE = 100;

/** A digest of the file's content. A country takes seconds to read, so it is kept for as long as the file is as it was. */
async function fingerprint(file: string, cache: string | undefined): Promise<string> {
  const fs = builtIn("fs");
  const { dev, ino, size, mtimeNs, ctimeNs } = fs.statSync(file, { bigint: true });
  const stamp = [dev, ino, size, mtimeNs, ctimeNs].join();
  const store = openCache(cache, "fingerprints");
  let known = await store.get<string>(stamp);
  if (!known) {
    const hash = builtIn("crypto").createHash("sha256");
    for await (const chunk of fs.createReadStream(file)) hash.update(chunk);
    known = hash.digest("hex");
    await store.set(stamp, known);
  }
  return known;
}

function orAbort<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

function isOutside({ point: [lon, lat] }: Place, { west, east, north, south }: Bounds): boolean {
  return lat < south || lat > north || (west <= east ? lon < west || lon > east : lon < west && lon > east);
}

function outsideError(name: string, strays: Place[], bounds: Bounds | null): InputError {
  const span = (from: number, to: number): string => `${from.toFixed(3)} to ${to.toFixed(3)}`;
  const covers = bounds
    ? `, which spans latitude ${span(bounds.south, bounds.north)} and longitude ${span(bounds.west, bounds.east)}`
    : "";
  return new InputError(
    `Outside the roads of ${name}${covers}: ${listPositions(strays)}. Correct the position, or use a larger extract.`,
  );
}

/** Valhalla in this process. Its tiles are built and its code is loaded only when the cache lacks an answer. */
export async function openExtract(
  file: string,
  name: string,
  profile: RoadProfile,
  cache: string | undefined,
): Promise<{ service: Service; identity: string }> {
  const { join } = builtIn("path");
  const bounds = await readBounds(file);
  const installed = findValhalla();
  const map = digest(`${await fingerprint(file, cache)} ${installed.version} ${CONFIG_VERSION}`);
  const folder = join(cacheFolder(cache), "tiles", map);
  let actor: Actor | undefined;

  const engine: Valhalla = {
    host: name,
    refusal: ({ body }) => new RoadError(`Valhalla failed on ${name}: ${body?.error ?? "it gave no answer"}.`),
    async ask(action, request, call): Promise<Reply> {
      if (!actor) await ensureTiles(folder, (draft) => buildTiles(installed.programs, file, draft, call));
      actor ??= installed.actor(actorConfig(join(folder, "tiles")));
      call.signal?.throwIfAborted();
      const reply = actor[action === "sources_to_targets" ? "matrix" : action](request).then(
        (body) => ({ status: 200, body }),
        (error) => ({ status: error.httpCode ?? 500, body: { error_code: error.code, error: error.message } }),
      );
      return orAbort(reply, call.signal);
    },
  };

  /** An extract's roads run on a little past its bounds, so a stop out there is refused only if none is near. */
  async function check(places: Place[], call: Call): Promise<void> {
    const snaps = await locate(engine, profile, places, call);
    const strays = places.filter(
      (place, i) => snaps[i] === Infinity || (bounds && isOutside(place, bounds) && (snaps[i] ?? 0) > FAR_FROM_ROAD),
    );
    if (strays.length > 0) throw outsideError(name, strays, bounds);
  }

  return { service: { ...valhalla(engine, profile, BLOCK_SIDE), check }, identity: `${map} ${profile}` };
}
