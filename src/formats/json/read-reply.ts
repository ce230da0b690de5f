import { InputError, show } from "../../model/diagnostics.js";
import { checkLimit } from "../limits.js";
import type { ReadOptions, Source } from "../types.js";
import { type Costs, inBaseUnit, UNITS } from "../units.js";
import { mention, warn } from "../warnings.js";
import type { Reply, Waypoint } from "./replies.js";

/** Metres or seconds. Two stops on one stretch of road can come out this far below 0. */
const SMALL = 100;
/** Degrees: some tens of metres. A service may take a stop to one side of a road to leave, and to the other to arrive. */
const SAME_PLACE = 5e-4;
const SAME_STOPS = "ask for the table with the same places as sources and as destinations";

/** The costs are one table of a service's reply, and the other is kept for the totals. */
export function readReply(reply: Reply, options: ReadOptions): Source {
  const { service, lengthUnit = "m", credit, guessed } = reply;
  const costs = options.costs ?? (reply.durations === undefined ? "distances" : "durations");
  const other = costs === "durations" ? "distances" : "durations";
  const table = reply[costs];
  if (!Array.isArray(table))
    throw new InputError(`the ${service} reply has no ${costs}; ask for them, or change --costs`);
  checkLimit("stops in a matrix", table.length);
  const size = table.length;
  const odd = table.find((row) => Array.isArray(row) && row.length !== size);
  if (odd)
    throw new InputError(
      `the ${service} table is not square: ${size} sources, ${odd.length} destinations; ${SAME_STOPS}`,
    );
  const stops = stopsOf(reply, size);
  const units = { durations: "s", distances: lengthUnit } as const;

  const negative: number[][] = [];
  const checked = (kind: typeof costs): Costs =>
    (reply[kind] as unknown[]).map((row, from) => {
      if (!Array.isArray(row)) throw new InputError(`${kind}[${from}] must be a list, not ${show(row)}`);
      return row.map((cost, to) => {
        if (from === to) return 0;
        if (cost === null || (typeof cost === "number" && cost >= 0)) return cost;
        if (typeof cost !== "number" || cost * UNITS[units[kind]].size < -SMALL) {
          throw new InputError(
            `${kind}[${from}][${to}] of the ${service} reply must be a cost or null, not ${show(cost ?? "nothing")}`,
          );
        }
        if (kind === costs) negative.push([from, to, cost]);
        return 0;
      });
    });
  const spare = reply[other];
  const isSound = (row: unknown): boolean =>
    Array.isArray(row) &&
    row.length === size &&
    row.every((cost) => cost === null || (cost * UNITS[units[other]].size >= -SMALL && typeof cost === "number"));
  const hasBoth = Array.isArray(spare) && spare.length === size && spare.every(isSound);
  const source: Source = {
    problem: { matrix: checked(costs) },
    names:
      stops?.some(({ name }) => name) || (stops && service === "OSRM") ? stops?.map(({ name }) => name) : undefined,
    display: stops?.[0].location && { points: stops.map(({ location }) => location as number[]), geographic: true },
    unit: units[costs],
    travel:
      hasBoth || credit ? { ...(hasBoth && { [other]: inBaseUnit(checked(other), units[other]) }), credit } : undefined,
    notes: [
      `The ${costs} of ${/^[Oo]/.test(service) ? "an" : "a"} ${service} table${spare ? `; for the other one, give --costs ${other}` : ""}.`,
    ],
  };
  if (negative.length > 0) {
    const [from, to, cost] = negative[0];
    warn(
      source,
      `Negative ${costs} count as 0: ${negative.length}, such as ${cost} from ${mention(source, from)} to ${mention(source, to)}. Check that those stops are side by side.`,
    );
  }
  if (guessed)
    warn(
      source,
      `Legs that have no road, and that the server guessed from a straight line: ${guessed}. For roads alone, ask without fallback_speed.`,
    );
  return source;
}

function stopsOf(reply: Reply, size: number): Waypoint[] | undefined {
  const [sources, destinations] = [reply.sources, reply.destinations].map((list) =>
    size > 0 && list?.length === size ? list : undefined,
  );
  const apart = sources?.findIndex(({ name, location }, i) => {
    const twin = destinations?.[i];
    if (!location || !twin?.location) return twin && twin.name !== name;
    return twin.location.some((value, axis) => Math.abs(value - location[axis]) > SAME_PLACE);
  });
  if (apart === undefined || apart < 0) return sources ?? destinations;
  throw new InputError(
    `sources[${apart}] and destinations[${apart}] of the ${reply.service} table are different places; ${SAME_STOPS}`,
  );
}
