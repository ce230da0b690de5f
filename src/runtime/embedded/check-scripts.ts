// Runs first in the worker. A policy may allow a worker made of text, and forbid that worker any further script. To fail
// now makes the parent send it whole.
import { node } from "../environment.js";
import { toUrl } from "../spawn.js";
import { ownCarrier } from "./scripts.js";

declare function importScripts(url: string): void;

if (!node && ownCarrier() === "text") importScripts(toUrl(""));
