// Puts a capacity, deliveries, pickups and shipments into a problem, all in the capacity's units.

import { type InputError, type Phrase, say, show } from "../../model/diagnostics.js";
import { checkFields } from "../../model/read-values.js";
import type { Amount, Problem } from "../../model/types.js";
import { fileError, give, mention, note, option, warn, withoutWarnings } from "../source/messages.js";
import { stopFinder } from "../source/stop-finder.js";
import { stopCount } from "../source/stops.js";
import { type DecimalMark, parseNumber } from "../table/numbers.js";
import type { LoadColumns, LoadOptions, Source } from "../types.js";
import { amountText, inUnit, kindOf, splitAmounts, type Written } from "./amounts.js";
import { type LoadColumn, loadColumnsOf, unusedText, warnOfIdleLoads } from "./columns.js";

const FIELDS = { delivery: "deliveries", pickup: "pickups", shipment: "shipments" } as const;
type Role = keyof typeof FIELDS;
const ROLES = Object.keys(FIELDS) as Role[];

/** A column, or the list that an option gives in its place: the amounts of each stop or shipment. */
interface List {
  role: Role;
  column?: LoadColumn;
  cells: string[];
  fault(row: number, text: string): InputError;
}

/** The source with its loads and shipments in its problem. Amounts that the problem has already stay, unless replaced by an option. */
export function withLoads(given: Source, options: LoadOptions = {}): Source {
  checkFields(options, "the options", ["capacity", "columns", "deliveries", "pickups", "shipments"]);
  const source = withoutWarnings(given, ({ field }) => field === "capacity" || field === "shipments");
  const { problem } = source;
  const wishes = options.columns ?? {};
  const columns = loadColumnsOf(source, wishes).filter(({ role }) => {
    const field = FIELDS[role === "deliverTo" ? "shipment" : role];
    const isKept = role === "shipment" ? hasAmounts(problem, field) : problem[field] != null;
    return !options[field] && (wishes[role] || !isKept);
  });
  const destinations = columns.filter(({ role }) => role === "deliverTo");
  const pairs = options.shipments ?? (destinations.length > 0 ? readPairs(source, destinations) : undefined);
  if (pairs) problem.shipments = pairs.map(({ pickup, delivery }) => ({ pickup, delivery }));
  else if (wishes.deliverTo) problem.shipments ??= [];
  if (options.capacity === "none") problem.capacity = undefined;

  const lists = ROLES.flatMap((role) => listsOf(source, role, columns, options));
  const capacity = options.capacity === "none" ? undefined : options.capacity;
  if ((capacity ?? problem.capacity) == null) {
    warnOfIdleLoads(source, columns);
    for (const { role } of lists.filter(({ column }) => !column))
      warn(source, "unused-input", say`The amounts of ${option(FIELDS[role])} are not used, as there is no capacity.`);
  } else if (capacity !== undefined || lists.length > 0) setLoads(source, lists, capacity, wishes);
  return source;
}

function amountsOf(problem: Problem, field: (typeof FIELDS)[Role]): Amount[] {
  const amounts = field === "shipments" ? problem.shipments?.map(({ amount }) => amount) : problem[field];
  return Array.from(amounts ?? []).filter((amount) => amount != null);
}
const hasAmounts: (...what: Parameters<typeof amountsOf>) => boolean = (...what) => amountsOf(...what).length > 0;

function cellError(source: Source, { role, index, heading }: LoadColumn, stop: number, text: string): InputError {
  const place = `${mention(source, stop)} (row ${stop + 1} of the stops), column ${heading}`;
  const remedy = say`mend it, leave it blank or ${give(`columns.${role}`, "none")}`;
  return fileError("invalid-value", say`${place}: ${show(source.rows?.[stop][index] ?? "")} ${text}; ${remedy}`, {
    stops: [stop],
  });
}

