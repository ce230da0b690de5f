// A solve can be ended from outside at any moment, with its thread. So what it proves is written to a log as it goes,
// which travels with its reports, and the certificate is put together from that on the caller's thread.
import type { Branch, Multipliers, Proof, Row } from "../../verify/format.js";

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
