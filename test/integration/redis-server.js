// A real redis-server on a free port of loopback, for the tests and the benchmarks.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** `settings` are redis-server's own. With `tls`, the paths of a key and its certificate, it speaks nothing else. */
export async function startRedis({ tls, ...settings } = {}) {
  const [port, dir] = [await freePort(), mkdtempSync(join(tmpdir(), "hulltour-redis-"))];
  const ports = tls
    ? { port: 0, "tls-port": port, "tls-key-file": tls.key, "tls-cert-file": tls.cert, "tls-auth-clients": "no" }
    : { port };
  const args = Object.entries({ bind: "127.0.0.1", dir, save: "", ...ports, ...settings }).flatMap(([name, value]) => [
    `--${name}`,
    String(value),
  ]);
  let server;
  const start = () =>
    new Promise((resolve, reject) => {
      let log = "";
      server = spawn("redis-server", args).on("error", reject);
      server.on("exit", () => reject(new Error(log)));
      server.stdout.on("data", (text) => {
        log += text;
        if (log.includes("Ready to accept connections")) resolve();
      });
    });
  const kill = async () => {
    if (server.kill("SIGKILL")) await once(server, "exit");
  };
  await start();
  const { Redis } = await import("ioredis");
  return {
    url: `redis${tls ? "s" : ""}://127.0.0.1:${port}`,
    port,
    start,
    kill,
    signal: (name) => server.kill(name),
    /** One command, on a connection of its own. */
    async call(...command) {
      const client = new Redis({ host: "127.0.0.1", port, password: settings.requirepass, retryStrategy: null });
      return client.call(...command).finally(() => client.disconnect());
    },
    async close() {
      await kill();
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
