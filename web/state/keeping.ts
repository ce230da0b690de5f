// Keeps the plan across a reload, and takes one from a link.
import { batch, effect, signal } from "@preact/signals";
import { EXAMPLES, openExample } from "../examples/examples.ts";
import { type Input, NO_STOPS, type Plan } from "../plan/plan.ts";
import { RoadCache } from "../roads/cache.ts";
import { localRoads } from "../roads/local.ts";
import { Unreadable } from "../store/checks.ts";
import { erase, load, save } from "../store/database.ts";
import { fromFragment, isLink } from "../store/link.ts";
import { fromStored } from "../store/read.ts";
import { upgraded } from "../store/upgrade.ts";
import { type Snapshot, storedInput, toStored } from "../store/write.ts";
import { canRedo, canUndo, commit, forgetHistory, hasPlan, plan } from "./history.ts";
import { prefer } from "./preferences.ts";
import { table, traced } from "./roads.ts";
import { isDragging, notice, tiles } from "./screen.ts";
import { answer, phase, tour } from "./solution.ts";

/** In numbers to be written. A small plan is stored at once, a large one after a pause, and a huge one not at all. */
const SIZES = { small: 50_000, huge: 5_000_000 };
const PAUSE_MILLISECONDS = 1000;

export const keeping = signal<"nothing" | "kept" | "too large" | "refused">("nothing");

/** The plan that the page began with: the example, or the stored one. Until it is edited there is nothing to store. */
let untouched: Plan | null = null;
let pause: ReturnType<typeof setTimeout> | undefined;
let turn = 0;
const inputs = new WeakMap<Input, object | undefined>();

export function snapshot(): Snapshot {
  const isHeld = phase.value !== "solving" && answer.value?.status === "feasible";
  return {
    plan: plan.value,
    tour: answer.value || phase.value === "solving" ? tour.value : NO_STOPS,
    isHeld,
    table: table.value,
  };
}

function sizeOf({ reading, task }: Plan): number {
  return 10 * reading.rowCount + (task.matrix || task.roads || task.durations ? reading.rowCount ** 2 : 0);
}

async function keep(): Promise<void> {
  pause = undefined;
  const [mine, kept] = [++turn, snapshot()];
  const { input } = kept.plan;
  try {
    const fits = sizeOf(kept.plan) <= SIZES.huge;
    if (fits && input && !inputs.has(input)) inputs.set(input, await storedInput(input));
    if (mine !== turn) return;
    await (fits ? save(toStored(kept, input ? inputs.get(input) : undefined)) : erase());
    if (mine === turn) setKeeping(fits ? "kept" : "too large");
  } catch {
    // An earlier plan that came back in place of this one would mislead.
    await erase().catch(() => {});
    setKeeping("refused");
  }
}

function setKeeping(now: typeof keeping.value): void {
  if (now !== keeping.value && now !== "kept") {
    const why = now === "refused" ? "This browser would not store the plan" : "This plan is too large to store";
    notice.value = { text: `${why}, so a reload will lose it. Download it as JSON to keep it.` };
  }
  keeping.value = now;
}

function keepChanges(): void {
  // The route is stored when its solve ends, not at each report.
  const changes = [phase.value, table.value, traced.value];
  if (!changes || isDragging.value || (plan.value === untouched && !canUndo.value && !canRedo.value)) return;
  clearTimeout(pause);
  if (sizeOf(plan.value) > SIZES.small) pause = setTimeout(keep, PAUSE_MILLISECONDS);
  else queueMicrotask(keep);
}

/** Roads that `hulltour ui` offers again are connected again. */
function restore({ plan: stored, table: known, ...route }: Snapshot): void {
  const { roadCache } = stored;
  if (!roadCache || roadCache.name !== localRoads?.name || roadCache.profile !== localRoads.profile) {
    commit(upgraded(stored), route);
    return;
  }
  const connected = new RoadCache(roadCache, localRoads, known ?? undefined);
  for (const [leg, way] of roadCache.ways) connected.ways.set(leg, way);
  commit({ ...upgraded(stored), roadCache: connected }, route);
}

function reportUnreadable(what: string, error: unknown): void {
  const why = error instanceof Unreadable ? error.message : "it is damaged";
  notice.value = { text: `${what} cannot be opened, because ${why}.`, isFault: true };
}

async function openLink(): Promise<void> {
  if (!isLink(location.hash)) return;
  const fragment = location.hash;
  // From now on a reload brings back the stored plan, with its edits and ticks.
  history.replaceState(null, "", location.pathname + location.search);
  try {
    const [{ plan: linked, ...route }, hadOwn] = [await fromFragment(fragment), keeping.value === "kept"];
    commit(upgraded(linked), route);
    if (hadOwn) notice.value = { text: "This plan is from the link. Undo brings back the one that you had." };
  } catch (error) {
    reportUnreadable("The link", error);
  }
}

/** Opens the link in the address, or else the stored plan, or else an example. */
export async function startUp(): Promise<void> {
  const stored = await load().catch(() => undefined);
  try {
    if (stored !== undefined) restore(fromStored(String(stored)));
    if (stored !== undefined) keeping.value = "kept";
  } catch (error) {
    reportUnreadable("The stored plan", error);
  }
  await openLink();
  if (!hasPlan.value) {
    await openExample(EXAMPLES[0]);
    untouched = hasPlan.value ? plan.value : null;
  }
  effect(() => void (hasPlan.value && keepChanges()));
  addEventListener("hashchange", openLink);
  addEventListener("pagehide", () => pause !== undefined && keep());
}

/** Leaves nothing of the visitor's in this browser or on the screen. */
export async function forget(): Promise<void> {
  await openExample(EXAMPLES[0]);
  batch(() => {
    untouched = plan.value;
    forgetHistory();
    prefer(null);
    tiles.value = null;
  });
  clearTimeout(pause);
  pause = undefined;
  turn++;
  await erase().catch(() => {});
  keeping.value = "nothing";
  notice.value = { text: "The plan and your settings are forgotten." };
}
