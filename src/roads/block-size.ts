import { TimedOut, TooBig } from "./service.js";

/** Sides of a square that servers are commonly limited to: OSRM's default, Valhalla's, and hosted services'. */
const USUAL_SIDES = [100, 50, 25, 10, 5, 2, 1];

/** The coordinates that fit in a URL of 8 kB, which is as much as many proxies take. */
const SAFE_POINTS = 280;

/** On rows × columns, on the larger of the two, and on their sum. */
interface Limits {
  cells: number;
  side: number;
  points: number;
}

type Shape = [rows: number, columns: number];

const widest = (height: number, { cells, side, points }: Limits): number =>
  Math.min(side, points - height, Math.floor(cells / height));

/** One column more than a usual limit tells in a single request whether that is the limit. */
const justOver = (side: number): number => side * (side + 1);

/** The block that covers a rectangle in the fewest requests; of those, the one with the fewest points. */
function fewestRequests(rows: number, columns: number, limits: Limits): Shape {
  let best: Shape = [1, 1];
  let least = Infinity;
  for (let height = 1; height <= Math.min(rows, limits.side) && widest(height, limits) > 0; height++) {
    const width = Math.min(columns, widest(height, limits));
    // Rows that are left over go in wider blocks.
    const rest = rows % height;
    const restRequests = rest && Math.ceil(columns / widest(rest, limits));
    const requests = Math.floor(rows / height) * Math.ceil(columns / width) + restRequests;
    if (requests < least || (requests === least && height + width < best[0] + best[1])) {
      [best, least] = [[height, width], requests];
    }
  }
  return best;
}

/**
 * Finds how large a block a server takes. Both engines limit rows × columns, and OSRM does not say to what. So this
 * steps down the usual limits until one is taken, and then bisects for as long as that should save requests. What
 * stands in front of a server may limit a block's longer side, or the length of a request, as well.
 */
export class BlockSize {
  /** The largest that have been taken. */
  private readonly taken: Limits = { cells: 0, side: 0, points: 0 };
  /** What is not known to be too much. */
  private readonly most: Limits;
  /** `most.cells` is the limit itself. */
  private settled = false;

  constructor(side: number) {
    this.most = { cells: Infinity, side, points: 2 * side };
  }

  /** The block to cut from the corner of a rectangle, with `remaining` cells to fetch in all. */
  next(rows: number, columns: number, remaining: number): Shape {
    const limits = { ...this.most, cells: this.cellsToTry(Math.max(rows, columns), remaining) };
    const { cells, side, points } = limits;
    const isTrial = !this.settled && cells > this.taken.cells && cells < Math.min(side, points / 2) ** 2;
    if (!isTrial) return fewestRequests(rows, columns, limits);
    // A trial is as square as may be, so that a refusal is surely of its cells.
    const height = Math.min(rows, Math.max(Math.floor(Math.sqrt(cells)), widest(Math.min(columns, side), limits)));
    return [height, Math.min(columns, widest(height, limits))];
  }

  accept(rows: number, columns: number): void {
    const { taken } = this;
    taken.cells = Math.max(taken.cells, rows * columns);
    taken.side = Math.max(taken.side, rows, columns);
    taken.points = Math.max(taken.points, rows + columns);
  }

  /** Lowers a limit so as to rule this block out. Throws the error again if a smaller block would not help. */
  refuse(rows: number, columns: number, error: unknown): void {
    const { taken, most } = this;
    const [cells, side, points] = [rows * columns, Math.max(rows, columns), rows + columns];
    const modest = Math.max(taken.cells, justOver(USUAL_SIDES[0]));
    if (error instanceof TimedOut && cells > modest) {
      this.settle(Math.max(modest, Math.floor(cells / 4)));
    } else if (!(error instanceof TooBig) || cells === 1) {
      throw error;
    } else if (error.stated !== undefined && error.stated < cells) {
      this.settle(error.stated);
    } else if (error.tooLong) {
      const guess = points > SAFE_POINTS ? SAFE_POINTS : Math.ceil(points / 2);
      most.points = Math.max(guess, taken.points < points ? taken.points : 0);
    } else if (cells <= taken.cells) {
      const guess = Math.max(USUAL_SIDES.find((usual) => usual < side) ?? 1, Math.floor(side / 3));
      most.side = Math.max(guess, taken.side < side ? taken.side : 0);
    } else {
      most.cells = cells - 1;
      this.settled = false;
    }
  }

  private settle(cells: number): void {
    this.most.cells = cells;
    this.settled = true;
  }

  private cellsToTry(longerSide: number, remaining: number): number {
    const [low, high] = [this.taken.cells, this.most.cells];
    if (this.settled) return high;
    const usual = USUAL_SIDES.find((side) => side * side <= high) ?? 1;
    if (high === Infinity) return low > usual * usual || longerSide <= SAFE_POINTS ? Infinity : justOver(usual);
    if (low < usual * usual) return usual * usual;
    const middle = Math.floor(Math.sqrt(low * high));
    if (remaining / low - remaining / middle <= 1) return Math.min(low, high);
    return low === usual * usual && justOver(usual) <= high ? justOver(usual) : middle;
  }
}
