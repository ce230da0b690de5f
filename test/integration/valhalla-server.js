// Real Valhalla on loopback. Its package has no server, so this passes requests to its Actor and words errors as
// valhalla_service does. Under /table/v1 and /route/v1 it answers in Valhalla's OSRM format.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { Actor } from "@valhallajs/valhallajs";
import { actorConfig } from "../../dist/roads/node/valhalla.js";
import { listen } from "../roads/osrm-stand-in.js";

/** Those of a server that was set up with Valhalla's defaults. */
const LIMITS = { max_distance: 5e6, max_locations: 20, max_matrix_distance: 4e5, max_matrix_location_pairs: 2500 };
const ACTIONS = { "/sources_to_targets": "matrix", "/route": "route", "/locate": "locate" };

function fromOsrm({ pathname, searchParams }) {
  const [, service, , , list] = pathname.split("/");
  const locations = list.split(";").map((pair) => ({ lon: +pair.split(",")[0], lat: +pair.split(",")[1] }));
  const side = (name) => Array.from(searchParams.get(name)?.split(";") ?? locations.keys(), (i) => locations[i]);
  const common = { costing: "auto", format: "osrm" };
  if (service === "route") return ["route", { ...common, locations, shape_format: searchParams.get("geometries") }];
  return ["matrix", { ...common, sources: side("sources"), targets: side("destinations") }];
}

/** Serves the one map whose tiles are in `cache`. */
export async function startValhalla(cache) {
  const config = actorConfig(join(cache, "tiles", readdirSync(join(cache, "tiles"))[0], "tiles"));
  config.service_limits.auto = LIMITS;
  config.loki.use_connectivity = true;
  const actor = new Actor(config);
  const requests = [];
  const server = await listen(async (request, response) => {
    const url = new URL(request.url, "http://127.0.0.1");
    const isOwn = request.method === "POST";
    const [action, query] = isOwn ? [ACTIONS[url.pathname], JSON.parse(await text(request))] : fromOsrm(url);
    const body = await actor[action](query).catch(({ code, message, httpCode, httpMessage }) => {
      response.statusCode = httpCode;
      return { error_code: code, error: message, status_code: httpCode, status: httpMessage };
    });
    requests.push(`${action} ${response.statusCode}`);
    response.end(JSON.stringify(body));
  });
  return { ...server, requests };
}
