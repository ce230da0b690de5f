import { type InputError, inputError } from "../../model/diagnostics.js";
import type { Reply } from "../http.js";
import { listPositions, type Place } from "../places.js";
import { type Call, RoadError, type Service } from "../service.js";
import type { RoadProfile } from "../types.js";
import { locate, type Valhalla, valhalla } from "../valhalla.js";
import { FAR_FROM_ROAD } from "../warnings.js";
import { builtIn, reasonOf } from "./built-in.js";
import { cacheFolder, digest, openCache } from "./cache.js";
import { buildTiles, ensureTiles } from "./tiles.js";
import { type Actor, actorConfig, CONFIG_VERSION, findValhalla } from "./valhalla.js";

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
  return inputError(
    "far-from-road",
    `Outside the roads of ${name}${covers}: ${listPositions(strays)}. Correct the position, or use a larger extract.`,
    { stops: strays.map(({ stop }) => stop) },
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

/** In degrees. */
interface Bounds {
  west: number;
  east: number;
  north: number;
  south: number;
}

/** More than any file's first block takes. */
const HEAD_BYTES = 128 * 1024;

/** The whole numbers and byte strings of a protocol buffer, by field number. Those are all that the header has. */
function fieldsOf(bytes: Buffer): { numbers: number[]; strings: Buffer[] } {
  const fields = { numbers: [] as number[], strings: [] as Buffer[] };
  let at = 0;
  const varint = (): number => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = bytes.readUInt8(at++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };
  while (at < bytes.length) {
    const [tag, value] = [varint(), varint()];
    if ((tag & 7) === 2) {
      fields.strings[tag >> 3] = bytes.subarray(at, at + value);
      at += value;
    } else {
      fields.numbers[tag >> 3] = value;
    }
  }
  return fields;
}

/**
 * A file is a length, a BlobHeader (1: type, 3: the Blob's size) and a Blob (1: raw, 3: zlib), over and over. The first
 * Blob is a HeaderBlock, whose field 1 may hold the bounds: left, right, top and bottom, in zigzag nanodegrees.
 */
function boundsOf(head: Buffer): Bounds | null {
  const blobAt = 4 + head.readUInt32BE(0);
  const header = fieldsOf(head.subarray(4, blobAt));
  if (header.strings[1].toString() !== "OSMHeader") throw new Error("no header");
  const { strings: blob } = fieldsOf(head.subarray(blobAt, blobAt + header.numbers[3]));
  const block = blob[3] ? builtIn("zlib").inflateSync(blob[3]) : blob[1];
  const box = block && fieldsOf(block).strings[1];
  if (!box) return null;
  const [, west, east, north, south] = fieldsOf(box).numbers.map((n) => (n % 2 ? -(n + 1) : n) / 2e9);
  return { west, east, north, south };
}

/** Checks that a file is an extract, and gives the bounds that it states. */
async function readBounds(file: string): Promise<Bounds | null> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of builtIn("fs").createReadStream(file, { end: HEAD_BYTES })) chunks.push(chunk);
  } catch (error) {
    const reason = reasonOf(error);
    throw inputError(
      "unreadable-file",
      `Cannot read the extract ${file}: ${reason === "ENOENT" ? "there is no such file" : reason}.`,
    );
  }
  try {
    return boundsOf(Buffer.concat(chunks));
  } catch {
    throw inputError(
      "unsupported-format",
      `${file} is not an OpenStreetMap extract in the .osm.pbf format. Download it again.`,
    );
  }
}
