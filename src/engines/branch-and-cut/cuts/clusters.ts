import { cutOf, type Row } from "../model/rows.js";
import type { Support } from "./support.js";

/**
 * Subtour cuts on whole clusters. A minimum cut holds only the stops that the point visits, and the subtour would
 * just move to their neighbours.
 */
export function separateClusterSubtours(support: Support, margin: number): Row[] {
  return (support.model.layout?.clusters ?? [])
    .map(({ set }) => cutOf({ kind: "subtour", set, skip: support.skipIn(set) }))
    .filter((cut) => support.violation(cut) > margin);
}
