import type { Columns } from "../types.js";
import type { Cell } from "./grid.js";

export type Role = keyof Columns;
export const SCHEDULE_ROLES = ["earliest", "latest", "earliest2", "latest2", "service", "lateness", "after"] as const;
export const ROLES: Role[] = [
  "x",
  "y",
  "latitude",
  "longitude",
  "name",
  "id",
  "penalty",
  "order",
  "prize",
  ...SCHEDULE_ROLES,
];
/** The roles that a heading alone can give. */
export type Plain = Exclude<Role, (typeof SCHEDULE_ROLES)[number]>;

/** The usual headings, without case, accents or spaces. Of names and ids, the earlier is preferred. */
const SPELLINGS: Record<Plain, string[]> = {
  x: "x easting east xcoord xcoordinate xpos coordx posx rechtswert".split(" "),
  y: "y northing north ycoord ycoordinate ypos coordy posy hochwert".split(" "),
  latitude: "latitude lat latitud latitudine breitengrad breite breedtegraad широта 纬度 緯度".split(" "),
  longitude: "longitude lon lng long longitud longitudine langengrad lange lengtegraad долгота 经度 経度".split(" "),
  name: "name nom nombre nome naam label title place city town ort stop site location customer address".split(" "),
  id: "id identifier code ref number no nr # node".split(" "),
  penalty: "penalty penalties skippenalty skipcost".split(" "),
  order: "order fixedorder routeorder stoporder visitorder sequence stopsequence seq".split(" "),
  prize: "prize prizes reward score profit".split(" "),
};

/** Words that leave a heading's meaning as it is. */
const FILLER = /^(?:deg|degrees?|dd|dms|dec|decimal|wgs|84|coords?|coordinates?|koordinate|pos|position|m|km|mm|n|e)$/;

export function wordsOf(heading: Cell): string[] {
  const words = String(heading)
    .slice(0, 100)
    .replace(/(?!^)[([].*[)\]]/, "")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .match(/[a-z\u00df-\u1fff\u3040-\ud7ff]+|\d+|^#$/g);
  return words?.filter((word) => !FILLER.test(word)) ?? [];
}

/** How well a heading's words name a role: 0 is best, and Infinity is not at all. */
function rank(words: string[], role: Plain): number {
  const spellings = SPELLINGS[role];
  const exact = spellings.indexOf(words.join(""));
  const last = words.at(-1) ?? "";
  // These change the problem, so `order date` or `late penalty` must not be taken for them.
  if (role === "penalty" || role === "order") return exact < 0 ? Infinity : 0;
  if (role === "prize") return exact < 0 ? Infinity : exact;
  if (role === "name" || role === "id") return exact >= 0 ? exact : last === role ? 0.5 : Infinity;
  if (exact >= 0) return 0;
  // A prefix or a suffix: `stop_lat`, `GPSLAT`, `lat_1`. A common word such as `long` counts only at the end.
  if (words.some((word) => word === role || (/^(?:lat|lon|lng)$/.test(word) && spellings.includes(word)))) return 1;
  if (role === "x" || role === "y") return /^(?:ea|nor)\w+ing$/.test(last) && spellings.includes(last) ? 1 : Infinity;
  return last.endsWith(role) || spellings.includes(last.replace(/^(?:gps|geo|stop|site|intpt)/, "")) ? 1 : Infinity;
}

/** For each role, the columns whose headings name it best. More than one is a tie. */
export function matchHeadings(header: Cell[]): (role: Plain) => number[] {
  const words = header.map(wordsOf);
  return (role) => {
    const ranks = words.map((heading) => rank(heading, role));
    const best = Math.min(...ranks);
    return best === Infinity ? [] : [...ranks.keys()].filter((column) => ranks[column] === best);
  };
}

/** Whether a heading says something of a stop, as `id` and `lat` do. */
export function hasRole(heading: Cell): boolean {
  const words = wordsOf(heading);
  return (
    /^(?:zip|plz|post|phone|demand|earliest|latest|service)/.test(words[0] ?? "") ||
    (Object.keys(SPELLINGS) as Plain[]).some((role) => rank(words, role) < Infinity)
  );
}

/** Whether a row names both coordinates, in cells of their own. */
export function namesCoordinates(row: Cell[]): boolean {
  const columnsFor = matchHeadings(row);
  const both = (a: Plain, b: Plain): boolean => {
    const [first, second] = [new Set(columnsFor(a)), columnsFor(b)];
    return first.size > 0 && second.some((column) => !first.has(column));
  };
  return both("latitude", "longitude") || both("x", "y");
}

/** Text as people compare it: without regard to case, to outer spaces or to how accents are stored. */
export function folded(text: Cell): string {
  return String(text).trim().normalize("NFC").toLowerCase();
}
