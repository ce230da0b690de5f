import { amend, commit, plan, selected } from "../state/history.ts";
import { tour } from "../state/solution.ts";
import { addStopAt, canPlace, deleteSelected, select, withStopAt } from "./actions.ts";
import { pan, pixelOf, reveal, showAll, view, zoom } from "./camera.ts";
import { middleOf } from "./view.ts";

export const ZOOM_STEP = 1.6;
const PAN_PIXELS = 48;
const MOVE_PIXELS = 8;

function arrow(dx: number, dy: number): (event: KeyboardEvent) => void {
  return ({ shiftKey, repeat }) => {
    const stop = selected.value;
    if (!shiftKey || stop === null || !canPlace.value) {
      pan(-dx * PAN_PIXELS, -dy * PAN_PIXELS);
      return;
    }
    const [x, y] = pixelOf(stop);
    (repeat ? amend : commit)(withStopAt(stop, [x + dx * MOVE_PIXELS, y + dy * MOVE_PIXELS]));
    reveal(stop);
  };
}

/** Selects the next or the previous stop along the route, or in the file while there is no route. */
function walk(step: 1 | -1): void {
  const stops = tour.value.length > 0 ? tour.value : plan.value.task.rows.map((_, stop) => stop);
  const at = stops.indexOf(selected.value ?? -1);
  if (stops.length > 0) select(stops[at < 0 ? 0 : (at + step + stops.length) % stops.length]);
}

const KEYS: Record<string, (event: KeyboardEvent) => void> = {
  arrowleft: arrow(-1, 0),
  arrowright: arrow(1, 0),
  arrowup: arrow(0, -1),
  arrowdown: arrow(0, 1),
  "+": () => zoom(ZOOM_STEP),
  "=": () => zoom(ZOOM_STEP),
  "-": () => zoom(1 / ZOOM_STEP),
  home: () => showAll(),
  n: () => walk(1),
  p: () => walk(-1),
  enter: () => addStopAt(middleOf(view.value)),
  delete: deleteSelected,
  backspace: deleteSelected,
  escape: () => {
    selected.value = null;
  },
};

export const KEY_HELP = {
  Arrows: "pan",
  "+ −": "zoom",
  Home: "show all",
  "N P": "next and previous stop",
  "Shift Arrows": "move it",
  Delete: "remove it",
  Enter: "add one at the cross",
};

export function onMapKey(event: KeyboardEvent): void {
  const action = KEYS[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action(event);
}
