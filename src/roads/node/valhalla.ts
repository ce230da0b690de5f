import { RoadError } from "../service.js";
import { COSTINGS } from "../valhalla.js";
import { builtIn, host, reasonOf } from "./built-in.js";

/** Each method rejects with Valhalla's `code` and `httpCode`. */
export type Actor = Record<"matrix" | "route" | "locate", (request: object) => Promise<unknown>>;

interface ValhallaPackage {
  version: string;
  /** The folder of its programs. */
  programs: string;
  /** Loads the native code. */
  actor(config: object): Actor;
}

const PACKAGE = "@valhallajs/valhallajs";
const TESTED_VERSION = "3.9.2";

function isOwnCheckout(): boolean {
  try {
    return JSON.parse(builtIn("fs").readFileSync("package.json", "utf8")).name === "hulltour";
  } catch {
    return false;
  }
}

/** Looks beside this package, then in the working folder, where the install line puts it for a global hulltour. */
export function findValhalla(): ValhallaPackage {
  const { dirname, join } = builtIn("path");
  const fs = builtIn("fs");
  // A CommonJS bundle has no URL.
  const url: string | undefined = import.meta.url;
  const here = url?.startsWith("file:") ? builtIn("url").fileURLToPath(url) : join(host.cwd(), "index.js");
  const load = builtIn("module").createRequire(here);
  const folders = [dirname(here), host.cwd()];
  let folder: string;
  try {
    folder = dirname(load.resolve(PACKAGE, { paths: folders }));
  } catch {
    // In hulltour's own checkout, npm passes over an optional peer unless it is asked for as something else.
    const flags = isOwnCheckout() ? " --no-save --save-dev" : "";
    const line = `npm install ${PACKAGE}@${TESTED_VERSION}${flags}`;
    throw new RoadError(`Roads from an extract need Valhalla, which is not installed. To install it: ${line}`);
  }
  const programs = join(folder, host.platform, host.arch);
  if (!fs.existsSync(programs)) {
    throw new RoadError(`Valhalla has no build for ${host.platform} on ${host.arch}. Use a road server instead.`);
  }
  return {
    version: JSON.parse(fs.readFileSync(join(folder, "package.json"), "utf8")).version,
    programs,
    actor(config) {
      try {
        return new (load(folder).Actor)(config);
      } catch (error) {
        throw new RoadError(`Valhalla is installed, but does not start here: ${reasonOf(error)}`);
      }
    },
  };
}

/** Raise this with any change here or to the build that could change an answer: it is part of the cache's keys. */
export const CONFIG_VERSION = 1;

/** No two places on Earth are farther apart. */
const ANY_DISTANCE = 2.1e7;

const LIMITS = {
  max_distance: 20 * ANY_DISTANCE,
  max_locations: 10_000,
  max_matrix_distance: ANY_DISTANCE,
  max_matrix_location_pairs: 1e6,
};

/** Valhalla does not start without these, though no request of ours meets them. */
const UNUSED_LIMITS = {
  skadi: { max_shape: 0, min_resample: 0 },
  isochrone: { max_contours: 0, max_time_contour: 0, max_distance_contour: 0, max_distance: 0, max_locations: 0 },
  trace: {
    max_distance: 0,
    max_gps_accuracy: 0,
    max_search_radius: 0,
    max_shape: 0,
    max_alternates: 0,
    max_alternates_shape: 0,
  },
  max_alternates: 0,
  max_exclude_locations: 0,
  max_exclude_polygons_length: 0,
  max_exclude_polygons_vertices: 0,
  max_linear_cost_edges: 0,
  max_timedep_distance: 0,
  min_linear_cost_factor: 1,
};

const hierarchy = (arterialMetres: number): object => ({
  hierarchy_limits: {
    max_up_transitions: { 1: 400, 2: 100 },
    expand_within_distance: { 0: 1e8, 1: arterialMetres, 2: 5000 },
  },
});

/**
 * Valhalla's usual settings, without a public server's limits. They are written out because the script that
 * comes with it needs Python.
 */
export function actorConfig(tiles: string): object {
  return {
    logging: { type: "" },
    mjolnir: { tile_dir: tiles },
    loki: {
      actions: ["locate", "route", "sources_to_targets"],
      // So that a stop on an island has empty cells, where otherwise the whole table is refused.
      use_connectivity: false,
      service_defaults: {
        radius: 0,
        minimum_reachability: 50,
        search_cutoff: 35_000,
        node_snap_tolerance: 5,
        street_side_tolerance: 5,
        street_side_max_distance: 1000,
        heading_tolerance: 60,
        mvt_min_zoom_road_class: [7, 7, 8, 11, 11, 12, 13, 14],
        mvt_cache_min_zoom: 11,
      },
    },
    thor: {
      // Without the second pass, which a route always gets, a table has no way out of some private roads.
      costmatrix: { allow_second_pass: true, ...hierarchy(20_000) },
      bidirectional_astar: hierarchy(20_000),
      unidirectional_astar: hierarchy(100_000),
    },
    meili: { default: { breakage_distance: 2000 } },
    service_limits: {
      ...Object.fromEntries(Object.values(COSTINGS).map((costing) => [costing, LIMITS])),
      ...UNUSED_LIMITS,
      max_reachability: 100,
      max_radius: 200,
    },
  };
}
