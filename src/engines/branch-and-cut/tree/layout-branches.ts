import { Support } from "../cuts/support.js";
import { NO_COLUMN } from "../model/columns.js";
import { type Model, type Point, unevenness } from "../model/model.js";
import type { Border, Sum } from "../model/rows.js";

const CLUSTERS_PROBED = 3;
const LEAST_UNEVENNESS = { cluster: 0.02, colour: 0.4 };

/**
 * What to branch on where other stops could stand in for any one that a branch forbids: how often a whole cluster is
 * left, and how many black stops are skipped. A cycle of a grid's shortest legs has as many black stops as white, and
 * the relaxation meets an odd count with half a stop more of each.
 */
export function findLayoutBranches(model: Model, point: Point): { form: Border | Sum; value: number }[] {
  const { layout, skipOf, split = 0 } = model;
  if (!layout) return [];
  const { graph, values } = new Support(model, point);
  const measured = (form: Border | Sum) => ({ form, value: graph.valueAt(form, values) });
  const borders = layout.clusters
    .map(({ set, moat }) => ({ ...measured({ kind: "border", set }), moat }))
    .filter(({ value }) => unevenness(value) > LEAST_UNEVENNESS.cluster)
    .sort((a, b) => b.moat * unevenness(b.value) - a.moat * unevenness(a.value))
    .slice(0, CLUSTERS_PROBED)
    .map(({ form, value }) => ({ form, value }));
  const pairs = layout.black.map((stop) => skipOf[stop << split]).filter((skip) => skip !== NO_COLUMN);
  const black = measured({ kind: "sum", pairs });
  return unevenness(black.value) > LEAST_UNEVENNESS.colour ? [black, ...borders] : borders;
}
