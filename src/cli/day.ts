// The flags of a working day: loads, what puts the time columns to use, and warnings where a rule may be misread.
import { note, warn } from "../formats/source/messages.js";
import { stopFinder } from "../formats/source/stop-finder.js";
import { startOf, stopCount, unitOf, windowsOf } from "../formats/source/stops.js";
import { UNITS } from "../formats/source/units.js";
import type { Source } from "../formats/types.js";
import { inputError, show } from "../model/diagnostics.js";
import { type Flags, itemsOf, perStop } from "./flags.js";

export async function loadLoads(source: Source, flags: Flags, listed: number): Promise<Source> {
  const [deliveries, pickups] = [flags.deliveries, flags.pickups].map((list) =>
    list === undefined ? undefined : perStop(list, listed, stopCount(source.problem)),
  );
  const shipments = flags.shipment?.map((text) => {
    const [from, to, ...amounts] = itemsOf(text);
    if (!to) {
      const form = "two stops and any amount, as in Mill,Bakery,30kg";
      throw inputError("invalid-value", `--shipment must be ${form}, not ${show(text)}`, { field: "shipments" });
    }
    if (amounts.slice(0, -1).some((amount) => /^[\d.]+$/.test(amount)))
      throw inputError("invalid-value", `--shipment ${show(text)}: write 1.5 for 1,5, and put + between kinds`, {
        field: "shipments",
      });
    const [pickup, delivery] = stopFinder(source, "shipments").find([from, to], "--shipment");
    return { pickup, delivery, amount: amounts.join("+") };
  });
  const { capacity, deliveryColumn: delivery, pickupColumn: pickup, shipmentColumn: shipment, deliverToColumn } = flags;
  const columns = {
    delivery,
    pickup,
    shipment,
    deliverTo: deliverToColumn === undefined ? undefined : [deliverToColumn],
  };
  const { withLoads } = await import("../formats/loads/loads.js");
  return withLoads(source, { capacity, columns, deliveries, pickups, shipments });
}

export function asksForTimes(flags: Flags): boolean {
  const { earliestColumn, latestColumn, earliest2Column, latest2Column, serviceColumn, latenessColumn } = flags;
  const columns = [earliestColumn, latestColumn, earliest2Column, latest2Column, serviceColumn, latenessColumn];
  const { speed, depart, backBy, now, lateness, endByClosing, schedule, roads, matrix, afterColumn } = flags;
  const others = [speed, depart, backBy, now, lateness, endByClosing, schedule, roads, matrix, afterColumn];
  const isAsked = [...columns, ...others, ...(flags.break ?? [])].some((flag) => flag !== undefined && flag !== "none");
  return isAsked || (flags.minimize ?? "length") !== "length";
}

/** Rules that do less, or other, than people expect of them. */
export function warnOfMisreadings(source: Source): void {
  const { problem, clock } = source;
  const { budget, service, windows, breaks, now, penalties, prizes, minimize } = problem;
  const unit = unitOf(source);
  const uncounted = [
    Array.from(service ?? []).some(Boolean) && "service",
    windows?.some((_, stop) => stop !== startOf(problem) && windowsOf(problem, stop).some(([from]) => from)) &&
      "waiting",
    breaks?.length && "breaks",
  ].filter(Boolean);
  const isTime = unit ? UNITS[unit].isTime : !problem.durations && (problem.speed ?? 1) === 1;
  if (budget != null && isTime && uncounted.length > 0) {
    const remedy = `give --back-by${prizes ? "" : " and --prizes 1"} in its place`;
    const text = `The budget limits travel alone, and not ${uncounted.join(" or ")}, so the day may be longer. To limit the whole day, ${remedy}.`;
    warn(source, "suspect-input", text, { field: "budget" });
  }
  if (now != null && breaks?.some(({ window }) => (window[1] ?? now) < now)) {
    const text = "A break had to begin before now. If it has been taken, leave it out, or give --break none.";
    warn(source, "suspect-input", text, { field: "breaks" });
  }
  if (clock && penalties && (minimize ?? "length") !== "length" && !(unit && UNITS[unit].isTime))
    note(source, `The penalties count as seconds, since the ${minimize} is minimised.`);
}
