// The task of a batch: a few lines, which are parsed only where they are solved.

import { isMainThread } from "node:worker_threads";
import { isObject, parseJson } from "../../formats/json/parse.js";
import { type Diagnostic, InputError, inputError, show } from "../../model/diagnostics.js";
import { toInstance } from "../../model/read-problem.js";
import { checkFields } from "../../model/read-values.js";
import type { Options, Problem } from "../../model/types.js";
import { now } from "../../runtime/clock.js";
import { toJob } from "../../solve/options.js";
import { solveOn } from "../../solve/solve.js";
import { toJson } from "../encoding.js";
import { TaskFailure } from "../pool.js";
import { type Answer, errorText, idOf, jobFailed, type Line, leadingId, readAnswer } from "./lines.js";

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

/** No line is begun after the first of these many seconds. At the second, one that holds others up is handed back. */
const LAST_START = 0.3;
const PATIENCE = 1;
/** A batch's own thread may be held this long by one solve. That saves starting another, and an abort still arrives in time. */
const HELD = 0.7;
/** A line of up to this many characters is within the limits on the size of files, and is parsed without counting anything. */
const SHORT_LINE = 1e6;

/** Answers as many of the lines as is quick. A solve that is cut short gives no answer. */
export async function solveChunk({ lines, defaults }: Chunk, stop: AbortSignal): Promise<ChunkReply> {
  const began = now();
  const answers: string[] = [];
  const cut = new AbortController();
  const abort = (): void => cut.abort();
  const timer = setTimeout(() => lines.length > 1 && abort(), 1000 * PATIENCE);
  stop.addEventListener("abort", abort);
  try {
    const options = JSON.parse(defaults);
    for (const line of lines) {
      if (stop.aborted || (answers.length > 0 && now() > began + LAST_START)) break;
      const answer = await solveLine(line, options, cut.signal);
      if (cut.signal.aborted) break;
      answers.push(answer);
    }
    return { answers, seconds: now() - began };
  } finally {
    clearTimeout(timer);
    stop.removeEventListener("abort", abort);
  }
}

async function solveLine({ number, text }: Line, defaults: Options, signal: AbortSignal): Promise<string> {
  let id: string | undefined;
  try {
    const item = parseLine(text);
    if (isObject(item)) id = idOf(text, item.id);
    const { problem, options } = readItem(item, defaults);
    const result = await solveOn(problem, { ...options, signal }, isMainThread ? {} : { patience: HELD });
    return `{"id":${id ?? number},"result":${JSON.stringify(result)}}`;
  } catch (error) {
    return errorText(number, faultOf(error, text), id ?? leadingId(text));
  }
}

function faultOf(error: unknown, text: string): Pick<Diagnostic, "code" | "message"> {
  if (error instanceof InputError) return error;
  // The quick parser takes any depth of nesting, and what it gives can overflow the stack. The careful one refuses that.
  try {
    parseCarefully(text);
  } catch (refusal) {
    if (refusal instanceof InputError) return refusal;
  }
  return jobFailed(`internal error, please report it: ${error}`);
}

function parseLine(text: string): unknown {
  try {
    if (text.length <= SHORT_LINE) return JSON.parse(text);
  } catch {
    // The careful parser finds the place.
  }
  return parseCarefully(text);
}

function parseCarefully(text: string): unknown {
  try {
    return parseJson(text).value;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const hint = /^\s*[[{]\s*$|\},\s*$/.test(text) ? "; a batch has one whole object on each line, and no list" : "";
    throw inputError(error.code, error.message.replace(/^line 1, /, "").replace("the file has", "it has") + hint);
  }
}

/** Checks what wraps a problem, and lays its options over the batch's. */
export function readItem(item: unknown, defaults: Options): { problem: Problem; options: Options } {
  if (!isObject(item))
    throw inputError("invalid-value", `it must be an object such as {"problem": …}, not ${show(item)}`);
  if (item.problem === undefined)
    throw inputError("missing-field", 'it has no "problem"; the form is {"id": …, "problem": {…}}', {
      field: "problem",
    });
  checkFields(item, "the object", ["id", "problem", "options"]);
  const own = item.options ?? {};
  if (!isObject(own))
    throw inputError("invalid-value", `options must be an object, not ${show(own)}`, { field: "options" });
  const given = Object.entries(own).filter(([, value]) => value != null);
  const local = given.find(([field]) => field === "signal" || field === "onProgress");
  if (local)
    throw inputError("unsupported", `${local[0]} cannot be given for one problem of a batch`, { field: local[0] });
  return { problem: item.problem as Problem, options: { ...defaults, ...Object.fromEntries(given) } };
}

/** Checks the options that every line has unless it gives its own, and makes them into a chunk's text. */
export function defaultsText(options: Options): string {
  for (const field of ["initialTour", "onProgress"] as const)
    if (options[field] != null)
      throw inputError("unsupported", `${field} cannot be given for a whole batch`, { field });
  toJob(toInstance({ points: [[0, 0]] }), options, 0);
  return toJson(options);
}
