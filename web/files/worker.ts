// Reads one input or writes one download, so that a large file never holds up the page.
import { ColumnError, readProblem, type Source, writeResult } from "hulltour/formats";
import { explain } from "../failure.ts";
import type { Input, Preview } from "../plan/plan.ts";
import { editedSource, resultOf } from "./edited-source.ts";
import type { Opened, Refusal, Request } from "./messages.ts";
import { toOpened } from "./opened.ts";

const NO_SUCH_COLUMN = 1e9;

self.onmessage = async ({ data: request }: MessageEvent<Request>) => {
  try {
    self.postMessage(await carryOut(request));
  } catch (error) {
    const preview = request.type === "read" ? await previewFor(error, request.input) : null;
    self.postMessage({ error: explain(error), preview } satisfies Refusal);
  }
};

async function carryOut(request: Request): Promise<Opened | Blob> {
  if (request.type === "read") return toOpened(await read(request.input), request.input.options);
  const { format, plan, answer } = request;
  const bytes = await writeResult(format, editedSource(await read(plan.input), plan, format), resultOf(answer, plan));
  return new Blob([bytes as Uint8Array<ArrayBuffer>]);
}

async function read({ data, options }: Input): Promise<Source> {
  return readProblem(new Uint8Array(await data.arrayBuffer()), options);
}

/** Any fault in a table may come of the wrong columns. Asking for one that is not there makes the reader list them. */
async function previewFor(error: unknown, { data, options }: Input): Promise<Preview | null> {
  const probe = { data, options: { ...options, columns: { x: NO_SUCH_COLUMN, y: NO_SUCH_COLUMN } } };
  const listing = error instanceof ColumnError ? error : await read(probe).catch((refusal: unknown) => refusal);
  return listing instanceof ColumnError ? { headings: listing.columns, sample: listing.sample } : null;
}
