// The server of `hulltour ui`. The page sends it positions and never an address, so it can be made to ask no road server
// but the one that its flags name, and that address stays here with its key.

import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { access, readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, inputError } from "../model/diagnostics.js";
import type { Roads } from "../roads/types.js";
import type { Flags } from "./flags.js";

const HOST = "127.0.0.1";
const PAGE_FOLDER = fileURLToPath(new URL("../web", import.meta.url));

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};

/** Only a header binds the page's workers. They read the files and solve, and can reach nothing but this server. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'none'";
/** The page itself may also ask the road server and the tile server that its visitor names. */
const PAGE_POLICY = `${POLICY}; connect-src 'self' http: https:; img-src 'self' http: https:`;

/** Serves the page on the loopback address and prints where. Resolves once it listens; port 0 picks a free one. */
export async function serveUi(port: number, flags: UiFlags = {}): Promise<void> {
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw inputError("invalid-value", `--port must be a whole number from 0 to 65535, not ${port}`, { field: "port" });
  }
  const [files, offer] = [pageFiles(), await offerOf(flags)];
  const server = createServer((request, response) =>
    answer(files, offer, request, response).catch(() => response.destroy()),
  );
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    const reason = { EADDRINUSE: "is in use", EACCES: "may not be used" }[(error as NodeJS.ErrnoException).code ?? ""];
    throw reason
      ? inputError("invalid-value", `port ${port} ${reason}; give another with --port, or --port 0 for any free one`, {
          field: "port",
        })
      : error;
  }
  console.log(`hulltour is at http://${HOST}:${(server.address() as AddressInfo).port}/ (Ctrl-C stops it)`);
}

/** The page's files by their addresses. A request only ever picks from this list: it is never made into a path. */
function pageFiles(): Map<string, string> {
  const files = new Map([["/", join(PAGE_FOLDER, "index.html")]]);
  for (const name of readdirSync(PAGE_FOLDER, { recursive: true, encoding: "utf8" })) {
    const path = join(PAGE_FOLDER, name);
    if (statSync(path).isFile()) files.set(`/${name.replaceAll(sep, "/")}`, path);
  }
  return files;
}

/**
 * Another site can send requests here from its visitor's browser, which then gives that site as the Origin; or it can
 * point a name of its own at this address, which is then the Host. Any port will do, so that a tunnel works.
 */
function isFromOwnPage({ headers: { host = "", origin }, method }: IncomingMessage): boolean {
  if (!/^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i.test(host)) return false;
  return origin === undefined ? method !== "POST" : origin === `http://${host.toLowerCase()}`;
}

async function answer(
  files: Map<string, string>,
  offer: Offer,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  response.setHeader("Content-Security-Policy", POLICY);
  response.setHeader("X-Content-Type-Options", "nosniff");
  response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
  // Cross-origin isolation, which a browser asks for before it lets threads share memory.
  response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
  response.setHeader("Cross-Origin-Embedder-Policy", "credentialless");
  const send = (status: number, body: Buffer | string, type = TYPES[".txt"]): void => {
    response.writeHead(status, { "Content-Type": type, "Content-Length": Buffer.byteLength(body) }).end(body);
  };
  const address = (request.url ?? "").split("?")[0];
  const service = /^\/roads\/(table|path)$/.exec(address)?.[1] as "table" | "path" | undefined;
  const methods = offer.roads && service ? ["POST"] : ["GET", "HEAD"];
  response.setHeader("Allow", methods.join(", "));
  if (!methods.includes(request.method ?? "")) return send(405, `Only ${methods.join(" and ")} is served here.\n`);
  if (!isFromOwnPage(request)) return send(403, `Only hulltour's own page is answered, at ${HOST} or localhost.\n`);
  if (offer.roads && service) return answerRoads(offer.roads, service, request, response);
  if (offer.matrix && address === "/matrix") return send(200, offer.matrix, "application/octet-stream");

  const path = files.get(address);
  const body = path && (await readFile(path).catch(() => null));
  if (!path || !body) return send(404, "The page has no such file.\n");
  if (extname(path) !== ".html") return send(200, body, TYPES[extname(path)]);
  response.setHeader("Content-Security-Policy", PAGE_POLICY);
  const page = body.toString().replace("</head>", (end) => offer.tag + end);
  send(200, page, TYPES[".html"]);
}

type UiFlags = Partial<
  Pick<Flags, "roads" | "roadsEngine" | "roadsTimeout" | "profile" | "cache" | "costs" | "matrix">
>;

const LIMITS = { bytes: 2_000_000, points: 5_001 };

/** What the flags give the page, and the HTML that tells it so. */
interface Offer {
  roads?: Roads;
  matrix?: Buffer;
  tag: string;
}

async function offerOf(flags: UiFlags): Promise<Offer> {
  if (flags.roads && flags.matrix)
    throw inputError("conflicting-fields", "--roads and --matrix cannot be combined; give one of them");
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
    throw inputError("unreadable-file", `${what} ${code === "ENOENT" ? "does not exist" : `cannot be read (${code})`}`);
  };

function tagOf(offer: object): string {
  const content = JSON.stringify(offer).replace(/[&"<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<meta name="offer" content="${content}">`;
}

/** Answers with a JSON object a line: any progress, then the result or an error. Hanging up ends the work. */
async function answerRoads(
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
  const send = (line: object) => void response.write(`${JSON.stringify(line)}\n`);
  try {
    const { points, names } = question;
    const result = await roads[service](points, {
      names,
      signal: gone.signal,
      onProgress: (progress) => send({ progress }),
    });
    send({ result });
  } catch (error) {
    // Only an InputError's words are known to hold no key.
    send({ error: error instanceof InputError ? error.message : `${roads.name} could not be asked` });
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
