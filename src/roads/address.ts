import { InputError } from "../model/diagnostics.js";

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
    throw new InputError("The road server's address is not a valid URL. It should be like http://localhost:5000.");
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
