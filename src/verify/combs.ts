// The two families that generalise the comb inequality.
import { demand, index, list } from "./input.js";
import type { Column } from "./model.js";
import { type Context, cross, type Inequality, membersOf, mustLeave, out, tally, witnessed } from "./terms.js";

/**
 * A domino is two disjoint sets. Half the sum of the subtour rows for A, B and A ∪ B gives
 *     out(A ∪ B) + x(A : B) + 2z(a) + 2z(b) ≥ 3.
 * Add up p of these, −x ≥ −1 for q pairs, and x ≥ 0 for each column on which the x(A : B), the pairs and cross(handle)
 * are odd together. The left side is as even as cross(handle), so with p + q odd it is at least 3p − q + 1.
 */
export function parity(context: Context, row: Record<string, unknown>): Inequality {
  const { model } = context;
  const handle = membersOf(context, row.handle);
  const [halves, pairs] = [list(row.dominoes, "dominoes"), list(row.pairs, "pairs")];
  demand(halves.length <= model.nodes && (halves.length + pairs.length) % 2 === 1, "its parts are even, or too many");
  const dominoes = halves.map((domino) => {
    const [[a, first], [b, second]] = list(domino, "a domino", 2).map((half) => witnessed(context, half));
    const union = mustLeave(
      model,
      a.map((member, node) => member + b[node]),
    );
    demand(!union.includes(2), "a domino's halves overlap");
    return { a, union, first, second };
  });
  const times = tally(context, pairs);
  const coefficient = (column: Column): number => {
    const listed = times.get(column.pair) ?? 0;
    let [sum, odd] = [-listed, cross(handle, column) + listed];
    for (const { a, union, first, second } of dominoes) {
      if (!union[column.u] && !union[column.v]) continue;
      const between = column.kind === "splice" ? 0 : union[column.u] & union[column.v] & cross(a, column);
      sum += out(union, column) + between + 2 * (Number(column.pair === first) + Number(column.pair === second));
      odd += between;
    }
    return sum + (odd % 2);
  };
  return { coefficient, lower: 3 * halves.length - pairs.length + 1 };
}

/**
 * Fleischmann's star: Σ cross(handle) + Σ weight · cross(tooth) ≥ h(t + 1) + 2 Σ weight, for h nested handles that
 * each split all of t disjoint teeth, with t odd. A handle is crossed t + 1 times or more, less 2 for each tooth inside
 * which it is not crossed. Each split of a tooth that is not crossed adds 2 to cross(tooth), and at most `weight`
 * handles split it alike. A node's level is the number of handles that hold it.
 */
export function star(context: Context, row: Record<string, unknown>): Inequality {
  const { nodes, isRooted } = context.model;
  const [handles, teeth] = [list(row.handles, "handles"), list(row.teeth, "teeth")];
  demand(
    !isRooted && teeth.length >= 3 && teeth.length % 2 === 1,
    "it needs a cycle through every node, and odd teeth",
  );
  const [level, tooth, weight] = [0, 1, 2].map(() => new Int32Array(nodes));
  for (const handle of handles)
    for (const [node, member] of membersOf(context, handle).entries()) level[node] += member;
  let lower = handles.length * (teeth.length + 1);
  for (const [i, entry] of teeth.entries()) {
    const [place, given] = list(entry, "a tooth", 2);
    const [set, times] = [membersOf(context, place), index(given, "a tooth's weight", handles.length + 1)];
    const levels = level.filter((_, node) => set[node]).sort();
    const isSplit = levels[0] === 0 && levels.at(-1) === handles.length;
    demand(
      isSplit && levels.every((at, j) => j === 0 || at - levels[j - 1] <= times),
      "a tooth is not split as it must be",
    );
    for (const node of set.keys()) {
      if (!set[node]) continue;
      demand(!tooth[node], "its teeth overlap");
      [tooth[node], weight[node]] = [i + 1, times];
    }
    lower += 2 * times;
  }
  const coefficient = ({ u, v }: Column): number =>
    Math.abs(level[u] - level[v]) + (tooth[u] === tooth[v] ? 0 : weight[u] + weight[v]);
  return { coefficient, lower };
}
