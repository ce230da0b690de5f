import type { Instance } from "../../model/instance.js";
import { DAY_RULES, type RuleName } from "../../model/rules/index.js";

export const rules: RuleName[] = [
  "order",
  "penalties",
  "visit",
  "budget",
  "prizes",
  "precedence",
  "windows",
  ...DAY_RULES,
];

/** Its network keeps every pair of stops, and its quickest paths take n² steps for each stop outside the order. */
const MOST_STOPS = 3000;
const MOST_FREE = 1000;

export function refusal({ size, order }: Instance): string | null {
  if (size <= MOST_STOPS && size - order.length <= MOST_FREE) return null;
  return (
    `labels takes up to ${MOST_STOPS} stops, of which ${MOST_FREE} outside the order, and this problem has ${size} and ` +
    `${size - order.length}; auto or local-search gives a tour with a bound`
  );
}
