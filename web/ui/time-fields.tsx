import { setFigure, withTask } from "../plan/edits.ts";
import type { Task } from "../plan/plan.ts";
import { withScheduleOn } from "../plan/rule-edits.ts";
import { commit, plan } from "../state/history.ts";
import { notice } from "../state/screen.ts";
import { type Field, NumberField, Switch, TextField } from "./fields.tsx";
import { sentence } from "./messages.ts";
import { formatStay, formatTime, readStay, readTime, speedIn, speedUnit } from "./times.ts";

interface Props extends Field<number> {
  placeholder: string;
  /** It is a length of time, and not a time of day. */
  isStay?: boolean;
  faultOf?(time: number): string | false;
}

/** An empty one is NaN. */
function TimeField({ label, value, placeholder, isStay, faultOf, onChange }: Props) {
  const { task } = plan.value;
  const [format, read] = isStay ? [formatStay, readStay] : [formatTime, readTime];
  const example = isStay ? "Give minutes, or a time such as 1 h 30 min." : "Give a time such as 9:30 or 2:15 PM.";
  const faultOfText = (text: string) => {
    if (text === "") return undefined;
    if (!(read(task, text) >= 0)) return task.clock ? example : "Give a number, 0 or more.";
    return faultOf?.(read(task, text)) || undefined;
  };
  return (
    <TextField
      label={label}
      value={Number.isNaN(value) ? "" : format(task, value)}
      placeholder={placeholder}
      faultOf={faultOfText}
      onChange={(text) => onChange(text === "" ? Number.NaN : read(task, text))}
    />
  );
}

/** Whether the file's columns of times can be used. If not, says why. */
export function canUseSchedule(): boolean {
  const { scheduleFault } = plan.value.reading;
  if (scheduleFault) notice.value = { text: sentence(scheduleFault), isFault: true };
  return !scheduleFault;
}

export function TimeRules() {
  const { task } = plan.value;
  const change = (changes: Partial<Task>) => commit(withTask(plan.value, changes));
  const turn = (isOn: boolean) => {
    if (!isOn) change({ timed: false });
    else if (canUseSchedule()) commit(withScheduleOn(plan.value, true));
  };
  const [per, size] = speedUnit(task) ?? [];
  return (
    <section aria-label="Times">
      <Switch label="Work out times" value={task.timed} onChange={turn} />
      {task.timed && (
        <div class="fields">
          <div class="pair">
            <TimeField
              label="Departure"
              value={task.departure ?? Number.NaN}
              placeholder="When it opens"
              onChange={(to) => change({ departure: Number.isNaN(to) ? null : to })}
            />
            <TimeField
              label="Usual stay"
              value={task.stay || Number.NaN}
              placeholder="None"
              isStay
              onChange={(to) => change({ stay: to || 0 })}
            />
          </div>
          {size && (
            <NumberField
              label={per ? `Speed (${per})` : "Speed"}
              value={speedIn(task, size)}
              min={0.001}
              onChange={(to) => change({ speed: to * size })}
            />
          )}
          <p class="facts">Select a stop to give it a time window.</p>
        </div>
      )}
    </section>
  );
}

export function StopTimes({ stop }: { stop: number }) {
  const { task } = plan.value;
  const [earliest, latest] = [task.earliest[stop], task.latest[stop]];
  const setter = (figure: "earliest" | "latest" | "service") => (to: number) =>
    commit(setFigure(plan.value, figure, stop, to));
  return (
    <div class="pair">
      <TimeField
        label="Earliest"
        value={earliest}
        placeholder="Any"
        faultOf={(time) => time > latest && "That is after the latest."}
        onChange={setter("earliest")}
      />
      <TimeField
        label="Latest"
        value={latest}
        placeholder="Any"
        faultOf={(time) => time < earliest && "That is before the earliest."}
        onChange={setter("latest")}
      />
      <TimeField label="Stay" value={task.service[stop]} placeholder="Usual" isStay onChange={setter("service")} />
    </div>
  );
}
