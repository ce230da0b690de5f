// The scene, part by part: each is worked out again, and sent to the painter, only when what it depends on changes.
import { computed } from "@preact/signals";
import { Role, type Scene } from "../paint/scene.ts";
import { givenName, NO_STOPS } from "../plan/plan.ts";
import { skippedStops } from "../plan/skipped.ts";
import { plan, selected } from "../state/history.ts";
import { survey, tour } from "../state/solution.ts";
import { palette } from "../state/theme.ts";
import { places, surface } from "./camera.ts";

const MOST_NAMED = 20_000;
/** Up to this many stops, those with no name are labelled with their numbers. */
const MOST_NUMBERED = 40;

const rows = computed(() => plan.value.task.rows);
const renamed = computed(() => plan.value.renamed);

const names = computed(() => {
  const [stops] = [rows.value, renamed.value];
  if (stops.length > MOST_NAMED) return [];
  return Array.from(
    stops,
    (row, stop) => givenName(plan.peek(), stop) || (stops.length > MOST_NUMBERED ? "" : `${row + 1}`),
  );
});

export const skipped = computed(() => skippedStops(tour.value, plan.value.task));

/** What the plain dots stand for. */
export const backbone = computed(() => {
  if (plan.value.task.order.length > 0) return "order";
  return survey.value.hull.length > 0 ? "hull" : "none";
});

export const roles = computed(() => {
  const { task } = plan.value;
  const byStop = new Uint8Array(task.rows.length).fill(backbone.value === "none" ? Role.backbone : Role.free);
  for (const stop of backbone.value === "order" ? task.order : survey.value.hull) byStop[stop] = Role.backbone;
  for (const stop of skipped.value) byStop[stop] = Role.skipped;
  const [start, end] = [tour.value[0] ?? task.start, tour.value.at(-1) ?? task.end];
  if (task.open && end !== null) byStop[end] = Role.end;
  if (start !== null) byStop[start] = Role.start;
  return byStop;
});

export const scene = computed(
  (): Scene => ({
    surface: surface.value,
    places: places.value,
    roles: roles.value,
    names: names.value,
    selected: selected.value,
    tour: tour.value,
    closed: !plan.value.task.open,
    hull: backbone.value === "hull" ? survey.value.hull : NO_STOPS,
    palette: palette.value,
  }),
);
