import { plan } from "../state/history.ts";
import { draft } from "../state/opening.ts";
import { withLabels } from "./messages.ts";

export function ReadingPanel() {
  const { input, reading } = plan.value;
  const reopen = () => {
    draft.value = { input, preview: reading.preview, error: "" };
  };
  return (
    <section class="reading-panel" aria-label="How it was read">
      <h2 class="title">{reading.title}</h2>
      <ul class="notes">
        {reading.notes.map((note) => (
          <li key={note}>{withLabels(note)}</li>
        ))}
      </ul>
      <button type="button" class="link" onClick={reopen}>
        Change how it is read
      </button>
    </section>
  );
}
