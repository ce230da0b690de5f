import { type Diagnostic, InputError, inputError, show } from "../../model/diagnostics.js";
import { FIELDS, toInstance } from "../../model/read-problem.js";
import { checkFields } from "../../model/read-values.js";
import type { Options, Problem, Result } from "../../model/types.js";
import { toJob } from "../../solve/options.js";
import { toJson } from "../encoding.js";
import { openPool } from "../thread-pool.js";
import { defaultsText, readItem } from "./chunk.js";
import { answerInOrder } from "./in-order.js";
import { errorText, type Line } from "./lines.js";

export interface BatchItem<Id = string | number> {
  /** Comes back with the answer. Default: the item's place in the batch, from 1. */
  id?: Id;
  problem: Problem;
  options?: Omit<Options, "signal" | "onProgress">;
}

export type BatchAnswer<Id = string | number> =
  | { id: Id | number; result: Result; error?: undefined; code?: undefined }
  | { id: Id | number; error: string; code: Diagnostic["code"]; result?: undefined };

export interface BatchOptions {
  /** For every item, unless it gives its own. */
  options?: Omit<Options, "signal" | "onProgress" | "initialTour">;
  /** How many problems this machine solves at once. Default: one for each core. */
  threads?: number;
  /** A `redis://` or `rediss://` URL. The problems then go to the processes started by `hulltour worker`. */
  redis?: string;
  /** Aborting ends the answers early, and throws the signal's reason. No answer is from a solve that was cut short. */
  signal?: AbortSignal;
}

/**
 * Solves many problems side by side, and gives an answer for each, in their order. It reads only a little ahead. A bad
 * item gets an `error` and its `code`, and the rest go on.
 */
export async function* solveBatch<Id = string | number>(
  items: AsyncIterable<BatchItem<Id>> | Iterable<BatchItem<Id>>,
  batch: BatchOptions = {},
): AsyncGenerator<BatchAnswer<Id>, void, undefined> {
  checkFields(batch, "the batch's options", ["options", "threads", "redis", "signal"]);
  const { threads, redis, signal } = batch;
  if (!(Symbol.asyncIterator in Object(items) || Symbol.iterator in Object(items)) || typeof items === "string")
    throw inputError(
      "invalid-value",
      `the batch must be a list or an iterable of { id, problem, options }, not ${show(items)}`,
    );
  const { options } = readItem({ problem: null, options: batch.options }, {});
  const defaults = defaultsText(options);
  const ids = new Map<number, Id | number>();
  async function* lines(): AsyncGenerator<Line> {
    let number = 0;
    for await (const item of items) {
      number++;
      ids.set(number, item?.id ?? number);
      yield toLine(number, item);
    }
  }
  const pool = await openPool({ threads, redis });
  try {
    for await (const answers of answerInOrder(lines(), { pool, defaults, signal })) {
      for (const { number, text } of answers) {
        const id = ids.get(number) as Id | number;
        const { result, error, code } = JSON.parse(text);
        ids.delete(number);
        yield result ? { id, result: withInfinities(result) } : { id, error: error.replace(/^line/, "item"), code };
      }
    }
    signal?.throwIfAborted();
  } finally {
    await pool.close();
  }
}

/** It is checked here too, since JSON would turn a cost of NaN into `null`, which is an impossible leg. */
function toLine(number: number, item: unknown): Line {
  try {
    const { problem, options } = readItem(item, {});
    const { instance } = toJob(toInstance(problem), options, 0);
    const fields: Record<string, unknown> = Object.fromEntries(
      FIELDS.map((field) => [field, problem[field as keyof Problem]]),
    );
    // Only a typed array may hold points flat.
    if (ArrayBuffer.isView(problem.points))
      fields.points = Array.from({ length: instance.size }, (_, i) => problem.points?.slice(2 * i, 2 * i + 2));
    return { number, text: toJson({ problem: fields, options }) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { number, text: "", known: errorText(number, error) };
  }
}

/** JSON has `null` in their place. */
function withInfinities(result: Result): Result {
  for (const field of ["length", "objective", "lowerBound", "gap"] as const) result[field] ??= Infinity;
  return result;
}
