import { batch, signal } from "@preact/signals";
import { readInput } from "../files/files.ts";
import type { Input, Preview } from "../plan/plan.ts";
import { commit, hasPlan, plan } from "./history.ts";

/** An input whose reading the visitor is settling. The plan stays as it is until one is read without fault. */
export interface Draft {
  readonly input: Input;
  readonly preview: Preview | null;
  readonly error: string;
}

export const draft = signal<Draft | null>(null);
/** The input that is being read. */
export const pending = signal<Input | null>(null);

export async function openInput(input: Input): Promise<void> {
  pending.value = input;
  const outcome = await readInput(input);
  if (pending.value !== input) return;
  batch(() => {
    pending.value = null;
    if ("error" in outcome) {
      draft.value = { input, ...outcome };
      return;
    }
    draft.value = null;
    const timeLimit = hasPlan.value ? plan.value.task.timeLimit : outcome.task.timeLimit;
    commit({ ...outcome, input, renamed: new Map(), task: { ...outcome.task, timeLimit } });
  });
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
