// An instance serves one search and is then dropped whole, so nothing is ever freed.

const PAGE_BITS = 16;

let top: usize = __heap_base;

/** A zeroed array. It has no header, so its length must not be asked for. */
export function reserve<T>(count: i32): StaticArray<T> {
  const start = (top + 15) & ~15;
  top = start + <usize>count * sizeof<T>();
  const missing = <i32>(top >> PAGE_BITS) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  return changetype<StaticArray<T>>(start);
}

/** What an array is until `reserve` has made it. */
export function unset<T>(): StaticArray<T> {
  return changetype<StaticArray<T>>(0);
}
