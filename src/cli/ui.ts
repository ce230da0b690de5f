import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../problem/input-error.js";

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

/** The page states this policy too, but only a header binds its workers. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'none'";

/** Serves the page on the loopback address and prints where. Resolves once it listens; port 0 picks a free one. */
export async function serveUi(port: number): Promise<void> {
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new InputError(`--port must be a whole number from 0 to 65535, not ${port}`);
  }
  const files = pageFiles();
  const server = createServer((request, response) => answer(files, request, response));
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

async function answer(files: Map<string, string>, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const send = (status: number, body: Buffer | string, type = "text/plain; charset=utf-8"): void => {
    response.writeHead(status, {
      "Content-Type": type,
      "Content-Length": Buffer.byteLength(body),
      "Content-Security-Policy": POLICY,
      "X-Content-Type-Options": "nosniff",
      Allow: "GET, HEAD",
    });
    response.end(body);
  };
  if (request.method !== "GET" && request.method !== "HEAD") return send(405, "Only GET and HEAD are served.\n");
  const path = files.get((request.url ?? "").split("?")[0]);
  const body = path && (await readFile(path).catch(() => null));
  if (!path || !body) return send(404, "The page has no such file.\n");
  send(200, body, TYPES[extname(path)]);
}
