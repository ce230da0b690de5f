// What the pointer, the keyboard and the buttons can all do to the stops.
import { batch, computed } from "@preact/signals";
import { addStop, moveStop, removeStop } from "../plan/edits.ts";
import type { Plan } from "../plan/plan.ts";
import { commit, plan, selected } from "../state/history.ts";
import { reveal, surface, view } from "./camera.ts";
import { type Point, toPoint } from "./surface.ts";
import { fromScreen } from "./view.ts";

/** The costs of a matrix do not follow from positions, so its stops can be neither added nor moved. */
export const canPlace = computed(() => plan.value.task.matrix === null);

function pointUnder(pixel: Point): Point {
  return toPoint(surface.value, fromScreen(view.value, pixel), 1 / view.value.scale);
}

export function addStopAt(pixel: Point): void {
  if (!canPlace.value) return;
  batch(() => {
    commit(addStop(plan.value, pointUnder(pixel)));
    selected.value = plan.value.task.rows.length - 1;
  });
}

export function withStopAt(stop: number, pixel: Point): Plan {
  return moveStop(plan.value, stop, pointUnder(pixel));
}

export function deleteSelected(): void {
  if (selected.value !== null) commit(removeStop(plan.value, selected.value));
}

export function select(stop: number): void {
  selected.value = stop;
  reveal(stop);
}
