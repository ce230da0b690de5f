/** Work done so far, in edges looked at. The host shares out its time by this count, so that runs repeat. */
export let effort: f64 = 0;

export function spend(work: i32): void {
  effort += work;
}
