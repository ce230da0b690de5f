import { diagnose, inputError } from "../model/diagnostics.js";
import { type Call, faultyReply, RoadError, roadError, TimedOut, TooBig } from "./service.js";

/** A server's URL, taken apart. Only `host` may be shown: a key may be in any other part. */
export interface Address {
  host: string;
  /** Up to where the service's name goes, without a closing slash. */
  base: string;
  /** The user's own parameters as typed, without the question mark. */
  query: string;
  /** The profile in an address that was copied from an OSRM request. */
  profile?: string;
  headers: Record<string, string>;
  /** Takes every other part of the address out of a text that a server sent. */
  redact(text: string): string;
}

const SERVICE = /\/(?:(?:table|route)\/v1(?:\/([^/]+)(?:\/[^/]*)?)?|sources_to_targets|route|table)$/;

/** A shorter part is taken out only where it stands as a word, or little of the text would be left. */
const LONG_SECRET = 6;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function redactor(parts: string[]): (text: string) => string {
  const forms = parts.flatMap((part) => {
    const plain = [decoded(part), decoded(part.replaceAll("+", " "))];
    return [part, ...plain, ...plain.map(encodeURIComponent)];
  });
  const patterns = forms
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map((form) => {
      const literal = form.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
      return form.length < LONG_SECRET ? `(?<![a-z\\d])${literal}(?![a-z\\d])` : literal;
    });
  return (text) => (patterns.length > 0 ? text.replace(new RegExp(patterns.join("|"), "gi"), "…") : text);
}

export function readAddress(text: string): Address {
  if (!URL.canParse(text)) {
    throw inputError(
      "invalid-value",
      "The road server's address is not a valid URL. It should be like http://localhost:5000.",
    );
  }
  const url = new URL(text);
  const whole = url.pathname.replace(/\/+$/, "");
  const path = whole.replace(SERVICE, "");
  const query = url.search.slice(1);
  // fetch refuses a URL with a password in it, and quotes the URL in doing so.
  const login = new TextEncoder().encode(`${decoded(url.username)}:${decoded(url.password)}`);
  const basic = login.length > 1 ? btoa(String.fromCharCode(...login)) : "";
  const values = query.split("&").map((pair) => pair.slice(pair.indexOf("=") + 1));
  return {
    host: url.host,
    base: url.origin + path,
    query,
    profile: SERVICE.exec(whole)?.[1],
    headers: basic ? { authorization: `Basic ${basic}` } : {},
    redact: redactor([url.username, url.password, basic, ...path.split("/"), ...values]),
  };
}

/** What a server said in JSON, whether an answer or a refusal. */
export interface Reply {
  status: number;
  // biome-ignore lint/suspicious/noExplicitAny: each protocol checks what it reads
  body: any;
}

export interface Server {
  host: string;
  /** A GET, or with `body` a POST. Tries again after what may be a passing fault. */
  ask(path: string, query: string, body: object | undefined, call: Call): Promise<Reply>;
  /** The error for a reply that the protocol can make nothing of. */
  refusal(reply: Reply): RoadError;
}

/** A fault that may pass. `tries` is how many attempts it is worth in all. */
interface Setback {
  what: string;
  tries: number;
  wait?: number;
  slow?: boolean;
}

const MOST_TRIES = 5;
const FIRST_WAIT = 0.5;
const LONGEST_WAIT = 120;
const MOST_REDIRECTS = 3;
const PASSING = [408, 429, 500, 502, 503, 504];
const TOO_LONG = [413, 414, 431];
/** Proxies commonly take no longer a URL, and may say so by hanging up, or in a reply that a browser hides. */
const SAFE_URL = 8000;

function pause(seconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : Math.ceil(seconds * 1000));
    signal?.addEventListener("abort", end);
  });
}

/** Retry-After holds seconds or a date. A date is read against the server's own clock. */
function retryAfter(headers: Headers): number {
  const value = headers.get("retry-after") ?? "";
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value);
  return (Date.parse(value) - (Date.parse(headers.get("date") ?? "") || Date.now())) / 1000 || 0;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

