import { isMainThread } from "node:worker_threads";
import { isObject, parseJson } from "../../formats/json/parse.js";
import { InputError, show } from "../../model/diagnostics.js";
import { checkFields } from "../../model/read-problem.js";
import type { Options, Problem } from "../../model/types.js";
import { now } from "../../runtime/clock.js";
import { solveOn } from "../../solve/solve.js";
import { type Chunk, type ChunkReply, errorText, type Line, UNSOLVED } from "./chunk.js";
import { idOf, leadingId } from "./id.js";

/** No line is begun after the first of these many seconds. At the second, one that holds others up is handed back. */
const LAST_START = 0.3;
const PATIENCE = 1;
/** A batch's own thread may be held this long by one solve. That saves starting another, and a stop is still heard in time. */
const HELD = 0.7;
/** A line of up to this many characters is within every limit on files, and is parsed without counting anything. */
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
    const message =
      error instanceof InputError ? error.message : `${UNSOLVED}internal error, please report it: ${error}`;
    return errorText(number, message, id ?? leadingId(text));
  }
}

function parseLine(text: string): unknown {
  try {
    if (text.length <= SHORT_LINE) return JSON.parse(text);
  } catch {
    // The careful parser finds the place.
  }
  try {
    return parseJson(text).value;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const hint = /^\s*[[{]\s*$|\},\s*$/.test(text) ? "; a batch has one whole object on each line, and no list" : "";
    throw new InputError(error.message.replace(/^line 1, /, "").replace("the file has", "it has") + hint);
  }
}

/** Checks what wraps a problem, and lays its options over the batch's. */
export function readItem(item: unknown, defaults: Options): { problem: Problem; options: Options } {
  if (!isObject(item)) throw new InputError(`it must be an object such as {"problem": …}, not ${show(item)}`);
  if (item.problem === undefined) throw new InputError('it has no "problem"; the form is {"id": …, "problem": {…}}');
  checkFields(item, "the object", ["id", "problem", "options"]);
  const own = item.options ?? {};
  if (!isObject(own)) throw new InputError(`options must be an object, not ${show(own)}`);
  const given = Object.entries(own).filter(([, value]) => value != null);
  const local = given.find(([field]) => field === "signal" || field === "onProgress");
  if (local) throw new InputError(`${local[0]} cannot be given for one problem of a batch`);
  return { problem: item.problem as Problem, options: { ...defaults, ...Object.fromEntries(given) } };
}
