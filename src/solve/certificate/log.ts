// A solve can be ended from outside at any moment, with its thread. So what it proves is written to a log as it goes,
// which travels with its reports, and the certificate is put together from that on the caller's thread.
import type { Branch, Multipliers, Proof, Row, Witnessed } from "../../verify/format.js";

/** What a proof says of its model. */
export type Heading = Omit<Proof, "sets" | "rows" | "fixings" | "tree">;

/** One subproblem. Its sides, if it has a `branch`, have the paths `path + 0` and `path + 1`. */
export interface LoggedStep {
  readonly path: string;
  /** `null` if its bound is that of an ancestor. */
  readonly multipliers: Multipliers | null;
  readonly branch: Branch | null;
}

/** What a search has added since its last entry. Sets and rows are numbered on through a search's entries. */
export interface Addition {
  readonly search: number;
  readonly heading: Heading | null;
  readonly sets: number[][];
  readonly rows: Row[];
  /** With their places, since the last may be replaced. */
  readonly fixings: [number, Multipliers][];
  readonly steps: LoggedStep[];
}

/** What the additions before it prove, and by which search. */
export interface Claims {
  readonly lowerBound: number;
  readonly maxPrize: number;
  readonly boundSearch: number | null;
  readonly prizeSearch: number | null;
}

/** Plain data. A `refusal` says why there will be no certificate, and an `ending` why it will prove no more. */
export type Entry =
  | { readonly addition: Addition }
  | { readonly claims: Claims }
  | { readonly omitted: number[] }
  | { readonly refusal: string }
  | { readonly ending: string };

/** The proof of one search, from all its additions: the leaves that its bound rests on, and only the rows that they use. */
export function assemble(additions: readonly Addition[]): Proof {
  const fixings: Multipliers[] = [];
  for (const [place, multipliers] of additions.flatMap((addition) => addition.fixings)) fixings[place] = multipliers;
  const steps = new Map(additions.flatMap((addition) => addition.steps).map((step) => [step.path, step]));
  const tree: Proof["tree"] = [];
  // While the root is still being cut, its bound is that of the last fixing.
  if (!cover(steps, "", tree)) tree.push(...fixings.splice(-1));

  const [sets, setOf] = renumbering(
    additions.flatMap((addition) => addition.sets),
    (set) => set,
  );
  const [rows, rowOf] = renumbering(
    additions.flatMap((addition) => addition.rows),
    (row) => withSets(row, setOf),
  );
  const withRows = (multipliers: Multipliers): Multipliers => ({ ...multipliers, rows: multipliers.rows.map(rowOf) });
  const renumbered = (node: Branch | Multipliers): Branch | Multipliers =>
    "rows" in node ? withRows(node) : "row" in node ? { ...node, row: rowOf(node.row) } : node;
  const heading = additions[0].heading as Heading;
  return { ...heading, sets, rows, fixings: fixings.map(withRows), tree: tree.map(renumbered) };
}

/**
 * Appends a subtree in preorder; or nothing, and returns false, if part of it rests on an ancestor's bound. The search's
 * bound is then no better than that ancestor's, which can be a leaf in place of all that is below it.
 */
function cover(steps: Map<string, LoggedStep>, path: string, tree: Proof["tree"]): boolean {
  const { branch, multipliers } = steps.get(path) ?? {};
  const before = tree.length;
  if (branch && tree.push(branch) && cover(steps, `${path}0`, tree) && cover(steps, `${path}1`, tree)) return true;
  tree.length = before;
  return multipliers ? tree.push(multipliers) > 0 : false;
}

/** A list that fills with the items that are asked for, and the function that gives each its place there. */
function renumbering<Item>(items: Item[], convert: (item: Item) => Item): [Item[], (place: number) => number] {
  const [kept, places] = [[] as Item[], new Map<number, number>()];
  const placeOf = (place: number): number => {
    if (!places.has(place)) places.set(place, kept.push(convert(items[place])) - 1);
    return places.get(place) as number;
  };
  return [kept, placeOf];
}

function withSets(row: Row, setOf: (place: number) => number): Row {
  const first = ([set, other]: Witnessed): Witnessed => [setOf(set), other];
  if (row.kind === "subtour") return { ...row, set: first(row.set) };
  if (row.kind === "star") return { ...row, handles: row.handles.map(setOf), teeth: row.teeth.map(first) };
  if (row.kind === "parity")
    return { ...row, handle: setOf(row.handle), dominoes: row.dominoes.map(([a, b]) => [first(a), first(b)]) };
  return "set" in row ? { ...row, set: setOf(row.set) } : row;
}
