// The visitor's choices that belong to no plan. Each is stored once it is made, and checked when it is read back.
import { signal } from "@preact/signals";
import * as v from "valibot";
import { APPS, type App } from "../handoff/navigation.ts";
import { keyOf } from "../store/checks.ts";

const KEY = "hulltour.preferences";
const VERSION = 1;

export interface Preferences {
  theme?: "light" | "dark";
  app?: App;
  /** Addresses to offer again. One that could hold a key is never among them. */
  tiles?: string;
  server?: string;
  engine?: "osrm" | "valhalla";
}

/** A choice that is damaged is forgotten, and the others stay. */
const choice = <Schema extends v.GenericSchema>(schema: Schema) => v.fallback(v.optional(schema), undefined);

const schema = v.object({
  version: v.literal(VERSION),
  theme: choice(v.picklist(["light", "dark"])),
  app: choice(keyOf(APPS)),
  engine: choice(v.picklist(["osrm", "valhalla"])),
  tiles: choice(v.string()),
  server: choice(v.string()),
});

function read(): Preferences {
  try {
    const { version: _, ...choices } = v.parse(schema, JSON.parse(localStorage.getItem(KEY) ?? "{}"));
    return choices;
  } catch {
    return {};
  }
}

export const preferences = signal(read());

/** `null` forgets them all. */
export function prefer(changes: Preferences | null): void {
  preferences.value = changes ? { ...preferences.value, ...changes } : {};
  try {
    if (changes) localStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...preferences.value }));
    else localStorage.removeItem(KEY);
  } catch {
    // Where the browser stores nothing, they last for this visit.
  }
}

/** The address, if it is no more than a host and perhaps the plain end of a tile's path. A key could be anywhere else. */
export function keyless(address: string): string | undefined {
  return /^https?:\/\/[\w.:[\]-]+(?:\/|\/\{z\}\/\{x\}\/\{y\}(?:\.\w{3,4})?)?$/.test(address) && !/\w{20}/.test(address)
    ? address
    : undefined;
}