function readPairs(source: Source, [column, rival]: LoadColumn[]): { pickup: number; delivery: number }[] {
  if (rival) throw rivalError(column, rival);
  const finder = stopFinder(source, "columns.deliverTo");
  note(source, `Column ${column.heading} has shipments: each goes from its row's stop to the one that it names.`);
  return (source.rows ?? []).flatMap(({ [column.index]: cell = "" }, pickup) => {
    if (splitAmounts(cell)?.length === 0) return [];
    const place = `${mention(source, pickup)}, column ${column.heading}`;
    const find = (word: string): number | undefined =>
      /^stop:\d+$/.test(word) ? finder.find([word], place)[0] : finder.byLabel(word, place);
    return (cell.includes(";") && finder.byLabel(cell, place) === undefined ? cell.split(";") : [cell]).map((word) => {
      const delivery = find(word.trim());
      if (delivery !== undefined && delivery !== pickup) return { pickup, delivery };
      throw cellError(source, column, pickup, "is not the name or id of another stop");
    });
  });
}

function rivalError({ role, heading }: LoadColumn, rival: LoadColumn): InputError {
  const choice = option(`columns.${role}`);
  return fileError(
    "unclear-columns",
    say`columns ${heading} and ${rival.heading} could be the same thing; choose with ${choice}`,
  );
}

function listsOf(source: Source, role: Role, columns: LoadColumn[], options: LoadOptions): List[] {
  const { problem, rows = [] } = source;
  const name = option(FIELDS[role]);
  const typed = role === "shipment" ? options.shipments?.map(({ amount = "" }) => amount) : options[FIELDS[role]];
  if (typed) {
    if (role !== "shipment" && typed.length !== stopCount(problem))
      throw fileError(
        "invalid-value",
        say`${name} has ${typed.length} amounts, but there are ${stopCount(problem)} stops`,
      );
    const fault: List["fault"] = (row, text) => fileError("invalid-value", say`${name}: ${show(typed[row])} ${text}`);
    return typed.some(Boolean) ? [{ role, cells: [...typed], fault }] : [];
  }
  const stops = role === "shipment" ? (problem.shipments ?? []).map(({ pickup }) => pickup) : [...rows.keys()];
  const listed = new Set(stops);
  return columns
    .filter((column) => column.role === role)
    .map((column) => {
      const isSent = (cell = ""): boolean => splitAmounts(cell)?.some(({ numeral }) => /[1-9]/.test(numeral)) !== false;
      const stray = rows.findIndex((row, stop) => !listed.has(stop) && isSent(row[column.index]));
      if (stray >= 0)
        throw cellError(source, column, stray, "is a shipment, but its row names no stop to deliver it to");
      const cells = stops.map((stop, i) => {
        const cell = rows[stop][column.index] ?? "";
        if ((stops[i - 1] !== stop && stops[i + 1] !== stop) || cell === "") return cell;
        const [first, parts] = [stops.indexOf(stop), cell.split(";")];
        if (parts.length === stops.lastIndexOf(stop) - first + 1) return parts[i - first];
        throw cellError(source, column, stop, "must have an amount for each of its shipments, with ; between them");
      });
      return { role, column, cells, fault: (row, text) => cellError(source, column, stops[row], text) };
    });
}

function readCapacity(text: string): { value: number; unit: string }[] {
  const parts = splitAmounts(String(text).replaceAll(",", "+")) ?? [];
  const limits = parts.map(({ numeral, unit }) => ({ value: parseNumber(numeral, "."), unit }));
  // `1,200kg` and `1,5t` are not two kinds, and nor is `1,000`.
  const kinds = new Set(limits.map(({ unit }) => kindOf(unit)));
  const isClear = kinds.has("") ? kinds.size === 1 && !/,0\d/.test(text) : kinds.size === limits.length;
  if (limits.length > 0 && isClear && limits.every(({ value }) => value >= 0)) return limits;
  const form = "one amount of each kind, as in 800kg, 1.5t or 800kg,6m3";
  throw fileError("invalid-value", say`${option("capacity")} must be ${form}, not ${show(text)}`);
}

