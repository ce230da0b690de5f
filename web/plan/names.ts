// What the file and the visitor say of each stop, in words.
import { entryAt } from "./packed.ts";
import type { Plan, Preview, Reading } from "./plan.ts";

const SAMPLE_ROWS = 4;
/** The columns that this project adds to a file, which are of an earlier route. */
const OF_A_ROUTE = /^(?:visit|stop_index|(?:leg_to_next|running_total|arrival|wait)\w*)$/;

/** The name or id from the page or the file; blank if there is none. */
export function givenName(plan: Plan, stop: number): string {
  return givenNameAt(plan, plan.task.rows[stop]);
}

function givenNameAt({ reading, renamed }: Plan, row: number): string {
  return (renamed.get(row) ?? entryAt(reading.names, row)) || entryAt(reading.ids, row) || "";
}

/** A stop with no name has the label that the command gives it. */
export function nameAt(plan: Plan, row: number): string {
  const { reading, renamed } = plan;
  return givenNameAt(plan, row) || (reading.names || reading.ids || renamed.size > 0 ? `stop:${row}` : String(row));
}

export function nameOf(plan: Plan, stop: number): string {
  return nameAt(plan, plan.task.rows[stop]);
}

/** As a sentence has it. */
export function stopPhrase(plan: Plan, stop: number): string {
  const name = nameOf(plan, stop);
  return /^\d+$/.test(name) ? `stop ${name}` : `“${name}”`;
}

export function cellsAt({ reading, pasted }: Plan, row: number): readonly string[] {
  return pasted.get(row) ?? entryAt(reading.cells, row) ?? [];
}

/** A column with both coordinates, such as `where`, is read as two more: `where.1` and `where.2`. Counted from 0. */
export function pairColumnOf({ header = [], columns }: Reading): { whole: number; firstHalf: number } | null {
  const firstHalf = Math.min(columns.longitude ?? columns.x ?? 0, columns.latitude ?? columns.y ?? 0) - 1;
  const whole = header.findIndex((heading) => `${heading}.1` === header[firstHalf]);
  return whole < 0 ? null : { whole, firstHalf };
}

/** The cells that routing has no use for but a driver has, such as an address or a telephone number. */
export function remarksOf(plan: Plan, stop: number): [heading: string, text: string][] {
  const { header = [], columns } = plan.reading;
  const used = Object.entries(columns).flatMap(([role, column]) => (role === "id" ? [] : column - 1));
  used.push(pairColumnOf(plan.reading)?.whole ?? -1);
  const isOurs = header.includes("stop_index");
  const name = nameOf(plan, stop);
  return cellsAt(plan, plan.task.rows[stop]).flatMap((text, i): [string, string][] => {
    const heading = header[i] ?? "";
    const isShown = text.trim() && text !== name && !used.includes(i) && !(isOurs && OF_A_ROUTE.test(heading));
    return isShown ? [[heading, text]] : [];
  });
}

export function previewOf({ header, cells, rowCount }: Reading): Preview | null {
  if (!cells || rowCount === 0) return null;
  const sample = Array.from({ length: Math.min(SAMPLE_ROWS, rowCount) }, (_, row) => entryAt(cells, row) ?? []);
  return { headings: header ?? sample[0].map((_, i) => `column ${i + 1}`), sample };
}
