import { computed, signal } from "@preact/signals";
import { plan } from "../state/history.ts";
import { type Point, pointAt, toPlaces } from "./surface.ts";
import { fitted, isOnScreen, middleOf, panned, toScreen, type View, zoomed } from "./view.ts";

/** How far the visitor may zoom out and in, against the view that fits the stops. */
const ZOOM = { least: 1 / 50, most: 1e6 };

export const surface = computed(() => plan.value.surface);
const points = computed(() => plan.value.task.points);
export const places = computed(() => toPlaces(surface.value, points.value));

export const view = signal<View>({ x: 0, y: 0, scale: 1, width: 0, height: 0 });
/** The view as it was last fitted. Until the visitor moves it or a stop, a change of size fits it again. */
let home = view.value;
let homePlaces: Float64Array | undefined;

export function showAll(width = view.peek().width, height = view.peek().height): void {
  homePlaces = places.peek();
  home = fitted(homePlaces, width, height);
  view.value = home;
}

export function resize(width: number, height: number): void {
  if (view.value === home && places.value === homePlaces) showAll(width, height);
  else view.value = { ...view.value, width, height };
}

export function pan(dx: number, dy: number): void {
  view.value = panned(view.value, dx, dy);
}

export function zoom(factor: number, about: Point = middleOf(view.value)): void {
  const wholeWorld = Math.min(home.scale, view.value.width / 400);
  const least = surface.value.kind === "globe" ? wholeWorld : home.scale * ZOOM.least;
  view.value = zoomed(view.value, Math.min(Math.max(view.value.scale * factor, least), home.scale * ZOOM.most), about);
}

export function pixelOf(stop: number): Point {
  return toScreen(view.value, pointAt(places.value, stop));
}

/** Brings a stop into view, if it is not. */
export function reveal(stop: number): void {
  if (isOnScreen(view.value, ...pixelOf(stop))) return;
  const [x, y] = pointAt(places.value, stop);
  view.value = { ...view.value, x, y };
}