function setLoads(source: Source, lists: List[], capacity: string | undefined, wishes: LoadColumns): void {
  const { problem } = source;
  const written = lists.map(({ cells, column, fault }) =>
    cells.map((cell, row) => {
      const amounts = splitAmounts(cell);
      if (!amounts) throw fault(row, "is not an amount, such as 120 or 120 kg");
      return amounts.map(({ numeral, unit }) => ({ numeral, unit: unit || (column?.unit ?? "") }));
    }),
  );
  const kept = ROLES.filter((role) => !lists.some((list) => list.role === role));
  const [own] = kept.flatMap((role) => amountsOf(problem, FIELDS[role]));
  const units = settleCapacity(source, capacity, own, written.flat(2));
  const isStated = (i: number): boolean => !!lists[i].column?.kind || written[i].flat().some(({ unit }) => unit);
  const tables = lists.map((list, i) => {
    // Beside a column of weights, a bare quantity is something else.
    const isOther =
      !wishes[list.role] && !isStated(i) && lists.some(({ role }, j) => role === list.role && isStated(j));
    return isOther ? null : tableOf(source, list, written[i], units);
  });
  const has = (i: number, kind: number): boolean => tables[i]?.some((row) => row[kind] !== undefined) === true;
  const isUsed = (i: number): boolean => units.some((_, kind) => has(i, kind));

  for (const role of ROLES) {
    const used = [...lists.keys()].filter((i) => lists[i].role === role && isUsed(i));
    for (const kind of wishes[role] ? [] : units.keys()) {
      const [first, second] = used.filter((i) => has(i, kind)).map((i) => lists[i].column);
      if (first && second) throw rivalError(first, second);
    }
    if (kept.includes(role)) continue;
    const amounts = (lists.find((list) => list.role === role) as List).cells.map((_, row) => {
      const sums = units.map((_, kind) => used.reduce((sum, i) => sum + (tables[i]?.[row][kind] ?? 0), 0));
      return sums.length > 1 || Array.isArray(own) ? sums : sums[0];
    });
    if (role !== "shipment") problem[FIELDS[role]] = amounts;
    else problem.shipments = problem.shipments?.map((pair, row) => ({ ...pair, amount: amounts[row] }));
  }
  const lacking = own === undefined ? units.findIndex((_, kind) => !lists.some((_, i) => has(i, kind))) : -1;
  if (lacking >= 0) {
    const what = units[lacking] ? `in ${units[lacking]}` : "to put in it";
    const remedy = source.rows
      ? say`name their column with ${option("columns.delivery")} or ${option("columns.pickup")}`
      : say`${give("deliveries")}`;
    throw fileError("missing-field", say`there is a ${option("capacity")}, but no amounts ${what}; ${remedy}`);
  }
  const headings = (isWanted: boolean): LoadColumn[] =>
    lists.flatMap(({ column }, i) => (column && isUsed(i) === isWanted ? column : []));
  const [used, idle] = [true, false].map(headings);
  const limits = [problem.capacity ?? []]
    .flat()
    .map((limit, kind) => (limit === null ? "any" : amountText(limit, units[kind])));
  note(
    source,
    `Loads: ${[`capacity ${limits.join(" and ")}`, ...used.map(({ role, heading }) => `${role} = ${heading}`)].join(", ")}.`,
  );
  if (idle.length > 0)
    warn(
      source,
      "unused-input",
      `${unusedText(idle.map(({ heading }) => heading))}, as there is no capacity of that kind.`,
    );
  if (problem.shipments?.length && !hasAmounts(problem, "shipments") && source.rows)
    warn(source, "unused-input", say`The shipments count as no load. For their amounts, ${give("columns.shipment")}.`);
}

