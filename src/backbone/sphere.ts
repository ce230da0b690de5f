import { cosLatitude, eastward, RADIANS } from "../model/metrics.js";

type Vector = [number, number, number];

/** How far inside its hemisphere every place must be, as a cosine: nearer the rim, the projection loses digits. */
const RIM = 1e-3;
const MOST_STEPS = 2000;
const MOST_SCANS = 30;

/**
 * The gnomonic projection of [longitude, latitude] degrees, or `null` if no open hemisphere is found to hold them.
 * It turns great circles into straight lines, so the planar hull of the image is the spherical hull.
 */
export function flattenHemisphere(degrees: Float64Array): Float64Array | null {
  const centre = hemisphereCentre(degrees);
  if (!centre) return null;
  const longitude = Math.atan2(centre[1], centre[0]) / RADIANS;
  const latitude = Math.atan2(centre[2], Math.hypot(centre[0], centre[1])) / RADIANS;
  const [sin0, cos0] = [Math.sin(latitude * RADIANS), cosLatitude(latitude)];
  const flat = new Float64Array(degrees.length);
  for (let i = 0; i < degrees.length; i += 2) {
    // Written in differences from the centre, so that places a millimetre apart keep their digits.
    const east = eastward(longitude, degrees[i]) * RADIANS;
    const north = (degrees[i + 1] - latitude) * RADIANS;
    const cos = cosLatitude(degrees[i + 1]);
    const bend = 2 * cos * Math.sin(east / 2) ** 2;
    const depth = Math.cos(north) - cos0 * bend;
    flat[i] = (cos * Math.sin(east)) / depth;
    flat[i + 1] = (Math.sin(north) + sin0 * bend) / depth;
  }
  return flat;
}

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/**
 * The point of the places' 3-D hull nearest the Earth's centre points to the best hemisphere. Gilbert's iteration
 * walks towards it, on the few places that have been the farthest from the centre so far.
 */
export function hemisphereCentre(degrees: Float64Array): Vector | null {
  const units = new Float64Array((degrees.length / 2) * 3);
  for (let i = 0, at = 0; i < degrees.length; i += 2) {
    const cos = cosLatitude(degrees[i + 1]);
    units[at++] = cos * Math.cos(degrees[i] * RADIANS);
    units[at++] = cos * Math.sin(degrees[i] * RADIANS);
    units[at++] = Math.sin(degrees[i + 1] * RADIANS);
  }
  let centre: Vector = [units[0], units[1], units[2]];
  const extremes = [...centre];
  const holds = (place: Vector, margin: number): boolean => dot(place, centre) > margin * Math.hypot(...centre);
  for (let scan = 0; scan < MOST_SCANS; scan++) {
    const outlier = farthest(units, centre);
    if (holds(outlier, RIM)) return centre;
    extremes.push(...outlier);
    for (let step = 0; step < MOST_STEPS; step++) {
      const place = farthest(extremes, centre);
      if (dot(place, centre) > 0.9 * dot(centre, centre)) break;
      const way: Vector = [place[0] - centre[0], place[1] - centre[1], place[2] - centre[2]];
      const share = Math.min(1, -dot(centre, way) / dot(way, way));
      centre = [centre[0] + share * way[0], centre[1] + share * way[1], centre[2] + share * way[2]];
      if (!(Math.hypot(...centre) > RIM)) return null;
    }
  }
  return null;
}

function farthest(units: ArrayLike<number>, [x, y, z]: Vector): Vector {
  let [least, at] = [Infinity, 0];
  for (let i = 0; i < units.length; i += 3) {
    const height = units[i] * x + units[i + 1] * y + units[i + 2] * z;
    if (height < least) [least, at] = [height, i];
  }
  return [units[at], units[at + 1], units[at + 2]];
}
