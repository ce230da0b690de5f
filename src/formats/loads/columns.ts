// Which columns of a table hold loads and shipments. A role may have several, one for each kind of amount.

import { say, show } from "../../model/diagnostics.js";
import { advice, fileError, option, warn } from "../source/messages.js";
import { folded } from "../table/headings.js";
import type { LoadColumns, LoadRole, Source } from "../types.js";
import { kindOf, knownUnit, splitAmounts } from "./amounts.js";

export interface LoadColumn {
  role: LoadRole;
  /** From 0. */
  index: number;
  /** In quotation marks, for a message. */
  heading: string;
  /** What the heading says of its bare numbers, or blank. */
  unit: string;
  kind: string;
}

const COUNTED = /^(?:pallets?|paletten|parcels?|packages?|boxes|crates?|cases|pieces|items|units|seats|passengers)$/;
const KINDS: Record<string, RegExp> = { weight: /^(?:weight|mass|gewicht|poids|peso)$/, volume: /^(?:vol|volumen?)$/ };
const FILLER = /^(?:in|of|total|gross|amount|quantity|qty|size|load)$/;

/** What is left of a heading without its unit, its kind and the fillers. A plain weight is a delivery. */
const HEADINGS: Record<LoadRole, RegExp> = {
  delivery: /^(?:|(?:to)?deliver(?:y|ies|ed)?|drop(?:off)?|demand|lieferung|menge)$/,
  pickup: /^(?:(?:to)?pick(?:ed)?ups?|(?:to)?collect(?:ed|ions?)?|returns?|abholung)$/,
  shipment: /^(?:ship(?:ments?|ped)?|sendung)$/,
  deliverTo: /^(?:(?:deliver|delivery|ship|shipment|send|carry|take)to|deliverystop|dropoff(?:at|stop)|destination)$/,
};

function readHeading(heading: string): { key: string | null; unit: string; kind: string } {
  const spaced = heading.slice(0, 100).replace(/([a-z])([A-Z])/g, "$1 $2");
  const words: string[] = folded(spaced.normalize("NFKC")).match(/[a-z\u00df-\u024f]+(?:\^?3)?|\d+/g) ?? [];
  const bracketed = /[([]([a-z]+)[)\]]/.exec(folded(spaced))?.[1];
  const unitWord = words.findLast((word) => knownUnit(word) || COUNTED.test(word)) ?? bracketed ?? "";
  const unit = knownUnit(unitWord) ?? unitWord;
  const kindIn = (word: string): string | undefined => Object.keys(KINDS).find((kind) => KINDS[kind].test(word));
  const kind = unit ? kindOf(unit) : (words.map(kindIn).find(Boolean) ?? "");
  const key = words.filter((word) => word !== unitWord && !kindIn(word) && !FILLER.test(word)).join("");
  // By themselves, `t`, `total` and `amount` are seldom loads.
  const isLoad =
    key !== "" || words.some((word) => kindIn(word) || COUNTED.test(word) || /^(?:load|q\w+|kg|m3|lbs)$/.test(word));
  return { key: isLoad ? key : null, unit, kind };
}

