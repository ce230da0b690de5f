/** Orders that differ only in this many last stops are merged together: 120 of them share 326 columns. */
const TAIL = 5;

/** A stop of an order, by its place in the first order of its batch. */
export interface Column {
  readonly parent: number;
  readonly place: number;
  /** The entry of `steps` that leads here. */
  readonly step: number;
}

/**
 * Column j of a merge depends only on the first j stops of the order, so a batch of orders is a tree of columns:
 *
 *     root ─ q₁ ─ q₂ ┬ q₃ ─ q₄
 *                    └ q₄ ─ q₃
 */
export interface Tree {
  /** Parents first, beginning with the root. */
  readonly columns: Column[];
  /** The column at which each order ends, in dictionary order. */
  readonly leaves: number[];
  /** The pairs of places that follow each other in some order. */
  readonly steps: [number, number][];
}

const trees: Tree[] = [];

export function treeOf(k: number): Tree {
  trees[k] ??= plant(k);
  return trees[k];
}

function plant(k: number): Tree {
  const tree: Tree = { columns: [{ parent: 0, place: 0, step: 0 }], leaves: [], steps: [] };
  const { columns, leaves, steps } = tree;
  const grow = (parent: number, unused: number[]): void => {
    if (unused.length === 0) leaves.push(parent);
    for (const place of unused.length > TAIL ? unused.slice(0, 1) : unused) {
      const before = columns[parent].place;
      let step = steps.findIndex(([from, to]) => from === before && to === place);
      if (step < 0) step = steps.push([before, place]) - 1;
      const others = unused.filter((other) => other !== place);
      grow(columns.push({ parent, place, step }) - 1, others);
    }
  };
  grow(0, [...Array(k).keys()]);
  return tree;
}
