import { batch, signal } from "@preact/signals";
import { type Failure, failureOf } from "../failure.ts";
import { readInput } from "../files/files.ts";
import type { Opened, Refusal } from "../files/messages.ts";
import { readAdded } from "../files/read-added.ts";
import { faultOfAdding, withAdded } from "../plan/append.ts";
import { type Input, type Plan, type Preview, UNEDITED } from "../plan/plan.ts";
import { setRoads, withScheduleOn } from "../plan/rule-edits.ts";
import { RoadCache } from "../roads/cache.ts";
import { localMatrix, localRoads, offer } from "../roads/local.ts";
import { checkCertificate, isCertificate } from "./certificates.ts";
import { canUndo, commit, hasPlan, plan } from "./history.ts";
import { notice } from "./screen.ts";

/** A larger file would make the text box sluggish. */
const MOST_EDITABLE_BYTES = 200_000;

/** An input whose reading the visitor is settling. The plan stays as it is until one is read without fault. */
export interface Draft {
  readonly input: Input;
  readonly text: string | null;
  readonly preview: Preview | null;
  readonly error: Failure | null;
  /** Its stops may be added to the plan instead of replacing it. */
  readonly isPasted: boolean;
}

export const draft = signal<Draft | null>(null);
/** The input that is being read. */
export const pending = signal<Input | null>(null);

const PASTED = "Pasted stops";

async function settle(input: Input, read: Promise<Opened | Refusal>, take: (opened: Opened) => string | undefined) {
  pending.value = input;
  const [outcome, text] = await Promise.all([read, editableText(input.data)]);
  if (pending.value !== input) return;
  batch(() => {
    pending.value = null;
    const fault = "error" in outcome ? undefined : take(outcome);
    const { error, preview } = "error" in outcome ? outcome : { error: fault && failureOf(fault), preview: null };
    draft.value = error ? { input, text, error, preview, isPasted: input.options.name === PASTED } : null;
  });
}

/** Makes the input the plan. */
export function openInput(input: Input, isExample = false): Promise<void> {
  return settle(input, readInput(input), ({ tour, ...opened }) => {
    const before = hasPlan.value ? plan.value : null;
    const task = { ...opened.task, timeLimit: (before ?? opened).task.timeLimit };
    const next = { ...UNEDITED, ...opened, task, reading: { ...opened.reading, isExample } };
    const isScheduled = isExample && next.warnings.some(({ remedy }) => remedy?.schedule);
    commit(isScheduled ? withScheduleOn(next, true) : withRoadsInUse(next, before), { tour });
    if (before) notice.value = offerToJoin(before, next);
    return undefined;
  });
}

/** The visitor's own places go by the roads that the command was given, or that the same stops went by before. */
function withRoadsInUse(next: Plan, before: Plan | null): Plan {
  if (next.reading.isExample || next.task.metric !== "haversine" || next.task.durations) return next;
  const isSameFile = before?.input?.data.size === next.input?.data.size && before?.reading.title === next.reading.title;
  if (isSameFile && before?.roadCache?.live && before.task.roads)
    return setRoads(next, before.roadCache, before.task.roads);
  return localRoads ? setRoads(next, new RoadCache(localRoads, localRoads), offer.costs ?? "durations") : next;
}

/** A list and a matrix of the same size that were opened one after the other may belong together. */
function offerToJoin(before: Plan, next: Plan): typeof notice.value {
  const [list, costs] = before.reading.metric ? [before, next] : [next, before];
  const { input } = list;
  const isPair = list.reading.metric && !costs.reading.metric && list.reading.rowCount === costs.reading.rowCount;
  if (!isPair || !input || !costs.input || costs.input.matrix || before.reading.isExample || next.reading.isExample)
    return null;
  const matrix = { data: costs.input.data, name: costs.input.options.name ?? "" };
  return {
    text: `“${costs.reading.title}” may be the costs between the stops of “${list.reading.title}”.`,
    action: { label: "Join them", run: () => openInput({ ...input, matrix }) },
  };
}

/** Adds the input's stops to the plan. */
export function addInput(input: Input): Promise<void> {
  return settle(input, readAdded(input, plan.value), (opened) => {
    const fault = faultOfAdding(plan.value, opened);
    if (fault) return fault;
    commit(withAdded(plan.value, opened));
    const count = opened.task.rows.length;
    notice.value = { text: `${count} ${count === 1 ? "stop was" : "stops were"} added.` };
    return undefined;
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
export async function draftInput(input: Input, preview: Preview | null, isPasted = false): Promise<void> {
  draft.value = { input, preview, error: null, isPasted, text: await editableText(input.data) };
}

export function textInput(text: string, name = PASTED): Input {
  return { data: new Blob([text]), options: { name } };
}

/** Over the first example, pasted stops are simply opened. Over any other plan, they may be meant to join it. */
export function paste(text: string): Promise<void> {
  const isFresh = !hasPlan.value || (plan.value.reading.isExample && !canUndo.value);
  return isFresh && text ? openInput(textInput(text)) : draftInput(textInput(text), null, true);
}

/** A certificate among them is checked against the plan that the others make, or the present one. */
export async function openFiles(files: File[]): Promise<void> {
  const marks = await Promise.all(files.map(isCertificate));
  const [certificate, others] = [files[marks.indexOf(true)], files.filter((_, i) => !marks[i])];
  const before = plan.value;
  if (files.length > others.length + 1) notice.value = { text: "Give one certificate at a time.", isFault: true };
  else {
    await openStops(others);
    if (certificate && (others.length === 0 || plan.value !== before)) await checkCertificate(certificate);
  }
}

/** One file, or a list of stops and its matrix. */
async function openStops(files: File[]): Promise<void> {
  const [file, second] = files;
  if (files.length > 2) {
    notice.value = { text: `${files.length} files came. Give one, or a list of stops and its matrix.`, isFault: true };
  } else if (file) {
    const matrix = second ? { data: second, name: second.name } : await localMatrix();
    await openInput({
      data: file,
      options: { name: file.name, costs: offer.matrix ? offer.costs : undefined },
      matrix,
    });
  }
}

export function dismissDraft(): void {
  draft.value = null;
  pending.value = null;
}
