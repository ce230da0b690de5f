import { show } from "../../model/diagnostics.js";
import type { Columns, ReadOptions } from "../types.js";
import { coordinatesByLook, firstTextColumn } from "./by-look.js";
import { columnLabel, listOf, type Table, widthOf } from "./grid.js";
import { folded, matchHeadings, type Plain, type Role, wordsOf } from "./headings.js";
import { type Chosen, columnError, FLAGS, NAME_COORDINATES } from "./roles.js";
import { findScheduleColumns } from "./schedule-columns.js";

const ROLES = Object.keys(FLAGS) as Role[];
const PAIRS: Plain[][] = [
  ["longitude", "latitude"],
  ["x", "y"],
];

/** Which column plays which role: the caller's word first, then the headings, then what the cells look like. */
export function chooseColumns(table: Table, { columns: wishes = {}, metric }: ReadOptions, isPlaced: boolean): Chosen {
  const chosen = givenColumns(table, wishes);
  const columnsFor = matchHeadings(table.header ?? []);
  const unused = (role: Plain): number[] => columnsFor(role).filter((i) => !Object.values(chosen).includes(i));
  const only = (role: Plain): number | undefined => {
    const found = unused(role);
    if (found.length < 2) return found[0];
    const labels = listOf(found.map((column) => columnLabel(table, column)));
    throw columnError(table, `several columns could be the ${role}: ${labels}; choose one with ${FLAGS[role]}`);
  };

  const asked = PAIRS.filter((pair) => pair.some((role) => role in chosen));
  if (asked.length > 1) throw columnError(table, `${NAME_COORDINATES}, not both`);
  const pair = asked[0] ?? PAIRS.find((roles) => roles.every((role) => unused(role).length > 0));
  if (!pair && isPlaced) Object.assign(chosen, { ...coordinatesByLook(table, chosen, metric), ...chosen });
  for (const role of pair ?? []) {
    chosen[role] ??= only(role);
    if (chosen[role] === undefined) throw columnError(table, `no column is the ${role}; name it with ${FLAGS[role]}`);
  }

  for (const role of ["penalty", "order"] as const) if (wishes[role] === undefined) chosen[role] = only(role);
  const prize = wishes.prize === undefined ? (unused("prize")[0] ?? chosen.penalty) : undefined;
  // Without a budget, a prize is what skipping the stop costs.
  const isCalledPrize = prize !== undefined && wordsOf(table.header?.[prize] ?? "").join("") === "prize";
  if (isCalledPrize && wishes.penalty === undefined) chosen.penalty ??= prize;
  if (prize !== chosen.penalty || isCalledPrize) chosen.prize ??= prize;
  Object.assign(chosen, findScheduleColumns(table, chosen, wishes));
  if (wishes.id === undefined) chosen.id ??= unused("id")[0];
  if (wishes.name === undefined) chosen.name = unused("name")[0] ?? firstTextColumn(table, chosen);
  const used = ROLES.filter((role) => chosen[role] !== undefined && wishes[role] !== "none");
  return Object.fromEntries(used.map((role) => [role, chosen[role]]));
}

function givenColumns(table: Table, wishes: Columns): Chosen {
  const given: Chosen = {};
  const width = table.header?.length ?? widthOf(table.rows);
  for (const role of ROLES) {
    const wish = wishes[role];
    const isAxis = PAIRS.some((pair) => pair.some((axis) => axis === role));
    if (wish === undefined || (wish === "none" && !isAxis)) continue;
    const headings = typeof wish === "string" && wish !== "none" ? [...(table.header?.entries() ?? [])] : [];
    const exact = headings.filter(([, heading]) => heading === wish);
    const found = exact.length > 0 ? exact : headings.filter(([, heading]) => folded(heading) === folded(wish));
    const column = found[0]?.[0] ?? (/^\d+$/.test(String(wish)) ? Number(wish) - 1 : -1);
    const asked = `${FLAGS[role]} ${show(wish)}`;
    if (found.length > 1) throw columnError(table, `${asked} fits ${found.length} columns; give a position from 1`);
    if (column < 0 || column >= width) throw columnError(table, `${asked} is neither a heading nor from 1 to ${width}`);
    if (isAxis && Object.values(given).includes(column)) {
      throw columnError(table, `${asked} names the column of the other coordinate`);
    }
    given[role] = column;
  }
  return given;
}
