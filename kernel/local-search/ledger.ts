// What a kick and its repair have changed, from each node's edges before and after. Summing the moves' gains instead
// would let one enormous edge, added and removed again, wipe out the digits of all the others.
import { cost, isFixed, size } from "./circuit";
import { reserve, unset } from "./memory";
import { beside } from "./tour";

let noted = unset<u8>();
let nodes = unset<i32>();
let before = unset<f64>();
let count = 0;
let isOpen = false;
/** Set by `closeLedger`: the size of the sums behind its result. */
export let turnover: f64 = 0;

export function reserveLedger(): void {
  noted = reserve<u8>(size);
  nodes = reserve<i32>(size);
  before = reserve<f64>(size);
}

export function openLedger(): void {
  isOpen = true;
}

/** Call before a node's edges change. */
export function note(node: i32): void {
  if (!isOpen || noted[node]) return;
  noted[node] = 1;
  nodes[count] = node;
  before[count++] = edgesAt(node);
}

/** The length added since `openLedger`. */
export function closeLedger(): f64 {
  let added: f64 = 0;
  turnover = 0;
  while (count > 0) {
    const node = nodes[--count];
    const after = edgesAt(node);
    noted[node] = 0;
    added += after - before[count];
    if (after !== before[count]) turnover += after + before[count];
  }
  isOpen = false;
  return added / 2;
}

function edgesAt(node: i32): f64 {
  const previous = beside(node, -1);
  const next = beside(node, 1);
  return (isFixed(node, previous) ? 0 : cost(node, previous)) + (isFixed(node, next) ? 0 : cost(node, next));
}
