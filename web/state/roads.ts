// Fetches what a plan needs from its roads: the table before a solve, and the way along them after it.

import { signal } from "@preact/signals";
import type { RoadRequest, RoadTable } from "hulltour/roads";
import { InputError, say } from "../../src/model/diagnostics.ts";
import { explain } from "../failure.ts";
import { pairsOf } from "../map/surface.ts";
import { stopPhrase } from "../plan/names.ts";
import type { Plan } from "../plan/plan.ts";
import type { RoadCache } from "../roads/cache.ts";
import { callsOf } from "../roads/ways.ts";
import { inOurWords } from "../ui/messages.ts";
import { isDragging, notice } from "./screen.ts";

/** A table of more would take a server too long, and the browser too much memory. */
const MOST_STOPS = 2000;
/** A stop that is moved by keys is asked about once they rest. */
const PAUSE_MILLISECONDS = 200;

/** Of the plan's present stops, once it has come. */
export const table = signal<RoadTable | null>(null);
/** What is being fetched, in words. */
export const progress = signal("");
/** Counts the times that the road cache has gained ways. */
export const traced = signal(0);
/** The servers that have been sent positions during this visit. */
export const contacted = signal<readonly string[]>([]);

let running = new AbortController();
let tracing: Promise<void> = Promise.resolve();

/** Ends what is being fetched for an earlier plan, and shows this one's table if it is at hand. */
export function followRoads({ roadCache, task }: Plan): void {
  running.abort();
  running = new AbortController();
  progress.value = "";
  table.value = roadCache?.cached(pairsOf(task.points)) ?? null;
}

function requestFor(roadCache: RoadCache, names: string[]): RoadRequest & { signal: AbortSignal } {
  const { signal } = running;
  if (roadCache.live && !contacted.value.includes(roadCache.name))
    contacted.value = [...contacted.value, roadCache.name];
  return {
    names,
    signal,
    onProgress({ message }) {
      if (!signal.aborted) progress.value = message;
    },
  };
}

/** Resolves with whether the table is still wanted. Rejects with what went wrong. */
export async function fetchTable(plan: Plan, roadCache: RoadCache): Promise<boolean> {
  const { signal } = running;
  const { points, rows, roads } = plan.task;
  if (rows.length > MOST_STOPS)
    throw new InputError(`the page takes up to ${MOST_STOPS} stops by road; the command takes more`);
  do await new Promise((resolve) => setTimeout(resolve, roadCache.live ? PAUSE_MILLISECONDS : 0));
  while (isDragging.value && !signal.aborted);
  if (signal.aborted) return false;
  try {
    const names = Array.from(rows, (_, stop) => stopPhrase(plan, stop));
    const fetched = await roadCache.table(pairsOf(points), requestFor(roadCache, names));
    if (signal.aborted) return false;
    if (roads && !fetched[roads]) throw new InputError(`${roadCache.name} gives no ${roads}`);
    table.value = fetched;
    progress.value = "";
    return true;
  } catch (error) {
    if (signal.aborted) return false;
    throw error;
  }
}

export function fetchWays(plan: Plan, tour: Int32Array): void {
  const { roadCache, task } = plan;
  if (!roadCache?.live) return;
  const [calls, points] = [callsOf(tour, task.open), pairsOf(task.points)];
  const request = requestFor(
    roadCache,
    calls.map((stop) => stopPhrase(plan, stop)),
  );
  tracing = roadCache
    .trace(
      calls.map((stop) => points[stop]),
      request,
    )
    .then(() => void traced.value++)
    .catch((error) => {
      if (request.signal.aborted) return;
      const action = { label: "Try again", run: () => fetchWays(plan, tour) };
      notice.value = {
        text: inOurWords(say`The route goes by road costs, but is drawn straight: ${explain(error).phrase}`),
        action,
      };
    });
}

/** Resolves once no way is being fetched. */
export const waysFetched = () => tracing;
