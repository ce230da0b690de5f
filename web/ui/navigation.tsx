import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { APPS, type App, batchesOf, stopLink, WAYPOINTS } from "../handoff/navigation.ts";
import { nameOf } from "../plan/names.ts";
import { callsOf } from "../roads/ways.ts";
import { plan } from "../state/history.ts";
import { positionOf } from "../state/itinerary.ts";
import { prefer, preferences } from "../state/preferences.ts";
import { tour } from "../state/solution.ts";
import { Choice, type Option } from "./fields.tsx";
import { Modal } from "./modal.tsx";

/** No day's drive has more. The later ones appear as stops are ticked off. */
const MOST_LINKS = 100;

const SIZES: readonly Option<number>[] = [
  [WAYPOINTS.phone, `A phone's browser: ${WAYPOINTS.phone + 2} stops a link`],
  [WAYPOINTS.elsewhere, `The Google Maps app or a computer: ${WAYPOINTS.elsewhere + 2} stops a link`],
];

const profile = () => plan.value.roadCache?.profile ?? "car";

export function NavigateLink(props: { stop: number; tabIndex?: number; class?: string; children: ComponentChildren }) {
  const { stop, children, ...rest } = props;
  const position = positionOf(stop);
  if (!position) return null;
  const link = stopLink(preferences.value.app ?? "google", position, profile());
  return (
    <a href={link} target="_blank" rel="noreferrer" aria-label={`Navigate to ${nameOf(plan.value, stop)}`} {...rest}>
      {children}
    </a>
  );
}

/** The lines of the route that are still to be driven, after the last that was reached before them. */
function linesLeft(calls: number[]): number[] {
  const { done, task } = plan.value;
  const isDue = (line: number) => line >= tour.value.length || !done.has(task.rows[calls[line]]);
  const due = [...calls.keys()].filter((line) => line > 0 && isDue(line));
  return due.length > 0 ? [due[0] - 1, ...due] : [];
}

export function NavigateDialog() {
  const waypoints = useSignal(matchMedia("(pointer: coarse)").matches ? WAYPOINTS.phone : WAYPOINTS.elsewhere);
  const calls = callsOf(tour.value, plan.value.task.open);
  const left = linesLeft(calls);
  const shown = left.slice(0, 1 + MOST_LINKS * (waypoints.value + 1));
  const batches = batchesOf(
    shown.map((line) => positionOf(calls[line]) ?? [0, 0]),
    waypoints.value,
    profile(),
  );
  const called = (line: number) =>
    `${line < tour.value.length ? `${line + 1}.` : "back to"} ${nameOf(plan.value, calls[line])}`;
  return (
    <Modal title="Navigate" focusOn=".batches a">
      <p>
        {batches.length === 0
          ? "There is nowhere left to go."
          : "The route in Google Maps, a part at a time. Stops that are done are left out."}
      </p>
      <ol class="batches">
        {batches.map(({ first, last, link }, i) => (
          <li key={first}>
            <a href={link} target="_blank" rel="noreferrer">
              <b>Part {i + 1}</b> {called(shown[first])} → {called(shown[last])}
            </a>
          </li>
        ))}
      </ol>
      {shown.length < left.length && <p class="facts">The later parts appear as you tick stops off.</p>}
      <Choice
        label="The parts will be opened in"
        value={waypoints.value}
        options={SIZES}
        onChange={(to) => {
          waypoints.value = to;
        }}
      />
      <Choice
        label="The arrow beside each stop opens"
        value={preferences.value.app ?? "google"}
        options={Object.entries(APPS) as [App, string][]}
        onChange={(app) => prefer({ app })}
      />
      <p class="facts">Following a link sends its positions, but no names, to that app's maker.</p>
    </Modal>
  );
}
