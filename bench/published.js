// The baseline: the paper's subset recurrence as printed (but from the first gap on), in plain typed-array JavaScript.

/**
 * Runs the layers of the first `gaps` gaps of a closed backbone. With every gap, `length` is the optimum.
 * `table[S·k + r]` is F[i, S, r], and `atBackbone[S]` is F[i, S, pᵢ].
 */
export function publishedRecurrence(backbone, free, gaps = backbone.length) {
  const k = free.length;
  const d = (p, q) => Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2);
  const between = Float64Array.from(free.flatMap((p) => free.map((q) => d(p, q))));
  const table = new Float64Array(2 ** k * k);
  const atBackbone = new Float64Array(2 ** k).fill(Infinity);
  atBackbone[0] = 0;
  const layerSeconds = [];
  for (let i = 0; i < gaps; i++) {
    const began = performance.now();
    const [here, next] = [backbone[i], backbone[(i + 1) % backbone.length]];
    const enter = Float64Array.from(free, (p) => d(here, p));
    const leave = Float64Array.from(free, (p) => d(p, next));
    fillLayer(k, table, atBackbone, between, enter);
    crossGap(k, table, atBackbone, leave, d(here, next));
    layerSeconds.push((performance.now() - began) / 1000);
  }
  return { length: atBackbone[2 ** k - 1], layerSeconds };
}

/** Loops run over a set's members alone, which is faster than testing every bit. */
function fillLayer(k, table, atBackbone, between, enter) {
  for (let set = 1; set < 1 << k; set++) {
    for (let ends = set; ends !== 0; ends &= ends - 1) {
      const r = 31 - Math.clz32(ends & -ends);
      const rest = set ^ (1 << r);
      let least = atBackbone[rest] + enter[r];
      for (let others = rest; others !== 0; others &= others - 1) {
        const t = 31 - Math.clz32(others & -others);
        least = Math.min(least, table[rest * k + t] + between[t * k + r]);
      }
      table[set * k + r] = least;
    }
  }
}

function crossGap(k, table, atBackbone, leave, direct) {
  for (let set = 0; set < 1 << k; set++) {
    let least = atBackbone[set] + direct;
    for (let ends = set; ends !== 0; ends &= ends - 1) {
      const t = 31 - Math.clz32(ends & -ends);
      least = Math.min(least, table[set * k + t] + leave[t]);
    }
    atBackbone[set] = least;
  }
}
