import { InputError } from "hulltour";
import { ColumnError, type ReadOptions, readProblem, readTour, type Source } from "hulltour/formats";
import { diagnose, phraseOf, say } from "../../src/model/diagnostics.ts";
import { type Input, NO_STOPS, type Preview } from "../plan/plan.ts";
import type { Opened } from "./messages.ts";
import { toOpened } from "./opened.ts";

const NO_SUCH_COLUMN = 1e9;

const bytesOf = async (data: Blob) => new Uint8Array(await data.arrayBuffer());

export async function open(given: Input): Promise<Opened> {
  const input = await listFirst(given);
  const bytes = await bytesOf(input.data);
  const { matrix, options } = input;
  const source = matrix ? await joined(bytes, matrix, options) : await readProblem(bytes, options);
  // A saved result's route is kept if none is better.
  const isSaved = /^\s*\{\s*"format":\s*"hulltour"/.test(new TextDecoder().decode(bytes.subarray(0, 100)));
  const tour = isSaved ? await readTour(bytes, source).catch(() => NO_STOPS) : NO_STOPS;
  // Copies, because a picked file cannot be read once it has changed on the disk.
  const copies = {
    data: new Blob([bytes]),
    matrix: matrix && { ...matrix, data: new Blob([await bytesOf(matrix.data)]) },
  };
  return { ...toOpened(source, options), input: { ...copies, options }, tour: Int32Array.from(tour) };
}

/** Two files come in any order. */
async function listFirst(input: Input): Promise<Input> {
  const { data, options, matrix } = input;
  const first = matrix && (await readProblem(await bytesOf(data), options).catch(() => null));
  if (!matrix || !first?.problem.matrix) return input;
  const second = await readProblem(await bytesOf(matrix.data)).catch(() => null);
  if (second?.problem.matrix) {
    throw new InputError(`${options.name} and ${matrix.name} both have costs; give one list of stops and one matrix`);
  }
  return { data: matrix.data, options: { ...options, name: matrix.name }, matrix: { data, name: options.name ?? "" } };
}

async function joined(list: Uint8Array, { data, name }: NonNullable<Input["matrix"]>, options: ReadOptions) {
  const { costs, unit, zeroIsImpossible, passThrough, legs, costColumn, ...ofList } = options;
  const ofMatrix = { name, costs, unit, zeroIsImpossible, passThrough, legs, costColumn };
  const table: Source = await readProblem(await bytesOf(data), ofMatrix).catch((error) => {
    throw error instanceof InputError
      ? new InputError(diagnose(error.code, say`in ${name}: ${phraseOf(error)}`, error))
      : error;
  });
  if (table.problem.matrix) return readProblem(list, { ...ofList, matrix: table });
  throw new InputError(
    `${options.name} and ${name} are both lists of stops; give one list and one matrix, or open one and paste the other into it`,
  );
}

/** Any fault in a table may come of the wrong columns. Asking for one that is not there makes the reader list them. */
export async function previewFor(error: unknown, { data, options }: Input): Promise<Preview | null> {
  const probe = async () =>
    readProblem(await bytesOf(data), { ...options, columns: { x: NO_SUCH_COLUMN, y: NO_SUCH_COLUMN } });
  const listing = error instanceof ColumnError ? error : await probe().catch((refusal: unknown) => refusal);
  return listing instanceof ColumnError ? { headings: listing.columns, sample: listing.sample } : null;
}
