import type { Instance } from "../../../model/instance.js";
import type { Random } from "../../../run/random.js";
import type { Loaded } from "./kernel.js";
import type { Model } from "./model.js";

/** The temperature ends at this share of the usual change in length. */
const COLD = 0.03;
/** The price of length beyond the budget. While it is low, the route can grow in one place before it shrinks in another. */
const OVERRUN = { hot: 0.03, cold: 1, held: 3 };
/** With fewer stops than this, one weighs so much in the budget that some cycles need a far higher price. */
const STIFF_STOPS = 100;
/** The most by which the budget is stretched at first: for a new route, and for a good one. Penalties get thrice that. */
const STRETCH = { fresh: 0.5, good: 0.3 };
/** The share of a cycle by which a stretch has gone. */
const STRETCHED = 0.6;
/** Where windows crowd stops out, a typical one is at first worth only so many usual changes, so that it can be given up. */
const MOST_WORTH = 8;
/** No price is higher. */
const DEAREST = 1e200;

/** One cooling. */
export interface Plan {
  /** The route to start from; without one, a new one is built. */
  readonly from: Int32Array | null;
  /** Whether that route is known to keep precedence and the order, and to have every compulsory stop. */
  readonly valid: boolean;
  readonly work: number;
  /** The first temperature, as a share of the usual change in length. */
  readonly heat: number;
  /** Whether the route may be drawn towards a random optional stop, and be let grow too long, for a while. */
  readonly roams: boolean;
  /** Whether no lateness is taken on that can be avoided, since there will be little time to mend it. */
  readonly strict: boolean;
}

/** Sets the kernel's prices for a cycle, and those that go with the temperature. The kernel adjusts the others. */
export class Pricing {
  private readonly typicalWorth: number;
  /** The highest price of worth: that at which a route is judged as the problem does. */
  private readonly fullPrice: number;
  /** What the price of worth had come to, half way through the last cycle. */
  private learnt: number | null = null;

  constructor(
    private readonly instance: Instance,
    model: Model,
    private readonly loaded: Loaded,
    private readonly random: Random,
  ) {
    const { budget, visit } = instance;
    const worths = model.worth.filter((worth) => worth > 0).sort();
    this.typicalWorth = worths[worths.length >> 1] ?? 1;
    const ample = budget === null ? DEAREST : 4 * budget + loaded.kernel.usualChange();
    this.fullPrice = budget === null && visit === null ? 1 : Math.min(DEAREST, ample / (worths[0] ?? 1));
    loaded.kernel.setLimits(budget ?? Infinity, model.fewest, model.most);
  }

  /** Returns a function to call with the share of the cycle that is done. That gives the temperature. */
  begin({ from, heat, roams, strict }: Plan): (progress: number) => number {
    const { instance, random, fullPrice } = this;
    const { kernel, costPerTime } = this.loaded;
    const usual = kernel.usualChange();
    const fairPrice = usual / this.typicalWorth;
    const stretch = from ? Number(roams) * STRETCH.good * random() : STRETCH.fresh * (roams ? random() : 1);
    const isHeld = from !== null && !roams;
    const stiffness = 1 + (STIFF_STOPS / instance.size) ** 2 * random() ** 4;
    const crowded = instance.timing?.latest && !strict && !isHeld && random() < 0.7;
    const hotPrice = crowded ? Math.min(fullPrice, MOST_WORTH * fairPrice) : fullPrice;
    const cool = (progress: number): number => {
      if (progress < 0.5 && !isHeld) this.learnt = kernel.currentWorthPrice();
      const extra = stretch * Math.max(0, 1 - progress / STRETCHED);
      const ceiling = between(hotPrice, fullPrice, Math.min(1, Math.max(0, 2 * progress - 0.8)));
      const overrun = stiffness * (isHeld ? OVERRUN.held : between(OVERRUN.hot, OVERRUN.cold, progress ** 2));
      kernel.setStage(ceiling * (instance.penalties ? 1 + 3 * extra : 1), overrun, 1 + extra);
      return between(heat, Math.min(COLD, heat / 3), progress);
    };
    const warpPrice = costPerTime * (isHeld ? 10 : 1 + 9 * random());
    kernel.setPrices(
      from && this.learnt ? this.learnt * (isHeld ? 2 : 1) : 2 * fairPrice,
      strict ? DEAREST : warpPrice,
      usual,
    );
    cool(0);
    return cool;
  }
}

const between = (first: number, last: number, share: number): number => first ** (1 - share) * last ** share;
