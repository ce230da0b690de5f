// The roads of `hulltour ui`. The page sends positions and never an address, so the server can be made to ask nobody
// but the one that its flags name, and that address stays here with its key.
import { access, readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { basename } from "node:path";
import { InputError } from "../model/diagnostics.js";
import type { Roads } from "../roads/types.js";
import type { Flags } from "./flags.js";

export type UiFlags = Partial<
  Pick<Flags, "roads" | "roadsEngine" | "roadsTimeout" | "profile" | "cache" | "costs" | "matrix">
>;

const LIMITS = { bytes: 2_000_000, points: 5_001 };

/** What the flags give the page, and the HTML that tells it so. */
export interface Offer {
  roads?: Roads;
  matrix?: Buffer;
  tag: string;
}

export async function offerOf(flags: UiFlags): Promise<Offer> {
  if (flags.roads && flags.matrix) throw new InputError("--roads and --matrix cannot be combined; give one of them");
  if (flags.matrix) {
    const matrix = await readFile(flags.matrix).catch(unreadable(`--matrix ${flags.matrix}`));
    return { matrix, tag: tagOf({ matrix: basename(flags.matrix), costs: flags.costs }) };
  }
  if (!flags.roads) return { tag: "" };
  const roads = (await import("./roads.js")).roadsOf(flags);
  const { name, engine, profile, credit } = roads;
  const isExtract = !/^https?:/i.test(flags.roads);
  // Better now than when the first file is opened.
  if (isExtract) await access(flags.roads).catch(unreadable(`--roads ${name}`));
  return { roads, tag: tagOf({ roads: { name, engine, profile, credit, isExtract }, costs: flags.costs }) };
}

const unreadable =
  (what: string) =>
  ({ code }: NodeJS.ErrnoException): never => {
    throw new InputError(`${what} ${code === "ENOENT" ? "does not exist" : `cannot be read (${code})`}`);
  };

function tagOf(offer: object): string {
  const content = JSON.stringify(offer).replace(/[&"<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<meta name="offer" content="${content}">`;
}

/** Answers with a JSON object a line: any progress, then the result or an error. Hanging up ends the work. */
export async function answerRoads(
  roads: Roads,
  service: "table" | "path",
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const question = await questionOf(request);
  if (!question) {
    const rule = `Send JSON with up to ${LIMITS.points} points as [longitude, latitude], and a name for each or for none.\n`;
    response.writeHead(400, { "Content-Type": "text/plain; charset=utf-8" }).end(rule);
    return;
  }
  const gone = new AbortController();
  response.on("close", () => gone.abort());
  response.writeHead(200, { "Content-Type": "application/x-ndjson", "Cache-Control": "no-store" });
  const say = (news: object) => void response.write(`${JSON.stringify(news)}\n`);
  try {
    const { points, names } = question;
    const result = await roads[service](points, {
      names,
      signal: gone.signal,
      onProgress: (progress) => say({ progress }),
    });
    say({ result });
  } catch (error) {
    // Only an InputError's words are known to hold no key.
    say({ error: error instanceof InputError ? error.message : `${roads.name} could not be asked` });
  }
  response.end();
}

async function questionOf(request: IncomingMessage): Promise<{ points: number[][]; names?: string[] } | null> {
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const part of request) {
    bytes += part.length;
    if (bytes <= LIMITS.bytes) parts.push(part);
  }
  try {
    const { points, names } = JSON.parse(Buffer.concat(parts).toString());
    const isPoint = (point: unknown) => Array.isArray(point) && point.length === 2 && point.every(Number.isFinite);
    const isNamed = Array.isArray(names) && names.length === points.length && names.every((n) => typeof n === "string");
    const fits = bytes <= LIMITS.bytes && points.length <= LIMITS.points && points.every(isPoint);
    return fits && (isNamed || names === undefined) ? { points, names } : null;
  } catch {
    return null;
  }
}
