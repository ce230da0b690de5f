import { computed, useSignal, useSignalEffect } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { deleteSelected, select } from "../map/actions.ts";
import { surface } from "../map/camera.ts";
import { roles, skipped } from "../map/scene.ts";
import type { Role } from "../paint/scene.ts";
import { nameOf, unitOf } from "../plan/plan.ts";
import { plan, selected } from "../state/history.ts";
import { answer, lastAnswer, phase, tour } from "../state/solution.ts";
import { IconButton } from "./icon.tsx";
import { Mark } from "./legend.tsx";
import { formatCount, formatLength } from "./wording.ts";

const PAGE = 100;

/** The stops in visiting order, the start again if the route returns to it, and the skipped ones. With no route, all. */
const lines = computed(() => {
  const isListedInstead = tour.value.length === 0 && phase.value !== "solving";
  if (isListedInstead) return { listed: plan.value.task.rows.map((_, stop) => stop), travelled: Infinity };
  const stops = tour.value;
  const travelled = stops.length + (plan.value.task.open || stops.length < 2 ? 0 : 1);
  const listed = new Int32Array(travelled + skipped.value.length);
  listed.set(stops);
  listed.fill(stops[0], stops.length, travelled).set(skipped.value, travelled);
  return { listed, travelled };
});

/** The length travelled up to each line. */
const totals = computed(() => {
  const legs = lastAnswer.value?.legs ?? [];
  const sums = new Float64Array(legs.length + 1);
  for (let i = 0; i < legs.length; i++) sums[i + 1] = sums[i] + legs[i];
  return sums;
});

/** The list is one stop for Tab. The arrows move within it. */
function onKeyDown(event: KeyboardEvent): void {
  const line = (event.target as Element).closest("tr");
  const next = { ArrowDown: line?.nextElementSibling, ArrowUp: line?.previousElementSibling }[event.key];
  if (event.key === "Delete") deleteSelected();
  if (!next) return;
  event.preventDefault();
  next.querySelector("button")?.focus();
  next.querySelector("button")?.click();
}

/** The first line on show. It goes back to the top for new stops, and turns to a stop that is selected. */
function useFirstLine() {
  const first = useSignal(0);
  useSignalEffect(() => {
    if (surface.value) first.value = 0;
  });
  useSignalEffect(() => {
    const [stop, { listed }] = [selected.value, lines.peek()];
    if (stop === null || listed.subarray(first.peek(), first.peek() + PAGE).includes(stop)) return;
    first.value = PAGE * Math.floor(Math.max(0, listed.indexOf(stop)) / PAGE);
  });
  return first;
}

export function RouteList() {
  const [firstLine, scroller] = [useFirstLine(), useRef<HTMLDivElement>(null)];
  const { listed } = lines.value;
  const first = firstLine.value < listed.length ? firstLine.value : 0;
  const page = Array.from(listed.subarray(first, first + PAGE));
  const tabStop = Math.max(0, page.indexOf(selected.value ?? -1));
  useEffect(() => scrollToSelected(scroller.current as HTMLElement), [selected.value, first, surface.value]);
  const turn = (step: number) => () => {
    firstLine.value = first + step;
  };
  return (
    <section class="route" aria-label="Route">
      <div class="route-lines" ref={scroller}>
        <table class={answer.value ? "" : "stale"} onKeyDown={onKeyDown} hidden={page.length === 0}>
          <thead>
            <tr>
              <th>#</th>
              <th>Stop</th>
              <th>Leg</th>
              <th>So far</th>
            </tr>
          </thead>
          <tbody>
            {page.map((stop, i) => (
              <Line key={i} line={first + i} stop={stop} tabbable={i === tabStop} />
            ))}
          </tbody>
        </table>
      </div>
      {listed.length > PAGE && (
        <div class="pager">
          <IconButton icon="back" label="Earlier stops" disabled={first === 0} onClick={turn(-PAGE)} />
          Page {formatCount(first / PAGE + 1)} of {formatCount(Math.ceil(listed.length / PAGE))}
          <IconButton
            icon="forward"
            label="Later stops"
            disabled={first + PAGE >= listed.length}
            onClick={turn(PAGE)}
          />
        </div>
      )}
    </section>
  );
}

/** Scrolls the list alone: `scrollIntoView` would pull the map off a phone's screen. */
function scrollToSelected(scroller: HTMLElement): void {
  if (scroller.matches(":focus-within")) return;
  const line = scroller.querySelector<HTMLElement>(".selected");
  scroller.scrollTop = line ? line.offsetTop - scroller.clientHeight / 2 : 0;
}

function Line({ line, stop, tabbable }: { line: number; stop: number; tabbable: boolean }) {
  const isSkipped = line >= lines.value.travelled;
  const leg = isSkipped ? undefined : lastAnswer.value?.legs[line - 1];
  const [name, unit] = [nameOf(plan.value, stop), unitOf(plan.value)];
  return (
    <tr class={stop === selected.value ? "selected" : ""}>
      <td>{line < tour.value.length ? formatCount(line + 1) : ""}</td>
      <td>
        <button
          type="button"
          title={name}
          tabIndex={tabbable ? 0 : -1}
          aria-pressed={stop === selected.value}
          onClick={() => select(stop)}
        >
          <Mark of={roles.value[stop] as Role} />
          <span>{name}</span>
        </button>
      </td>
      <td>{leg === undefined ? isSkipped && "skipped" : formatLength(leg, unit)}</td>
      <td>{leg !== undefined && formatLength(totals.value[line], unit)}</td>
    </tr>
  );
}
