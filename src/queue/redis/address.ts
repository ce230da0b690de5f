import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";
import { inputError, say } from "../../model/diagnostics.js";

export interface Address {
  readonly options: RedisOptions;
  /** With no user or password. */
  readonly shown: string;
}

/** No message repeats the URL, since a slip may put the password in any part of it. */
export function readAddress(text: unknown, password = process.env.HULLTOUR_REDIS_PASSWORD): Address {
  const refuse = (why: string): never => {
    throw inputError(
      "invalid-value",
      say`${{ option: "redis" }} must be a URL such as redis://host:6379/0, or rediss:// for TLS, with any user:password and an at sign before the host; ${why}`,
      { field: "redis" },
    );
  };
  if (typeof text !== "string" || !/^rediss?:\/\//i.test(text)) return refuse("it does not begin so");
  const escaping = "write any of % / ? # in a password as %25 %2F %3F %23";
  if (!URL.canParse(text)) return refuse(`check the host and port, and ${escaping}`);
  const url = new URL(text);
  if (!url.hostname) return refuse("it names no host");
  if (!/^(\/\d*)?$/.test(url.pathname) || url.search || url.hash)
    return refuse(`only a database's number may follow the host, and ${escaping}`);
  const decode = (part: string): string | undefined => {
    try {
      return decodeURIComponent(part) || undefined;
    } catch {
      return refuse(escaping);
    }
  };
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const [port, db] = [Number(url.port || 6379), Number(url.pathname.slice(1))];
  if (port === 0) return refuse("its port is 0");
  return {
    options: {
      host,
      port,
      db,
      username: decode(url.username),
      password: decode(url.password) ?? (password || undefined),
      ...(url.protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
    },
    shown: `${url.protocol}//${url.hostname}:${port}${db > 0 ? `/${db}` : ""}`,
  };
}

const CAUSES: [RegExp, string][] = [
  [/ECONNREFUSED/, "nothing is listening there"],
  [/ENOTFOUND|EAI_AGAIN/, "no such host"],
  [/^NOAUTH/, "it needs a password; put it in the URL, or in HULLTOUR_REDIS_PASSWORD"],
  [/^WRONGPASS|invalid password/, "it refuses the user or the password"],
  [/^NOPERM/, "the user needs leave for scripts, and for the keys and channels hulltour:*"],
  [/^OOM/, "it is out of memory"],
  [/^READONLY/, "it is a replica, which cannot be written to"],
  [/DB index is out of range/, "it has no database of that number"],
  [/ALTNAME/, "its certificate is for another host"],
  [/CERT|UNABLE_TO_VERIFY/, "its certificate is not trusted; name the file of its authority in NODE_EXTRA_CA_CERTS"],
  [/ERR_SSL_WRONG_VERSION|EPROTO\b/, "it does not speak TLS; try redis://"],
  [/Protocol error/, "what is listening there is not Redis"],
];

const SILENCE = /ETIMEDOUT|ECONNRESET|EPIPE|Connection is closed|timed out|isn't writeable|max retries per request/;

/** Why Redis failed, in words, and without the password, which some of its errors repeat. */
export function reasonOf(error: unknown, { options: { password, tls } }: Address, hasWorked = false): string {
  const { code = "", message = String(error) } = error as NodeJS.ErrnoException;
  const cause = CAUSES.find(([sign]) => sign.test(message) || sign.test(code))?.[1];
  if (cause) return cause;
  const hint = `; if it ${tls ? "has no TLS, use redis://" : "needs TLS, use rediss://"}`;
  if (SILENCE.test(`${code} ${message}`)) return `it does not answer${hasWorked ? "" : hint}`;
  const [line] = (message || code).split(/\n|, with args beginning/);
  return password ? line.replaceAll(password, "…") : line;
}
