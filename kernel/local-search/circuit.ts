// The problem: a symmetric round trip through `size` nodes. The host fills the arrays that these functions return.
import { reserve, unset } from "./memory";

/** The cost of an edge, from the host: for matrices too large to copy. */
declare function hostCost(a: i32, b: i32): f64;

// As `SHAPES` in src/engines/local-search/kernel.ts, where 3 is the sphere and 5 asks the host.
const EUCLIDEAN = 0;
const MANHATTAN = 1;
const CHEBYSHEV = 2;
const TABLE = 4;

export let size = 0;
/** The nodes below this number must keep their cyclic order. */
export let ranked = 0;
/** The candidates of node v, cheapest first, are the entries from `firstCandidate[v]` up to `firstCandidate[v + 1]`. */
export let firstCandidate = unset<i32>();
export let candidate = unset<i32>();
export let candidateCost = unset<f64>();

let shape = EUCLIDEAN;
/** x, y, z for each node; with `TABLE`, the matrix. */
let values = unset<f64>();
let scale: f64 = 1;
/** Added to a distance before it is rounded down; negative if nothing is rounded. */
let rounding: f64 = -1;
/** The node that closes an open route, at no cost from any other; or −1. */
let hub = -1;
/** Two entries a node: the other ends of its fixed edges, or −1. */
let partners = unset<i32>();
let hasFixed = false;

export function setNodes(count: i32, rankedCount: i32, hubNode: i32): void {
  size = count;
  ranked = rankedCount;
  hub = hubNode;
}

export function reserveCosts(kind: i32, count: i32, factor: f64, offset: f64): StaticArray<f64> {
  shape = kind;
  scale = factor;
  rounding = offset;
  values = reserve<f64>(count);
  return values;
}

export function reservePartners(): StaticArray<i32> {
  hasFixed = true;
  partners = reserve<i32>(2 * size);
  return partners;
}

export function reserveCandidateStarts(): StaticArray<i32> {
  firstCandidate = reserve<i32>(size + 1);
  return firstCandidate;
}

export function reserveCandidates(count: i32): StaticArray<i32> {
  candidate = reserve<i32>(count);
  candidateCost = reserve<f64>(count);
  return candidate;
}

/** Prices the candidates of the nodes from `from` up to `to`, and sorts each list. */
export function sortCandidates(from: i32, to: i32): void {
  for (let node = from; node < to; node++) {
    const first = firstCandidate[node];
    for (let i = first; i < firstCandidate[node + 1]; i++) {
      const other = candidate[i];
      const price = cost(node, other);
      let at = i;
      for (; at > first && candidateCost[at - 1] > price; at--) {
        candidate[at] = candidate[at - 1];
        candidateCost[at] = candidateCost[at - 1];
      }
      candidate[at] = other;
      candidateCost[at] = price;
    }
  }
}

export function isFixed(a: i32, b: i32): bool {
  return hasFixed && (partners[2 * a] === b || partners[2 * a + 1] === b);
}

export function cost(a: i32, b: i32): f64 {
  if (shape >= TABLE) return shape === TABLE ? values[a * size + b] : hostCost(a, b);
  if (a === hub || b === hub) return 0;
  const dx = values[3 * a] - values[3 * b];
  const dy = values[3 * a + 1] - values[3 * b + 1];
  const distance = scale * (shape === EUCLIDEAN ? sqrt(dx * dx + dy * dy) : otherDistance(a, b, dx, dy));
  return rounding < 0 ? distance : floor(distance + rounding);
}

function otherDistance(a: i32, b: i32, dx: f64, dy: f64): f64 {
  if (shape === MANHATTAN) return abs(dx) + abs(dy);
  if (shape === CHEBYSHEV) return max(abs(dx), abs(dy));
  const dz = values[3 * a + 2] - values[3 * b + 2];
  return 2 * Math.asin(min(1, sqrt(dx * dx + dy * dy + dz * dz) / 2));
}
