import { batch, signal } from "@preact/signals";
import { readInput } from "../files/files.ts";
import type { Input, Preview } from "../plan/plan.ts";
import { commit, hasPlan, plan } from "./history.ts";

/** A larger file would make the text box sluggish. */
const MOST_EDITABLE_BYTES = 200_000;

/** An input whose reading the visitor is settling. The plan stays as it is until one is read without fault. */
export interface Draft {
  readonly input: Input;
  readonly text: string | null;
  readonly preview: Preview | null;
  readonly error: string;
}

export const draft = signal<Draft | null>(null);
/** The input that is being read. */
export const pending = signal<Input | null>(null);

export async function openInput(input: Input): Promise<void> {
  pending.value = input;
  const [outcome, text] = await Promise.all([readInput(input), editableText(input.data)]);
  if (pending.value !== input) return;
  batch(() => {
    pending.value = null;
    if ("error" in outcome) {
      draft.value = { input, text, ...outcome };
      return;
    }
    draft.value = null;
    const timeLimit = hasPlan.value ? plan.value.task.timeLimit : outcome.task.timeLimit;
    commit({ ...outcome, input, renamed: new Map(), task: { ...outcome.task, timeLimit } });
  });
}

/** A file's text, or `null` if it is too long, or is not UTF-8 so that editing would spoil it. */
async function editableText(data: Blob): Promise<string | null> {
  if (data.size > MOST_EDITABLE_BYTES) return null;
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(await data.arrayBuffer());
    return text.includes("\0") ? null : text;
  } catch {
    return null;
  }
}

/** Shows an input's text and settings, to be changed and read. */
export async function draftInput(input: Input, preview: Preview | null): Promise<void> {
  draft.value = { input, preview, error: "", text: await editableText(input.data) };
}

export function textInput(text: string, name = "Pasted stops"): Input {
  return { data: new Blob([text]), options: { name } };
}

export function openFile(file: File): Promise<void> {
  return openInput({ data: file, options: { name: file.name } });
}

export function dismissDraft(): void {
  draft.value = null;
  pending.value = null;
}
