import { useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { isPlaceable } from "../plan/plan.ts";
import { hasPlan, plan } from "../state/history.ts";
import { addInput, type Draft, dismissDraft, openInput, pending } from "../state/opening.ts";
import { ColumnChoices, PreviewTable } from "./column-choices.tsx";
import { Switch } from "./fields.tsx";
import { Icon } from "./icon.tsx";
import { inOurWords, lineIn } from "./messages.ts";
import { Modal } from "./modal.tsx";
import { mentionsSetting, ReadSettings } from "./read-settings.tsx";
import { SourceText } from "./source-text.tsx";

/** Where stops are pasted, a fault is shown beside the text that has it, and the reading is settled. */
export function ReadDialog({ draft: { input, text, preview, error, isPasted } }: { draft: Draft }) {
  const [options, edited, isJoined] = [useSignal(input.options), useSignal(text), useSignal(true)];
  useLayoutEffect(() => {
    options.value = input.options;
    edited.value = text;
    isJoined.value = true;
  }, [input]);

  const submit = (button: HTMLButtonElement | null) => {
    const data = edited.value === text ? input.data : new Blob([edited.value ?? ""]);
    // Columns that were chosen for an earlier text must not stay in force unseen.
    const columns = preview ? options.value.columns : undefined;
    const read = button?.name === "add" ? addInput : openInput;
    read({ data, options: { ...options.value, columns }, matrix: isJoined.value ? input.matrix : undefined });
  };
  const canAdd = isPasted && hasPlan.value && isPlaceable(plan.value.task);
  const isOwn = canAdd && !plan.value.reading.isExample;
  const buttons = (
    <>
      <button type="submit" class={isOwn ? "" : "primary"}>
        {pending.value && <Icon name="busy" />} {canAdd ? "Start a new plan" : "Read the stops"}
      </button>
      {canAdd && (
        <button type="submit" name="add" class={isOwn ? "primary" : ""}>
          Add to the plan
        </button>
      )}
    </>
  );
  return (
    <Modal
      title={isPasted && !error ? "Paste your stops" : (input.options.name ?? "")}
      fault={error ? inOurWords(error.phrase) : ""}
      buttons={buttons}
      isWide
      focusOn={preview && !lineIn(error) ? "select" : "textarea"}
      onSubmit={submit}
      onClose={dismissDraft}
    >
      {input.matrix && (
        <Switch
          label={`Take the costs from ${input.matrix.name}`}
          value={isJoined.value}
          onChange={(to) => {
            isJoined.value = to;
          }}
        />
      )}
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
      <ReadSettings options={options} isOpen={text === null || mentionsSetting(error)} />
    </Modal>
  );
}
