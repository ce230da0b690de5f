// The task of a batch: a few lines, which are parsed only where they are solved.
import { isObject } from "../../formats/json/parse.js";
import type { Status } from "../../model/types.js";
import { TaskFailure } from "../pool.js";

export interface Line {
  /** Its place in the input, from 1. */
  readonly number: number;
  readonly text: string;
  /** The text of its answer, if that is known without solving. */
  readonly known?: string;
}

export interface Chunk {
  readonly kind: "lines";
  readonly lines: Line[];
  /** JSON text: the options of a line that does not give its own. */
  readonly defaults: string;
}

export interface ChunkReply {
  /** Of the first so many lines. The others are handed back. */
  readonly answers: string[];
  readonly seconds: number;
}

export type Outcome = Status | "error";
export const OUTCOMES: Outcome[] = ["optimal", "feasible", "infeasible", "unknown", "error"];

export interface Answer {
  readonly number: number;
  /** One line of JSON: `{ id, result }` or `{ id, error }`. */
  readonly text: string;
  readonly outcome: Outcome;
}

/** `id` is JSON text. A line that has none goes by its number. */
export function errorText(number: number, message: string, id = String(number)): string {
  return `{"id":${id},"error":${JSON.stringify(`line ${number}${message.startsWith("column ") ? "," : ":"} ${message}`)}}`;
}

/** Begins the message of a line that failed through no fault of its own. */
export const UNSOLVED = "it could not be solved: ";

export function isOurFault({ number, text, outcome }: Answer): boolean {
  return outcome === "error" && JSON.parse(text).error.startsWith(`line ${number}: ${UNSOLVED}`);
}

/** `null` if the text is no answer. */
export function readAnswer(number: number, text: unknown): Answer | null {
  if (typeof text !== "string" || /[\r\n]/.test(text)) return null;
  try {
    const { id, result, error, ...others } = JSON.parse(text);
    if (id === undefined || Object.keys(others).length > 0) return null;
    if (result === undefined) return typeof error === "string" ? { number, text, outcome: "error" } : null;
    const isResult = error === undefined && OUTCOMES.slice(0, -1).includes(result.status) && Array.isArray(result.tour);
    return isResult ? { number, text, outcome: result.status } : null;
  } catch {
    return null;
  }
}

export function isChunk(task: unknown): task is Chunk {
  const isLine = (line: unknown): boolean =>
    isObject(line) && Number.isSafeInteger(line.number) && typeof line.text === "string";
  return isObject(task) && typeof task.defaults === "string" && Array.isArray(task.lines) && task.lines.every(isLine);
}

export function readReply(reply: unknown, lines: Line[]): { answers: Answer[]; seconds: number } {
  if (isObject(reply) && Array.isArray(reply.answers) && reply.answers.length <= lines.length) {
    const { seconds } = reply;
    const answers = reply.answers.map((text, i) => readAnswer(lines[i].number, text));
    if (answers.every((answer) => answer !== null) && typeof seconds === "number" && seconds >= 0 && seconds < Infinity)
      return { answers, seconds };
  }
  throw new TaskFailure("the worker's reply is malformed");
}
