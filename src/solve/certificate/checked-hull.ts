import { type Backbone, givenChain, hullBackbone } from "../../backbone/backbone.js";
import { hemisphereCentre } from "../../backbone/sphere.js";
import { chainFor } from "../../engines/branch-and-cut/capability.js";
import { RADIANS } from "../../model/metrics.js";
import type { Run } from "../../run/run.js";
import { hullRanks } from "../../verify/hull.js";
import type { Centre } from "./heading.js";

/** Metres for each stop. On a smaller hull, the checker's allowance for its own projection would undo a proof. */
const LEAST_WIDTH = 1e-9;

/**
 * The backbone, as the checker will accept it. A hull on the sphere is found in doubles, so of stops that lie along a
 * great circle it may hold some that are a hair inside. Those become free.
 */
export function checkedHull({ instance, distance }: Run, backbone: Backbone): { backbone: Backbone; centre: Centre } {
  const { costs, size } = instance;
  const { source, stops } = backbone;
  if (costs.metric !== "haversine" || source !== "hull" || !chainFor(instance, backbone))
    return { backbone, centre: undefined };
  const axis = hemisphereCentre(costs.xy);
  if (!axis || !stops.some((stop) => distance(stops[0], stop) > LEAST_WIDTH * size))
    return { backbone: givenChain(instance), centre: undefined };
  const [x, y, z] = axis;
  const centre = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))].map((angle) => angle / RADIANS || 0);
  const points = Array.from({ length: size }, (_, stop) => [costs.xy[2 * stop], costs.xy[2 * stop + 1]]);
  const ranks = hullRanks({ metric: costs.metric, points }, centre);
  const hull = Int32Array.from(new Set(stops)).filter((stop) => ranks[stop] >= 0);
  const kept =
    hull.length > 0
      ? hullBackbone(
          instance,
          hull.sort((a, b) => ranks[a] - ranks[b]),
        )
      : givenChain(instance);
  return { backbone: kept, centre };
}