/** Sets the capacity, and returns the unit of each kind. `own` is one of the problem's amounts that stay, whose kinds then stay too. */
function settleCapacity(
  source: Source,
  text: string | undefined,
  own: Amount | undefined,
  written: Written[],
): string[] {
  const { problem, loadUnits } = source;
  if (text === undefined) return loadUnits ?? [problem.capacity].flat().map(() => "");
  const limits = readCapacity(text);
  const refusal = (why: string | Phrase): InputError =>
    fileError("conflicting-fields", say`${option("capacity")} ${show(text)} ${why}`);
  let units = limits.map(({ unit }) => unit);
  let values: (number | null)[] = limits.map(({ value }) => value);
  if (own !== undefined && loadUnits && units[0]) {
    const stray = units.find((unit) => !loadUnits.some((other) => kindOf(other) === kindOf(unit)));
    if (stray) throw refusal(`is in ${stray}, but the problem's amounts are in ${loadUnits.join(" and ")}`);
    units = loadUnits;
    values = units.map((unit) => {
      const limit = limits.find((other) => kindOf(other.unit) === kindOf(unit));
      return limit ? inUnit(limit.value, limit.unit, unit) : null;
    });
  } else if (own !== undefined) {
    const kinds = [own].flat().length;
    if (kinds !== units.length) throw refusal(`must have as many kinds as the problem's amounts, which have ${kinds}`);
    units = loadUnits ?? units;
  } else if (!units[0]) {
    const stated = [...new Set(written.map(({ unit }) => unit))].filter(Boolean);
    if (stated.length > 1 || (stated.length > 0 && units.length > 1))
      throw refusal(`needs its units, as in 800kg, since the amounts are in ${stated.slice(0, 5).join(" and ")}`);
    if (stated.length > 0) units = stated;
  }
  problem.capacity = (values.length > 1 || Array.isArray(own) ? values : values[0]) as Amount;
  source.loadUnits = units[0] ? units : undefined;
  return units;
}

/** For each row, its amount of each kind that it has. */
function tableOf(source: Source, { column, fault }: List, written: Written[][], units: string[]): number[][] {
  const mark = column ? decimalMarkOf(source, column, written.flat()) : ".";
  const kinds = units.map(kindOf);
  const placeOf = ({ unit }: Written, position: number, { length }: Written[]): number => {
    const kind = unit ? kindOf(unit) : (column?.kind ?? "");
    return kind && kinds[0] ? kinds.indexOf(kind) : length === units.length ? position : NaN;
  };
  const limited = written.some((amounts) => amounts.some((...amount) => placeOf(...amount) >= 0));
  const other = limited && written.flat().find(({ unit }) => unit && kinds[0] && !kinds.includes(kindOf(unit)));
  if (other)
    warn(source, "unused-input", `Amounts in ${other.unit} are not used, as there is no capacity of that kind.`);
  return written.map((amounts, row) => {
    const parts: number[] = [];
    for (const [position, amount] of amounts.entries()) {
      const [value, kind] = [parseNumber(amount.numeral, mark), placeOf(amount, position, amounts)];
      if (Number.isNaN(value)) throw fault(row, `is not an amount with the decimal mark "${mark}"`);
      // Neither `1/2 t` nor `2 x 10 kg` is a sum.
      if (parts[kind] !== undefined || amount.unit === "x") throw fault(row, "must have one amount of each kind");
      if (kind >= 0) parts[kind] = inUnit(value, amount.unit, units[kind]);
      else if (value > 0 && Number.isNaN(kind))
        throw fault(row, "needs a unit, to say which kind of the capacity it is");
      // Among weights, an amount of another kind alone is a slip, and must not count as nothing.
      else if (value > 0 && (limited || !column) && amounts.length === 1)
        throw fault(row, `is not in ${units.join(" or ")}, as the capacity is`);
    }
    return parts;
  });
}

/** The one under which every number can be read; if both, the file's. */
function decimalMarkOf(source: Source, { heading }: LoadColumn, amounts: Written[]): DecimalMark {
  const fits = (mark: DecimalMark): boolean => amounts.every(({ numeral }) => parseNumber(numeral, mark) >= 0);
  if (fits(".") !== fits(",")) return fits(".") ? "." : ",";
  const mark = source.decimal ?? ".";
  const grouped = amounts.find(({ numeral }) => numeral.includes(mark === "." ? "," : "."))?.numeral;
  if (grouped && fits(mark)) {
    const text = `${grouped} in column ${heading} is taken for ${parseNumber(grouped, mark)}. To be sure, write it without a mark for the thousands.`;
    warn(source, "guessed-reading", text);
  }
  return mark;
}
