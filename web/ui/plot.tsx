import { unitOf } from "../plan/plan.ts";
import { plan } from "../state/history.ts";
import type { Sample } from "../state/solution.ts";
import { formatLength } from "./wording.ts";

const [WIDTH, HEIGHT, MARGIN] = [300, 84, 5];
/** The first tour and bound are far out. The plot shows no more than this many times the present gap on each side. */
const REACH = 5;
const LEAST_REACH = 0.015;

/** The best tour's cost from above and the bound from below, against time. */
export function Plot({ samples, seconds }: { samples: readonly Sample[]; seconds: number }) {
  const [first, last] = [samples[0], samples[samples.length - 1]];
  const reach = Math.max(REACH * (last.objective - last.lowerBound), LEAST_REACH * last.objective);
  const top = Math.min(first.objective, last.objective + reach);
  const bottom = Math.max(first.lowerBound, last.lowerBound - reach);
  const x = (time: number) => ((WIDTH * time) / seconds).toFixed(1);
  const y = (cost: number) => {
    const share = top > bottom ? Math.min(Math.max((top - cost) / (top - bottom), -0.2), 1.2) : 0.5;
    return (MARGIN + share * (HEIGHT - 2 * MARGIN)).toFixed(1);
  };
  const steps = (series: "objective" | "lowerBound") => [
    ...samples.flatMap((sample, i) => [
      `${x(sample.seconds)},${y(samples[Math.max(0, i - 1)][series])}`,
      `${x(sample.seconds)},${y(sample[series])}`,
    ]),
    `${WIDTH},${y(last[series])}`,
  ];
  const [upper, lower, unit] = [steps("objective"), steps("lowerBound"), unitOf(plan.value)];
  return (
    <figure class="plot">
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label="The best route and the bound over time"
      >
        <polygon class="between" points={[...upper, ...lower.toReversed()].join(" ")} />
        <polyline class="best" points={upper.join(" ")} />
        <polyline class="bound" points={lower.join(" ")} />
      </svg>
      <figcaption>
        <span class="best">Best {formatLength(last.objective, unit)}</span>
        <span class="bound">Bound {formatLength(last.lowerBound, unit)}</span>
      </figcaption>
    </figure>
  );
}
