import type { XmlElement } from "@rgrove/parse-xml";
import { say } from "../../model/diagnostics.js";
import { childrenOf, linesOf, parseRoot, textOf } from "../bytes/xml.js";
import { fileError, note, option } from "../source/messages.js";
import { readStopTable } from "../table/stop-table.js";
import type { ReadOptions, Source } from "../types.js";

const DETAILS = ["name", "desc", "cmt", "ele", "time", "sym", "type"];

/** The stops are the waypoints and the points of routes. Tracks record a journey, and are set aside. */
export function readGpx(text: string, options: ReadOptions): Source {
  const root = parseRoot(text, "gpx");
  const routes = childrenOf(root, "rte")
    .map((route) => childrenOf(route, "rtept"))
    .filter((route) => route.length > 0);
  const tracks = childrenOf(root, "trk").length;
  const waypoints = childrenOf(root, "wpt");
  if (options.keepRoute && routes.length !== 1) {
    throw fileError(
      "conflicting-fields",
      say`${option("keepRoute")} needs exactly one route, but the file has ${routes.length}`,
    );
  }
  const { stops, visits, merged } = mergeStops(waypoints, routes);
  if (stops.length === 0) {
    throw fileError(
      "no-stops",
      `the GPX file has no waypoints and no route${tracks ? "; a track is not a list of stops" : ""}`,
    );
  }
  const notes = [`Waypoints: ${waypoints.length}. Route points: ${visits.length}.`];
  if (merged > 0) notes.push(`Route points that repeat a waypoint or their route's start, and count once: ${merged}.`);
  if (tracks > 0) notes.push(`Set aside (not stops): ${tracks} track${tracks > 1 ? "s" : ""}.`);

  const details = DETAILS.filter((tag) => stops.some((stop) => textOf(stop, tag) !== ""));
  const rows = stops.map((stop) => [...positionOf(stop), ...details.map((tag) => textOf(stop, tag))]);
  const table = {
    header: ["lat", "lon", ...details],
    rows,
    lines: linesOf(text, stops),
    counted: "line" as const,
    notes,
  };
  const columns = { name: details.find((tag) => tag === "name" || tag === "desc") ?? "none", ...options.columns };
  const source = readStopTable(table, { ...options, columns });
  if (options.keepRoute) source.problem.order = visits;
  if (routes.length === 1)
    note(
      source,
      options.keepRoute
        ? "The route's order is kept."
        : say`The route's order is free; ${option("keepRoute")} keeps it.`,
    );
  return { ...source, title: textOf(childrenOf(root, "metadata")[0] ?? root, "name") || undefined };
}

/** Planners list a route's stops as waypoints too, and close a round trip by repeating its start. */
function mergeStops(
  waypoints: XmlElement[],
  routes: XmlElement[][],
): { stops: XmlElement[]; visits: number[]; merged: number } {
  const keyOf = (point: XmlElement): string => `${positionOf(point).map(Number)} ${textOf(point, "name")}`;
  const stops = [...waypoints];
  const unvisited = new Map(routes.length > 0 ? waypoints.map((point, stop) => [keyOf(point), stop]) : []);
  const visits: number[] = [];
  for (const route of routes) {
    const closes = route.length > 1 && keyOf(route[0]) === keyOf(route[route.length - 1]);
    for (const point of closes ? route.slice(0, -1) : route) {
      visits.push(unvisited.get(keyOf(point)) ?? stops.push(point) - 1);
      unvisited.delete(keyOf(point));
    }
  }
  return { stops, visits, merged: waypoints.length + routes.flat().length - stops.length };
}

const positionOf = ({ attributes }: XmlElement): string[] =>
  [attributes.lat, attributes.lon].map((value = "") => value.trim());
