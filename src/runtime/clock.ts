const origin = performance.timeOrigin;

/** Seconds on a steady clock that all threads share. */
export function now(): number {
  return (origin + performance.now()) / 1000;
}
