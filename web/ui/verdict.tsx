import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { unitOf } from "../plan/plan.ts";
import type { Answer } from "../solver/messages.ts";
import { plan } from "../state/history.ts";
import { answer, begin, failure, lastAnswer, phase, stopSolving, survey, tour, trace } from "../state/solution.ts";
import { Icon, type IconName } from "./icon.tsx";
import { withStopNames } from "./messages.ts";
import { Plot } from "./plot.tsx";
import { ALGORITHM_NAMES, counted, formatCount, formatDuration, formatLength, verdictOf } from "./wording.ts";

/** A solve that is over sooner than this shows no plot, so that quick edits leave the panel still. */
const LONG_SECONDS = 0.7;
const TICK_MILLISECONDS = 250;

function summary(): [icon: IconName, headline: string, detail: string] {
  if (phase.value === "empty") return ["near", "No stops", "Click the map to add one, or open a file."];
  if (phase.value === "failed") return ["fault", "Cannot solve this", failure.value];
  if (!answer.value) return ["busy", "Solving…", "Looking for the best route."];
  const icons = { optimal: "proved", feasible: "near", infeasible: "fault", unknown: "fault" } as const;
  const icon = phase.value === "solving" ? "busy" : icons[answer.value.status];
  return [icon, ...verdictOf(answer.value, plan.value.task, unitOf(plan.value))];
}

/** Seconds since the running solve began, or 0. It moves on even while the solver has nothing to report. */
function useElapsed(): number {
  const elapsed = useSignal(0);
  const [isSolving, { task }] = [phase.value === "solving", plan.value];
  useEffect(() => {
    elapsed.value = 0;
    if (!isSolving) return;
    const began = performance.now();
    const timer = setInterval(() => {
      elapsed.value = (performance.now() - began) / 1000;
    }, TICK_MILLISECONDS);
    return () => clearInterval(timer);
  }, [isSolving, task]);
  return isSolving ? elapsed.value : 0;
}

export function Verdict() {
  const [icon, headline, detail] = summary();
  const [shown, unit, isSolving] = [lastAnswer.value, unitOf(plan.value), phase.value === "solving"];
  const seconds = Math.max(useElapsed(), answer.value?.seconds ?? 0);
  return (
    <section class={`verdict verdict-${icon}`} aria-label="Verdict" aria-busy={isSolving}>
      <h2 aria-live="polite">
        <Icon name={icon} /> {headline}
      </h2>
      {(isSolving || Boolean(shown?.tour.length)) && (
        <p class={answer.value ? "length" : "length stale"}>
          {shown?.tour.length ? formatLength(shown.length, unit) : "…"}
        </p>
      )}
      <p class="detail" role={phase.value === "failed" ? "alert" : undefined}>
        {withStopNames(detail, plan.value)}
      </p>
      {shown && shown.tour.length > 0 && <Facts answer={shown} />}
      {seconds >= LONG_SECONDS && trace.value.length > 0 && <Plot samples={trace.value} seconds={seconds} />}
      <Control seconds={seconds} />
    </section>
  );
}

function Facts({ answer: { tour: stops, length, objective, inner } }: { answer: Answer }) {
  const { task } = plan.value;
  const saving = 1 - length / (survey.value.listedLength ?? 0);
  const visited =
    task.optional === "none"
      ? counted(stops.length, "stop")
      : `${formatCount(stops.length)} of ${counted(task.rows.length, "stop")}`;
  const facts = [
    inner < task.rows.length - 1 ? `${visited} (${formatCount(inner)} free)` : visited,
    task.optional === "penalties" && `${formatLength(objective, unitOf(plan.value))} with penalties`,
    task.optional === "none" && saving >= 0.01 && `${Math.floor(100 * saving)}% shorter than as listed`,
  ];
  return <p class="facts">{facts.filter(Boolean).join(" · ")}</p>;
}

/** How the solve is going or how it ended, with the button that stops or resumes it. */
function Control({ seconds }: { seconds: number }) {
  const isSolving = phase.value === "solving";
  if (!isSolving && !answer.value) return null;
  const isSettled = answer.value?.status === "optimal" || answer.value?.status === "infeasible";
  const ending = phase.value === "stopped" ? "Stopped after" : isSettled ? "Took" : "Ended after";
  const time = isSolving
    ? `Running for ${formatDuration(Math.floor(seconds))}`
    : `${ending} ${formatDuration(seconds)}`;
  return (
    <div class="control">
      <p class="facts">{answer.value ? `${time} · ${ALGORITHM_NAMES[answer.value.algorithm]}` : time}</p>
      {(isSolving || !isSettled) && (
        <button type="button" onClick={isSolving ? stopSolving : () => begin(plan.value.task, tour.value)}>
          {isSolving ? "Stop" : "Keep going"}
        </button>
      )}
    </div>
  );
}
