/** Flow below this is none. */
const LEAST_FLOW = 1e-9;

/** Maximum flows and minimum cuts, by Edmonds and Karp's method. Arcs 2e and 2e + 1 are the two directions of edge e. */
export class FlowNetwork {
  /** The arcs out of node v are `arcs[first[v]]` up to `arcs[first[v + 1]]`. */
  readonly first: Int32Array;
  readonly arcs: Int32Array;
  readonly head: Int32Array;
  readonly capacity: Float64Array;

  private readonly flow: Float64Array;
  private readonly seen: Int32Array;
  private readonly via: Int32Array;
  private readonly queue: Int32Array;
  private stamp = 0;
  private reached = 0;

  /** `ends` is u₀, v₀, u₁, v₁, …, with no loops. */
  constructor(
    readonly nodes: number,
    ends: readonly number[],
    capacity: readonly number[],
  ) {
    this.capacity = new Float64Array(capacity);
    this.first = new Int32Array(nodes + 1);
    this.arcs = new Int32Array(ends.length);
    this.head = new Int32Array(ends.length);
    this.flow = new Float64Array(ends.length);
    this.seen = new Int32Array(nodes);
    this.via = new Int32Array(nodes);
    this.queue = new Int32Array(nodes);
    for (const node of ends) this.first[node]++;
    for (let node = 0; node < nodes; node++) this.first[node + 1] += this.first[node];
    for (let arc = 0; arc < ends.length; arc++) {
      this.arcs[--this.first[ends[arc]]] = arc;
      this.head[arc] = ends[arc ^ 1];
    }
  }

  /**
   * The smallest side, round `source`, of a minimum cut between it and the sinks; `null` if that reaches `limit`.
   * The flow stays. If the source then becomes a sink, it is a circulation, and spares the next source long paths.
   */
  cutBelow(limit: number, source: number, isSink: Uint8Array): Int32Array | null {
    const { capacity, flow, via, head } = this;
    for (let total = 0; total < limit; ) {
      const sink = this.search(source, isSink);
      if (sink < 0) return this.queue.slice(0, this.reached);
      let amount = Infinity;
      for (let node = sink; node !== source; node = head[via[node] ^ 1]) {
        amount = Math.min(amount, capacity[via[node] >> 1] - flow[via[node]]);
      }
      for (let node = sink; node !== source; node = head[via[node] ^ 1]) {
        flow[via[node]] += amount;
        flow[via[node] ^ 1] -= amount;
      }
      total += amount;
    }
    return null;
  }

  /** Drains edge e, and makes it one-way, from its first end: half the capacity, already flowing the other way. */
  direct(e: number, capacity: number): void {
    this.capacity[e] = capacity / 2;
    this.flow[2 * e] = -capacity / 2;
    this.flow[2 * e + 1] = capacity / 2;
  }

  drain(): void {
    this.flow.fill(0);
  }

  /** Breadth first along arcs with room; returns the first sink met, or −1. */
  private search(source: number, isSink: Uint8Array): number {
    const { first, arcs, head, capacity, flow, seen, via, queue } = this;
    const stamp = ++this.stamp;
    let count = 1;
    queue[0] = source;
    seen[source] = stamp;
    for (let i = 0; i < count; i++) {
      for (let at = first[queue[i]], end = first[queue[i] + 1]; at < end; at++) {
        const arc = arcs[at];
        const node = head[arc];
        if (seen[node] === stamp || capacity[arc >> 1] - flow[arc] <= LEAST_FLOW) continue;
        via[node] = arc;
        if (isSink[node]) return node;
        seen[node] = stamp;
        queue[count++] = node;
      }
    }
    this.reached = count;
    return -1;
  }
}
