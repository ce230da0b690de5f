import { useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Input } from "../plan/plan.ts";
import { type Draft, dismissDraft, openInput, pending } from "../state/opening.ts";
import { ColumnChoices, PreviewTable } from "./column-choices.tsx";
import { Icon, IconButton } from "./icon.tsx";
import { withLabels } from "./messages.ts";
import { ReadSettings } from "./read-settings.tsx";

/** A larger file would make the text box sluggish. */
const MOST_EDITABLE_BYTES = 200_000;
const SAMPLE = "name,latitude,longitude\nParis,48.857,2.352\nBerlin,52.520,13.405\nRome,41.903,12.496";

/** The input's text, or `null` if it is too long or not UTF-8, when editing it would spoil it. */
async function editableText({ data }: Input): Promise<string | null> {
  if (data.size > MOST_EDITABLE_BYTES) return null;
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(await data.arrayBuffer());
    return text.includes("\0") ? null : text;
  } catch {
    return null;
  }
}

/** Where stops are pasted, a fault is shown beside the text that has it, and the reading is settled. */
export function ReadDialog({ draft: { input, preview, error } }: { draft: Draft }) {
  const [dialog, box] = [useRef<HTMLDialogElement>(null), useRef<HTMLTextAreaElement>(null)];
  const options = useSignal(input.options);
  const text = useSignal<string | null>(input.data.size === 0 ? "" : null);
  const edited = useSignal<string | null>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    box.current?.focus();
    return () => queueMicrotask(() => opener?.focus());
  }, []);
  useEffect(() => {
    options.value = input.options;
    editableText(input).then((found) => {
      text.value = found;
      edited.value = null;
    });
  }, [input]);

  const submit = (event: Event) => {
    event.preventDefault();
    openInput({ data: edited.value === null ? input.data : new Blob([edited.value]), options: options.value });
  };
  return (
    <dialog ref={dialog} aria-labelledby="read-title" onClose={dismissDraft}>
      <form onSubmit={submit}>
        <div class="heading">
          <h2 id="read-title" class="title">
            {input.data.size === 0 && !error ? "Paste your stops" : input.options.name}
          </h2>
          <IconButton icon="close" label="Close" onClick={dismissDraft} />
        </div>
        <div class="dialog-body">
          {error && (
            <p class="fault" role="alert">
              {withLabels(error)}
            </p>
          )}
          {preview && <PreviewTable preview={preview} />}
          {preview && <ColumnChoices headings={preview.headings} options={options} />}
          {text.value !== null && (
            <div class="field">
              <label for="read-text">Text: rows from a spreadsheet, a cost matrix, JSON, GeoJSON, GPX or TSPLIB</label>
              <textarea
                id="read-text"
                ref={box}
                rows={preview ? 4 : 10}
                spellcheck={false}
                wrap="off"
                placeholder={SAMPLE}
                value={edited.value ?? text.value}
                onInput={(event) => {
                  edited.value = event.currentTarget.value;
                }}
              />
            </div>
          )}
          <ReadSettings
            options={options}
            isOpen={!preview ? input.data.size > 0 : /--(format|delimiter|decimal|sheet)/.test(error)}
          />
        </div>
        <div class="buttons">
          <button type="button" onClick={dismissDraft}>
            Cancel
          </button>
          <button type="submit" class="primary">
            {pending.value && <Icon name="busy" />} Read the stops
          </button>
        </div>
      </form>
    </dialog>
  );
}