export function connect({ host, base, query: own, headers, redact }: Address, timeout: number): Server {
  let reached = false;

  /** Follows a redirect only within the server that the user named. */
  async function send(url: string, init: RequestInit, redirects = 0): Promise<Response> {
    const response = await fetch(url, { ...init, headers, redirect: "manual", referrerPolicy: "strict-origin" });
    if (response.type !== "opaqueredirect" && (response.status < 300 || response.status > 399)) return response;
    await response.body?.cancel();
    const location = response.headers.get("location");
    const next = location && URL.canParse(location, url) ? new URL(location, url) : null;
    const within = next?.host === host && [new URL(url).protocol, "https:"].includes(next.protocol);
    if (next && within && redirects < MOST_REDIRECTS) return send(next.href, init, redirects + 1);
    const where = next && !within ? ` to ${redact(next.host)}` : "";
    throw new RoadError(`${host} redirects the request${where}, which is not followed. Give the server's own address.`);
  }

  async function attempt(url: string, body: object | undefined, signal?: AbortSignal): Promise<Reply | Setback> {
    const timer = AbortSignal.timeout(Math.min(Math.ceil(timeout * 1000), 2 ** 31 - 1));
    // A body sent as plain text needs no preflight in a browser, and Valhalla does not look at its type.
    const post = body ? { method: "POST", body: JSON.stringify(body) } : {};
    try {
      const response = await send(url, { ...post, signal: signal ? AbortSignal.any([signal, timer]) : timer });
      reached = true;
      const { status } = response;
      const text = await response.text();
      if (TOO_LONG.includes(status)) throw new TooBig(`${host} finds the request too long.`, { tooLong: true });
      if (!PASSING.includes(status)) return { status, body: parseJson(text) };
      const what = status === 429 ? "has had too many requests (HTTP 429)" : `failed with HTTP ${status}`;
      return { what, tries: MOST_TRIES, wait: retryAfter(response.headers), slow: status === 504 };
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof RoadError) throw error;
      if (timer.aborted) return { what: `timed out, with no answer in ${timeout} s`, tries: 2, slow: true };
      // The error's own words may quote the URL.
      const code = (error as { cause?: { code?: string } }).cause?.code;
      const what = code ? `could not be reached (${code})` : "could not be reached, or takes no requests from here";
      if (url.length > SAFE_URL) throw new TooBig(`${host} ${what}.`, { tooLong: true });
      const absent = !reached && (!code || /REFUSED|NOTFOUND|CERT|SSL/.test(code));
      return { what, tries: absent ? 1 : MOST_TRIES };
    }
  }

  return {
    host,
    async ask(path, query, body, { signal, report }) {
      const search = [query, own].filter(Boolean).join("&");
      for (let tries = 1; ; tries++) {
        signal?.throwIfAborted();
        const outcome = await attempt(base + path + (search && `?${search}`), body, signal);
        if ("status" in outcome) return outcome;
        const fault = `${host} ${outcome.what}`;
        if (tries >= outcome.tries) {
          const failure = diagnose(
            "road-server-unavailable",
            `${fault}${tries > 1 ? `; gave up after ${tries} tries` : ""}.`,
          );
          throw outcome.slow ? new TimedOut(failure) : new RoadError(failure);
        }
        const wait = Math.max(outcome.wait ?? 0, FIRST_WAIT * 2 ** (tries - 1));
        if (wait > LONGEST_WAIT)
          throw roadError("road-server-unavailable", `${fault}, and asks for a wait of ${Math.ceil(wait / 60)} min.`);
        report({ message: `${fault}; trying again in ${Math.ceil(wait)} s` });
        await pause(wait, signal);
      }
    },
    refusal({ status, body }) {
      const words = [body?.code, body?.message, body?.error].filter((part) => typeof part === "string").join(": ");
      const said = redact(words)
        .replace(/\p{Cc}+/gu, " ")
        .slice(0, 200);
      const detail = `HTTP ${status}${said && `, ${said}`}`;
      if (status === 401 || status === 403) {
        return new RoadError(`${host} denies access (${detail}). Check the key or password in its address.`);
      }
      const hint = "Check the address, and whether the server's engine is OSRM or Valhalla";
      if (status === 404 || status === 405 || /^Invalid(Url|Service)/.test(words)) {
        return new RoadError(`${host} does not know the request (${detail}). ${hint}.`);
      }
      if (status === 200 && !body) return faultyReply(host, `it is cut short, or is not JSON. ${hint}`);
      if (status === 200 && !said) return faultyReply(host, `it holds no answer. ${hint}`);
      return new RoadError(`${host} refused the request (${detail}).`);
    },
  };
}
