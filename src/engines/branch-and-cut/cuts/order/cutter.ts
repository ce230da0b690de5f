import { cutOf, type Row } from "../../model/rows.js";
import { FlowNetwork } from "../max-flow.js";
import { FREE, type OrderedPoint } from "./ordered-point.js";

/** Its network has the stops, then the end of each gap as a node apart, and a source with an edge to each gap's beginning. */
export class OrderCutter {
  private readonly network: FlowNetwork;
  private readonly isSink: Uint8Array;

  constructor(
    private readonly point: OrderedPoint,
    private readonly margin: number,
  ) {
    const { stops, gapCount, chain, loose, ends } = point;
    const source = stops + gapCount;
    const edges = loose.flatMap(({ from, to }) => [from, ends[to] === FREE ? to : stops + ends[to]]);
    for (let gap = 0; gap < gapCount; gap++) edges.push(source, chain[gap]);
    this.network = new FlowNetwork(source + 1, edges, new Array(edges.length / 2).fill(0));
    this.isSink = new Uint8Array(source + 1);
  }

  /** The most violated cut for these gaps, if there is one. */
  cut(gaps: number[]): Row | null {
    const { network, isSink, point } = this;
    const { stops, gapCount, loose, direct, begins, ends } = point;
    const isChosen = isSink.fill(0).subarray(stops);
    for (const gap of gaps) isChosen[gap] = 1;
    let wanted = gaps.length - this.margin;
    for (const gap of gaps) wanted -= point.skipped(gap) + (isChosen[gap + 1] ? 0 : point.skipped(gap + 1));
    for (const { from, to, value } of direct) if (isChosen[begins[from]] && isChosen[ends[to]]) wanted -= value;
    if (wanted <= 0) return null;
    for (let e = 0; e < loose.length; e++) network.direct(e, loose[e].value);
    for (let gap = 0; gap < gapCount; gap++) network.direct(loose.length + gap, 2 * isChosen[gap]);
    const side = network.cutBelow(wanted, stops + gapCount, isSink);
    const set = side?.filter((node) => node < stops && begins[node] === FREE).sort();
    return set ? cutOf({ kind: "order", gaps, set: [...set] }) : null;
  }
}
