// Reads one input or writes one download, so that a large file never holds up the page.
import { ColumnError, readProblem, type Source, writeResult } from "hulltour/formats";
import { explain } from "../failure.ts";
import type { Input } from "../plan/plan.ts";
import { editedSource, resultOf } from "./edited-source.ts";
import type { Opened, Refusal, Request } from "./messages.ts";
import { toOpened } from "./opened.ts";

self.onmessage = async ({ data }: MessageEvent<Request>) => self.postMessage(await carryOut(data).catch(refusalOf));

async function carryOut(request: Request): Promise<Opened | Blob> {
  if (request.type === "read") return toOpened(await read(request.input), request.input.options);
  const { format, plan, answer } = request;
  const bytes = await writeResult(format, editedSource(await read(plan.input), plan), resultOf(answer, plan));
  return new Blob([bytes as Uint8Array<ArrayBuffer>]);
}

async function read({ data, options }: Input): Promise<Source> {
  return readProblem(new Uint8Array(await data.arrayBuffer()), options);
}

function refusalOf(error: unknown): Refusal {
  const preview = error instanceof ColumnError ? { headings: error.columns, sample: error.sample } : null;
  return { error: explain(error), preview };
}
