import { say, show } from "../../model/diagnostics.js";
import { checkLimit } from "../bytes/refusals.js";
import { countOf, lineAt } from "../bytes/text.js";
import { fileError } from "../source/messages.js";

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isPair(value: unknown): value is number[] {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
}

/** Parses one JSON value, or one a line into a list, together with the line of each. */
export function parseJson(text: string): { value: unknown; lines?: number[] } {
  if (checkSize(text) <= 1 && !text.includes("\x1e")) return { value: parseAt(text, 1) };
  checkLimit("lines", countOf("\n", text));
  const value: unknown[] = [];
  const lines: number[] = [];
  for (const [i, line] of text.split("\n").entries()) {
    // GeoJSON sequences put a record separator before each feature.
    const record = line.replace("\x1e", " ").trimEnd();
    if (record === "") continue;
    if (lines.length === 0 && !/[\]}]$/.test(record)) return { value: parseAt(text, 1) };
    value.push(parseAt(record, i + 1));
    lines.push(i + 1);
  }
  return { value, lines };
}

/** Holds the text to the limits without building anything. Returns how many lists and objects are outermost. */
function checkSize(text: string): number {
  let [depth, deepest, outermost, containers, commas] = [0, 0, 0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === '"') {
      for (at++; at < text.length && text[at] !== '"' && text[at] !== "\n"; at++) if (text[at] === "\\") at++;
    } else if (sign === ",") commas++;
    else if (sign === "]" || sign === "}") depth = Math.max(0, depth - 1);
    else if (sign === "[" || sign === "{") {
      if (depth++ === 0) outermost++;
      deepest = Math.max(deepest, depth);
      containers++;
    }
  }
  checkLimit("levels of nesting", deepest);
  checkLimit("objects and lists", containers);
  checkLimit("values", commas);
  return outermost;
}

function parseAt(text: string, firstLine: number): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const stated = /position (\d+)/.exec((error as Error).message);
    const at = Math.min(stated ? Number(stated[1]) : Infinity, firstStrayToken(text));
    const place = say`${{ line: firstLine - 1 + lineAt(text, at) }}, column ${at - text.slice(0, at).lastIndexOf("\n")}`;
    const rest = text.slice(at, at + 20).split("\n", 1)[0];
    throw fileError(
      "malformed-file",
      say`${place}: the JSON ${at < text.length ? `is not valid at ${show(rest)}` : "ends too soon"}`,
    );
  }
}

/** For engines that give no position: the first thing that is no JSON token, or a comma or colon with no value after it. */
function firstStrayToken(text: string): number {
  const token =
    /\s+|"[^"\\]*(?:\\.[^"\\]*){0,9999}"|[-\d][-+.\deE]*|true|false|null|[\]}]|[[{](?!\s*[,:])|[,:](?!\s*[,:\]}])/y;
  let at = 0;
  while (token.test(text)) at = token.lastIndex;
  return at;
}
