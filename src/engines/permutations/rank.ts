export function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** The order of 0 … k − 1 that has this place in the dictionary order of them all. */
export function unrank(k: number, rank: number): number[] {
  const order: number[] = [];
  for (let rest = rank, used = 0, block = factorial(k); order.length < k; ) {
    block /= k - order.length;
    let index = Math.floor(rest / block);
    rest -= index * block;
    let next = 0;
    for (; index > 0 || (used >> next) & 1; next++) if (!((used >> next) & 1)) index--;
    used |= 1 << next;
    order.push(next);
  }
  return order;
}
