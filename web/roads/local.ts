// What `hulltour ui` offers beyond the page's files. It says so in the page itself, so other hosts are asked nothing.

import type { RoadProgress, RoadRequest, Roads } from "hulltour/roads";
import { InputError } from "../../src/model/diagnostics.ts";
import type { Input } from "../plan/plan.ts";

interface Offer {
  roads?: Pick<Roads, "name" | "engine" | "profile" | "credit"> & { isExtract: boolean };
  costs?: "durations" | "distances";
  /** The name of the file that `--matrix` gave. */
  matrix?: string;
}

export const offer: Offer = JSON.parse(document.querySelector<HTMLMetaElement>("meta[name=offer]")?.content ?? "{}");

const GONE = "hulltour ui does not answer. Check that it is still running, then try again.";

/** The reply is a JSON object a line: any progress, and then the result or an error. */
async function ask<Result>(service: string, points: unknown, { names, signal, onProgress }: RoadRequest = {}) {
  try {
    const headers = { "Content-Type": "application/json" };
    const body = JSON.stringify({ points, names });
    const response = await fetch(`roads/${service}`, { method: "POST", headers, body, signal });
    if (!response.ok || !response.body) throw new InputError(await response.text());
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      const lines = part.value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      for (const line of lines) {
        const reply: { progress?: RoadProgress; result?: Result; error?: string } = JSON.parse(line);
        if (reply.progress) onProgress?.(reply.progress);
        else if (reply.result) return reply.result;
        else throw new InputError(String(reply.error));
      }
    }
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  throw new InputError(GONE);
}

/** The roads that the command was started with. Their address stays with it. */
export const localRoads: Roads | null = offer.roads
  ? {
      ...offer.roads,
      table: (points, request) => ask("table", points, request),
      path: (points, request) => ask("path", points, request),
    }
  : null;

/** The file that `--matrix` gave. If it cannot be had it is empty, which reading then refuses. */
export async function localMatrix(): Promise<Input["matrix"]> {
  if (!offer.matrix) return undefined;
  const response = await fetch("matrix").catch(() => null);
  return { name: offer.matrix, data: response?.ok ? await response.blob() : new Blob([]) };
}