/** The columns that are named, and for the other roles those whose headings and cells fit. `onDoubt` is given what looks like misspelt shipments. */
export function loadColumnsOf(
  source: Source,
  wishes: LoadColumns = {},
  onDoubt?: (heading: string, cell: string) => void,
): LoadColumn[] {
  const { header = [], rows = [], columns = {}, names = [], ids = [] } = source;
  const roles = Object.keys(HEADINGS) as LoadRole[];
  const columnAt = (role: LoadRole, index: number): LoadColumn => {
    const { unit, kind } = readHeading(header[index] ?? "");
    return { role, index, heading: header[index] ? show(header[index]) : String(index + 1), unit, kind };
  };
  const named = roles.flatMap((role) =>
    (wishes[role] ?? []).filter((wish) => wish !== "none").map((wish) => columnAt(role, indexOf(source, role, wish))),
  );
  const taken = [...Object.values(columns).map((column) => column - 1), ...named.map(({ index }) => index)];
  const found = header.flatMap((heading, index) => {
    if (taken.includes(index)) return [];
    const { key, kind } = readHeading(heading);
    const role = roles.find((other) => !wishes[other] && key !== null && HEADINGS[other].test(key));
    if (!role) return [];
    const filled = [...rows.keys()].filter((stop) => splitAmounts(rows[stop][index] ?? "")?.length !== 0);
    const labels = new Set(role === "deliverTo" ? [...names, ...ids].map(folded) : []);
    const fits = (stop: number): boolean => {
      const cell = folded(rows[stop][index]);
      // Slips in a column of weights must be refused, and not hide the column.
      if (role !== "deliverTo") return kind !== "" || splitAmounts(cell) !== null;
      const isOther = (label: string): boolean => labels.has(label) && label !== folded(names[stop] ?? "");
      return /^stop:\d/.test(cell) || isOther(cell) || isOther(cell.split(";")[0].trim());
    };
    const fitting = filled.filter(fits).length;
    if (fitting > 0 && 2 * fitting >= filled.length) return [columnAt(role, index)];
    // A column of addresses is full, and names no stop.
    const isDoubtful = role === "deliverTo" && (fitting > 0 || (filled.length > 0 && 2 * filled.length <= rows.length));
    if (isDoubtful) onDoubt?.(show(heading), show(rows[filled.find((stop) => !fits(stop)) ?? 0][index]));
    return [];
  });
  const all = [...named, ...found];
  // Without a place to go, `shipment` heads consignment numbers.
  const hasShipments = wishes.shipment || all.some(({ role }) => role === "deliverTo");
  return all.filter(({ role }) => role !== "shipment" || hasShipments);
}

function indexOf({ header = [], rows }: Source, role: LoadRole, wish: string | number): number {
  const width = header.length || (rows?.[0]?.length ?? 0);
  const byHeading = header.findIndex((heading) => folded(heading) === folded(wish));
  const index = byHeading < 0 && /^\d+$/.test(String(wish)) ? Number(wish) - 1 : byHeading;
  if (index >= 0 && index < width) return index;
  const fault = rows ? `is neither a heading nor from 1 to ${width}` : "names a column, but this file has none";
  throw fileError("unclear-columns", say`${option(`columns.${role}`)} ${show(wish)} ${fault}`);
}

export function unusedText(headings: string[]): string {
  return headings.length > 1 ? `Columns ${headings.join(", ")} are not used` : `Column ${headings[0]} is not used`;
}

/** Loads wait for a capacity, and shipments wait to be asked for, as times do. */
export function warnOfIdleLoads(source: Source, given?: LoadColumn[]): void {
  const columns =
    given ??
    loadColumnsOf(source, {}, (heading, cell) => {
      const text = `Column ${heading} is not used, as ${cell} is no stop's name or id. If it has shipments, mend that.`;
      warn(source, "unused-input", text, { field: "columns.deliverTo" });
    });
  const { capacity, shipments } = source.problem;
  const headingsOf = (isPair: boolean): string[] =>
    columns.filter(({ role }) => (role === "deliverTo") === isPair).map(({ heading }) => heading);
  const [amounts, pairs] = [false, true].map(headingsOf);
  if (amounts.length > 0 && capacity == null) {
    const text = say`${unusedText(amounts)}, as there is no capacity. To limit the load, ${advice("give-capacity")}.`;
    warn(source, "unused-input", text, { field: "capacity" });
  }
  if (pairs.length > 0 && !shipments) {
    const text = say`${unusedText(pairs)}. For a route that carries the shipments, ${advice("use-shipments")}.`;
    warn(source, "unused-input", text, { field: "shipments" });
  }
}
