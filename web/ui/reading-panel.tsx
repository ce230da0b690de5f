import { previewOf } from "../plan/names.ts";
import { plan } from "../state/history.ts";
import { draftInput } from "../state/opening.ts";

export function ReadingPanel() {
  const { input, reading, task } = plan.value;
  const isMeasuredAsRead = !task.roads && task.metric === reading.metric;
  const notes = reading.notes.filter((note) => isMeasuredAsRead || note !== reading.metricNote);
  return (
    <section class="reading-panel" aria-label="How it was read">
      <h2 class="title">{reading.title}</h2>
      <ul class="notes">
        {notes.map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
      {input && (
        <button type="button" class="link" onClick={() => draftInput(input, previewOf(reading))}>
          Change how it is read
        </button>
      )}
    </section>
  );
}
