// Replies from a helper thread to one that is too busy for its event loop: JSON texts, through a ring of shared memory.

const CAPACITY = 2 ** 22;
/** The counters that come before the ring. The first two count bytes, and wrap round. */
const [WRITTEN, READ, SIGNALS] = [0, 1, 2];
const CLOCK_AT = 16;
const RING_AT = 24;
const LINE_END = 10;
const TICKS_PER_SECOND = 1e6;

export class Channel {
  private readonly counters: Int32Array;
  private readonly ticks: BigInt64Array;
  private readonly ring: Uint8Array;
  private readonly decoder = new TextDecoder();
  private unfinished = "";

  /** The other thread makes its end from the same memory. */
  constructor(readonly memory = new SharedArrayBuffer(RING_AT + CAPACITY)) {
    this.counters = new Int32Array(memory, 0, 3);
    this.ticks = new BigInt64Array(memory, CLOCK_AT, 1);
    this.ring = new Uint8Array(memory, RING_AT);
  }

  /** How far the helper has come, in counted seconds, rounded down. */
  get clock(): number {
    return Number(Atomics.load(this.ticks, 0)) / TICKS_PER_SECOND;
  }

  set clock(seconds: number) {
    Atomics.store(this.ticks, 0, BigInt(Math.floor(seconds * TICKS_PER_SECOND) - 1));
    this.signal();
  }

  /** Blocks while the ring is full. */
  send(message: unknown): void {
    const { counters, ring } = this;
    for (let bytes = new TextEncoder().encode(`${JSON.stringify(message)}\n`); bytes.length > 0; ) {
      const [written, read] = [Atomics.load(counters, WRITTEN), Atomics.load(counters, READ)];
      const at = written & (CAPACITY - 1);
      const count = Math.min(bytes.length, CAPACITY - at, CAPACITY - ((written - read) | 0));
      if (count === 0) Atomics.wait(counters, READ, read);
      ring.set(bytes.subarray(0, count), at);
      bytes = bytes.subarray(count);
      Atomics.add(counters, WRITTEN, count);
      this.signal();
    }
  }

  /** The messages that have arrived whole since the last call. */
  receive(): unknown[] {
    const { counters, ring } = this;
    const messages: unknown[] = [];
    for (;;) {
      const read = Atomics.load(counters, READ);
      const at = read & (CAPACITY - 1);
      const waiting = ring.subarray(at, at + ((Atomics.load(counters, WRITTEN) - read) | 0));
      if (waiting.length === 0) return messages;
      const count = waiting.indexOf(LINE_END) + 1 || waiting.length;
      // A browser's decoder takes no shared memory, hence the copy.
      this.unfinished += this.decoder.decode(waiting.slice(0, count), { stream: true });
      if (waiting[count - 1] === LINE_END) {
        messages.push(JSON.parse(this.unfinished));
        this.unfinished = "";
      }
      Atomics.add(counters, READ, count);
      Atomics.notify(counters, READ);
    }
  }

  /** Changes with each message and each move of the clock. */
  get signals(): number {
    return Atomics.load(this.counters, SIGNALS);
  }

  /** Blocks while `signals` is as given, but no longer than this. */
  waitForSignal(signals: number, milliseconds: number): void {
    Atomics.wait(this.counters, SIGNALS, signals, milliseconds);
  }

  private signal(): void {
    Atomics.add(this.counters, SIGNALS, 1);
    Atomics.notify(this.counters, SIGNALS);
  }
}
