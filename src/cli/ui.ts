import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../model/diagnostics.js";
import { answerRoads, type Offer, offerOf, type UiFlags } from "./ui-roads.js";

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
    throw new InputError(`--port must be a whole number from 0 to 65535, not ${port}`);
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
      ? new InputError(`port ${port} ${reason}; give another with --port, or --port 0 for any free one`)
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
