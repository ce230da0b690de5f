import type { Chain } from "../../backbone/backbone.js";
import type { Distance } from "../../model/metrics.js";

/** Two stops change places for twice their distance, so those nearer than about half the window's width are thinned out. */
const CROWDING = 0.55;
/** Thinning widens the gaps, and so the window. It is not worth that where swaps multiply the tours by less than this. */
const FEW_CHOICES = 1000;

/** Roughly how many sets of swaps of neighbours fit in a window, given what each adds. */
export function swapChoices(swaps: readonly number[], width: number): number {
  let most = 1;
  // Any j of those that each take at most a j-th of the width fit together, unless they overlap.
  for (let j = 1, cheap = swaps; j < 20; j++) {
    cheap = cheap.filter((more) => j * more <= width);
    let choices = 1;
    for (let i = 0; i < j; i++) choices *= Math.max(0, cheap.length - 3 * i) / (i + 1);
    most = Math.max(most, choices);
  }
  return most;
}

/** How near to the one before it a stop of the boundary has to be to be set aside. It affects only the speed. */
export function crowdingOf({ stops }: Chain, length: Distance, cost: Distance, slack: number): number {
  let width = slack;
  const swaps = [];
  for (let i = 1; i < stops.length; i++) {
    const gap = length(stops[i - 1], stops[i]);
    width += cost(stops[i - 1], stops[i]) - gap;
    if (gap > 0 || cost(stops[i - 1], stops[i]) > 0) swaps.push(2 * gap);
  }
  return swapChoices(swaps, width) < FEW_CHOICES ? 0 : CROWDING * width;
}
