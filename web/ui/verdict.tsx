import { select } from "../map/actions.ts";
import { nameOf } from "../plan/names.ts";
import { askWhichToDrop } from "../plan/rule-edits.ts";
import { commit, plan } from "../state/history.ts";
import { show, showsDetails } from "../state/screen.ts";
import { answer, isSettled, keepGoing, lastAnswer, phase, stopSolving } from "../state/solution.ts";
import { Credit } from "./credit.tsx";
import { Details } from "./details.tsx";
import { Icon } from "./icon.tsx";

import { factsOf, isFetchingRoads, isStraight, summary } from "./summary.ts";
import { formatLength } from "./wording.ts";

const MOST_BUTTONS = 8;

export function Verdict() {
  const [icon, headline, detail] = summary();
  const [shown, isSolving] = [lastAnswer.value, phase.value === "solving"];
  const canGoOn = !isSolving && answer.value && !isSettled.value;
  return (
    <section class={`verdict verdict-${icon}`} aria-label="Verdict" aria-busy={isSolving}>
      <div class="heading">
        <h2 aria-live="polite">
          <Icon name={icon} /> {headline}
        </h2>
        {(isSolving || canGoOn) && (
          <button type="button" class="control" onClick={isSolving ? stopSolving : () => keepGoing(plan.value)}>
            {isSolving ? "Stop" : "Keep going"}
          </button>
        )}
      </div>
      {(isSolving || Boolean(shown?.tour.length)) && (
        <div class={answer.value ? "figures" : "figures stale"}>
          <p class="length">{shown?.tour.length ? formatLength(shown.length, plan.value.task.unit) : "…"}</p>
          <p class="facts">{factsOf().filter(Boolean).join(" · ")}</p>
        </div>
      )}
      <p class="detail" role={phase.value === "failed" ? "alert" : undefined}>
        {detail}
      </p>
      {phase.value === "failed" && isFetchingRoads() && <RoadRemedies />}
      {(answer.value?.status === "infeasible" || (canGoOn && answer.value?.status === "unknown")) && <Clash />}
      <div class="heading">
        <button
          type="button"
          class="link"
          aria-expanded={showsDetails.value}
          onClick={() => {
            showsDetails.value = !showsDetails.value;
          }}
        >
          Details
        </button>
        <Credit />
        {isStraight() && (
          <p class="facts">
            As the crow flies.{" "}
            <button type="button" class="link" onClick={() => show("roads")}>
              Use roads
            </button>
          </p>
        )}
      </div>
      <Details />
    </section>
  );
}

function RoadRemedies() {
  const isConnected = plan.value.roadCache?.live;
  return (
    <div class="buttons">
      {isConnected && (
        <button type="button" onClick={() => keepGoing(plan.value)}>
          Try again
        </button>
      )}
      <button type="button" onClick={() => show("roads")}>
        {isConnected ? "Change the server" : "Connect"}
      </button>
    </div>
  );
}

/** The stops that are in the way, and the question that has an answer. */
function Clash() {
  const { optional, fixedEdges, penalties } = plan.value.task;
  const hasCompulsory = (optional === "penalties" || optional === "fewest") && penalties.includes(Infinity);
  return (
    <div class="buttons">
      {(optional === "none" || hasCompulsory) && fixedEdges.length === 0 && (
        <button type="button" class="primary" onClick={() => commit(askWhichToDrop(plan.value))}>
          Which stops must I drop?
        </button>
      )}
      {answer.value?.reason?.stops?.slice(0, MOST_BUTTONS).map((stop) => (
        <button key={stop} type="button" class="wraps" onClick={() => select(stop)}>
          Edit {nameOf(plan.value, stop)}
        </button>
      ))}
    </div>
  );
}
