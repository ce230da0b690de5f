import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Draft, dismissDraft, openInput, pending } from "../state/opening.ts";
import { ColumnChoices, PreviewTable } from "./column-choices.tsx";
import { Icon, IconButton } from "./icon.tsx";
import { withLabels } from "./messages.ts";
import { ReadSettings } from "./read-settings.tsx";
import { SourceText } from "./source-text.tsx";

/** Opens a dialog as it appears, and gives the focus back when it goes. */
function useModal(focusOn: string) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>(focusOn)?.focus();
    return () => queueMicrotask(() => opener?.focus());
  }, []);
  return dialog;
}

/** Where stops are pasted, a fault is shown beside the text that has it, and the reading is settled. */
export function ReadDialog({ draft: { input, text, preview, error } }: { draft: Draft }) {
  const dialog = useModal(preview && !/\bline \d/i.test(error) ? "select" : "textarea");
  const options = useSignal(input.options);
  const edited = useSignal(text);
  useLayoutEffect(() => {
    options.value = input.options;
    edited.value = text;
  }, [input]);

  const submit = (event: Event) => {
    event.preventDefault();
    const data = edited.value === text ? input.data : new Blob([edited.value ?? ""]);
    // Columns that were chosen for an earlier text must not stay in force unseen.
    openInput({ data, options: { ...options.value, columns: preview ? options.value.columns : undefined } });
  };
  const needsSettings = text === null || /--(format|delimiter|decimal|costs|keep-route|sheet)/.test(error);
  return (
    <dialog ref={dialog} aria-labelledby="read-title" onClose={dismissDraft}>
      <form onSubmit={submit}>
        <div class="heading">
          <h2 id="read-title" class="title">
            {text === "" && !error ? "Paste your stops" : input.options.name}
          </h2>
          <IconButton icon="close" label="Close" onClick={dismissDraft} />
        </div>
        {error && (
          <p class="fault" role="alert">
            {withLabels(error)}
          </p>
        )}
        <div class="dialog-body">
          {preview && <PreviewTable preview={preview} />}
          {preview && <ColumnChoices headings={preview.headings} options={options} />}
          {edited.value !== null && (
            <SourceText
              text={edited.value}
              rows={preview ? 4 : 10}
              error={error}
              onInput={(typed) => {
                edited.value = typed;
              }}
            />
          )}
          <ReadSettings options={options} isOpen={needsSettings} />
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
