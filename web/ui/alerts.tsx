import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Warning } from "../plan/plan.ts";
import { remediedInput, remediedPlan, standingWarnings, withoutWarning } from "../plan/remedies.ts";
import { commit, hasPlan, plan } from "../state/history.ts";
import { openInput } from "../state/opening.ts";
import { table } from "../state/roads.ts";
import { notice } from "../state/screen.ts";
import { Icon, IconButton } from "./icon.tsx";
import { sentence } from "./messages.ts";
import { canUseSchedule } from "./time-fields.tsx";

function applyRemedy(warning: Warning): void {
  const input = remediedInput(plan.value, warning);
  if (input) openInput(input, plan.value.reading.isExample);
  else if (!warning.remedy?.schedule || canUseSchedule()) commit(remediedPlan(plan.value, warning));
}

function Alert(props: {
  kind: string;
  action?: { label: string; run(): void };
  onClose(): void;
  children: ComponentChildren;
}) {
  const { kind, action, onClose, children } = props;
  return (
    <div class={`alert alert-${kind}`} role={kind === "fault" ? "alert" : undefined}>
      {kind !== "news" && <Icon name={kind === "fault" ? "fault" : "warning"} />}
      <p>{children}</p>
      {action && (
        <button type="button" class="wraps" onClick={action.run}>
          {action.label}
        </button>
      )}
      <IconButton icon="close" label="Dismiss" onClick={onClose} />
    </div>
  );
}

/** What is suspect in the file or on the roads, and what has just happened. It is above everything else. */
export function Alerts() {
  const dismissed = useSignal<readonly string[]>([]);
  const warnings = hasPlan.value ? standingWarnings(plan.value) : [];
  const ofRoads = table.value?.warnings.filter((text) => !dismissed.value.includes(text)) ?? [];
  const { text, isFault, action } = notice.value ?? {};
  const clear = () => {
    notice.value = null;
  };
  const act = () => {
    clear();
    action?.run();
  };
  return (
    <section class="alerts" aria-label="Warnings" aria-live="polite">
      {text && (
        <Alert kind={isFault ? "fault" : "news"} action={action && { label: action.label, run: act }} onClose={clear}>
          {text}
        </Alert>
      )}
      {warnings.map((warning) => {
        const { remedy } = warning;
        const canApply = remedy && (!remedy.options || plan.value.input);
        return (
          <Alert
            key={warning.text}
            kind="warning"
            action={canApply ? { label: remedy.label, run: () => applyRemedy(warning) } : undefined}
            onClose={() => commit(withoutWarning(plan.value, warning))}
          >
            <b>Warning:</b> {sentence(warning.text)}
          </Alert>
        );
      })}
      {ofRoads.map((warning) => (
        <Alert
          key={warning}
          kind="warning"
          onClose={() => {
            dismissed.value = [...dismissed.value, warning];
          }}
        >
          <b>Warning:</b> {sentence(warning)}
        </Alert>
      ))}
    </section>
  );
}
