import { inputError, show } from "../model/diagnostics.js";
import { type Address, connect, readAddress } from "./http.js";
import { loadCache, loadExtract } from "./node/load.js";
import { osrm } from "./osrm.js";
import { Paths } from "./paths.js";
import { distinct, readPlaces } from "./places.js";
import type { Call, Service } from "./service.js";
import { Tables } from "./tables.js";
import type { RoadEngine, RoadOptions, RoadProfile, RoadProgress, RoadRequest, Roads } from "./types.js";
import { valhalla } from "./valhalla.js";
import { reviewTable } from "./warnings.js";

/** `identity` is all that the answers depend on. The cache keeps only a digest of it. */
type Start = () => Promise<{ service: Service; identity: string }>;

/** Two tables of this size take some 400 MB. */
const MOST_STOPS = 5000;
const OSRM_PROFILES = { car: "driving", bike: "bike", foot: "foot" };

function profileOf(word = ""): RoadProfile {
  if (/bike|cycl/i.test(word)) return "bike";
  return /foot|walk|pedestrian/i.test(word) ? "foot" : "car";
}

function checkOptions({ engine, profile, cache, timeout }: RoadOptions): void {
  const check = (what: string, value: unknown, valid: boolean, wanted: string): void => {
    if (value !== undefined && !valid)
      throw inputError("invalid-value", `The roads' ${what} must be ${wanted}, not ${show(value)}.`, { field: what });
  };
  check("engine", engine, engine === "osrm" || engine === "valhalla", "osrm or valhalla");
  check("profile", profile, Object.hasOwn(OSRM_PROFILES, profile ?? ""), "car, bike or foot");
  check("cache", cache, cache === false || (typeof cache === "string" && cache !== ""), "a folder or false");
  check("timeout", timeout, typeof timeout === "number" && timeout > 0, "a number of seconds above 0");
}

function serverAt(address: Address, engine: RoadEngine, profile: RoadProfile, timeout = 30): Start {
  const server = connect(address, timeout);
  const word = address.profile && profileOf(address.profile) === profile ? address.profile : OSRM_PROFILES[profile];
  const ask = (action: string, request: object, call: Call) => server.ask(`/${action}`, "", request, call);
  // Valhalla's verbose reply to more than 200 × 200 would pass 8 MB.
  const service = engine === "osrm" ? osrm(server, word) : valhalla({ ...server, ask }, profile, 200);
  return async () => ({ service, identity: `${engine} ${word} ${address.base}?${address.query}` });
}

function callOf({ signal, onProgress }: RoadRequest): Call {
  signal?.throwIfAborted();
  let latest: RoadProgress = { phase: "table", done: 0, total: 1, message: "" };
  return {
    signal,
    report(progress) {
      latest = { ...latest, ...progress };
      onProgress?.(latest);
    },
  };
}

/**
 * Road costs from an OSRM or Valhalla server at a URL, or in Node from the path of an .osm.pbf extract. Nothing is
 * read or contacted until a table or a path is asked for.
 */
export function openRoads(source: string, options: RoadOptions = {}): Roads {
  checkOptions(options);
  const text = String(source).trim();
  const address = /^https?:\/\//i.test(text) ? readAddress(text) : null;
  // This does not quote the source, which may be a mistyped address with a key in it.
  if (!address && (!/\.pbf$/i.test(text) || text.includes("://"))) {
    throw inputError(
      "invalid-value",
      "Roads come from an address that begins with http:// or https://, or from an .osm.pbf file.",
    );
  }
  const engine = options.engine ?? (address ? "osrm" : "valhalla");
  if (!address && engine === "osrm")
    throw inputError("conflicting-fields", "An extract goes through Valhalla; OSRM needs a server.", {
      field: "engine",
    });
  const profile = options.profile ?? profileOf(address?.profile);
  const name = address?.host ?? text.replace(/^.*[\\/]/, "");
  const start: Start = address
    ? serverAt(address, engine, profile, options.timeout)
    : () => loadExtract(text, name, profile, options.cache || undefined);

  let started: Promise<{ tables: Tables; paths: Paths }> | undefined;
  const ready = () => {
    started ??= start().then(async ({ service, identity }) => {
      const store = options.cache === false ? undefined : await loadCache(options.cache, identity);
      return { tables: new Tables(service, store), paths: new Paths(service, name, store) };
    });
    // The file or the package may be there next time.
    started.catch(() => {
      started = undefined;
    });
    return started;
  };

  const roads: Roads = {
    name,
    engine,
    profile,
    credit: "© OpenStreetMap contributors",
    async table(points, request = {}) {
      const { known } = request;
      const places = readPlaces(points, request.names);
      if (places.length > MOST_STOPS) {
        throw inputError(
          "too-large",
          `A table of roads takes at most ${MOST_STOPS} stops, and there are ${places.length}.`,
          { field: "points" },
        );
      }
      if (known && !(Array.isArray(known.points) && Array.isArray(known.durations))) {
        throw inputError("invalid-value", "The known table must be one that these roads have given.", {
          field: "known",
        });
      }
      const call = callOf(request);
      const cells = (await (await ready()).tables.get(distinct(places), known, call)).spread(points);
      const diagnostics = reviewTable(cells, places, roads);
      return {
        ...cells,
        warnings: diagnostics.map(({ message }) => message),
        ...(diagnostics.length > 0 && { diagnostics }),
      };
    },
    async path(points, request = {}) {
      const places = readPlaces(points, request.names);
      const call = callOf(request);
      return (await ready()).paths.get(places, call);
    },
  };
  return roads;
}
