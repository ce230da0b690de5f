import { plan } from "../state/history.ts";
import { draftInput } from "../state/opening.ts";
import { noteText } from "./messages.ts";

export function ReadingPanel() {
  const { input, reading } = plan.value;
  return (
    <section class="reading-panel" aria-label="How it was read">
      <h2 class="title">{reading.title}</h2>
      <ul class="notes">
        {reading.notes.map((note) => (
          <li key={note}>{noteText(note)}</li>
        ))}
      </ul>
      <button type="button" class="link" onClick={() => draftInput(input, reading.preview)}>
        Change how it is read
      </button>
    </section>
  );
}
