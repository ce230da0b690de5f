import { describe, expect, it } from "vitest";
import { generator } from "../../../bench/families.js";
import { BASIC, Simplex } from "../../../src/engines/branch-and-cut/lp/simplex.ts";
import { UNBOUNDED } from "../../../src/engines/branch-and-cut/model/rows.ts";
import { loadWasm } from "../../../src/runtime/wasm.ts";
import { SLOW } from "../../support/tier.js";
import { HighsSimplex } from "./highs.js";

const module = await loadWasm("simplex");
const SEEDS = 25 * Number(process.env.FUZZ ?? 1);

const sum = (values) => values.reduce((total, value) => total + value, 0);

function sparse(lists) {
  const lines = { starts: [0], indices: [], values: [] };
  for (const list of lists) {
    for (const [index, value] of list.entries()) {
      if (value === 0) continue;
      lines.indices.push(index);
      lines.values.push(value);
    }
    lines.starts.push(lines.indices.length);
  }
  return lines;
}

/** One seeded LP, held densely here and by both solvers. Rows are made to fit a hidden point, so most LPs are feasible. */
class RandomLp {
  ours = new Simplex(module);
  theirs = new HighsSimplex();
  columns = [];
  rows = [];

  constructor(seed, kind) {
    this.draw = generator(seed);
    this.kind = kind;
  }

  both(method, ...args) {
    for (const solver of [this.ours, this.theirs]) solver[method](...args);
  }

  pick(count) {
    return Math.floor(count * this.draw());
  }

  entry(size) {
    return this.draw() < this.kind.density ? size * this.kind.entry(this.draw) : 0;
  }

  addColumns(count) {
    const added = Array.from({ length: count }, () => ({
      cost: this.kind.cost(this.draw),
      lower: 0,
      upper: 1,
      hidden: this.rows.length > 0 ? 0 : this.pick(3) / 2,
    }));
    const lists = added.map(() => this.rows.map(({ size }) => this.entry(size)));
    for (const [i, row] of this.rows.entries()) row.entries.push(...lists.map((list) => list[i]));
    this.columns.push(...added);
    this.both("addColumns", ...["cost", "lower", "upper"].map((key) => added.map((one) => one[key])), sparse(lists));
  }

  addRows(count) {
    const added = Array.from({ length: count }, () => {
      const size = this.kind.rowSize?.(this.draw) ?? 1;
      const twin = this.draw() < 0.1 && this.rows[this.pick(this.rows.length)];
      if (twin) return { ...twin, entries: [...twin.entries] };
      const entries = this.columns.map(() => this.entry(size));
      const at = sum(entries.map((entry, j) => entry * this.columns[j].hidden));
      const [lower, upper] = [-1, 1].map((way) => [at, at + way * size, way * UNBOUNDED][this.pick(3)]);
      return { entries, lower, upper, size };
    });
    this.rows.push(...added);
    const bounds = ["lower", "upper"].map((key) => added.map((row) => row[key]));
    this.both("addRows", ...bounds, sparse(added.map(({ entries }) => entries)));
  }

  delete(method, list) {
    const gone = [...list.keys()].filter((i) => i > 0 && this.draw() < 0.1);
    if (gone.length > 0) this.both(method, gone);
    return (items) => items.filter((_, i) => !gone.includes(i));
  }

  boundColumn(index, lower, upper) {
    Object.assign(this.columns[index], { lower, upper });
    this.both("boundColumn", index, lower, upper);
  }

  change() {
    const choice = this.pick(7);
    if (choice === 0) this.addColumns(1 + this.pick(8));
    else if (choice === 1) this.addRows(1 + this.pick(8));
    else if (choice === 2) this.rows = this.delete("deleteRows", this.rows)(this.rows);
    else if (choice === 3) {
      const kept = this.delete("deleteColumns", this.columns);
      this.columns = kept(this.columns);
      for (const row of this.rows) row.entries = kept(row.entries);
    } else if (choice === 4) {
      const statuses = (list) => Int32Array.from(list, () => this.pick(3));
      this.ours.setBasis({ colStatus: statuses(this.columns), rowStatus: statuses(this.rows) });
    } else {
      const lower = this.pick(2);
      this.boundColumn(this.pick(this.columns.length), lower, Math.max(lower, this.pick(2)));
    }
  }

  /** What weak duality makes of these multipliers; without the costs, anything above 0 shows that there is no point. */
  boundFrom(multipliers, costs) {
    const sides = this.rows.map(({ lower, upper }, i) => (multipliers[i] > 0 ? lower : upper));
    const weights = sides.map((side, i) => (Math.abs(side) === UNBOUNDED ? 0 : multipliers[i]));
    const terms = this.columns.map(({ cost, lower, upper }, j) => {
      const reduced = (costs ? cost : 0) - sum(this.rows.map(({ entries }, i) => weights[i] * entries[j]));
      return Math.min(reduced * lower, reduced * upper);
    });
    return sum(terms) + sum(weights.map((weight, i) => weight * sides[i]));
  }

  /** Solves with both, and checks our answer's own evidence too. */
  expectSolved() {
    const { ours, theirs } = this;
    const outcome = ours.solve(Infinity, 1e5);
    expect(outcome).toBe(theirs.solve(1e30, 1e5));
    if (outcome === "infeasible") {
      expect(this.boundFrom(ours.ray(), false)).toBeGreaterThan(0);
      return outcome;
    }
    const { colValue, rowDual } = ours.solution();
    const primal = sum(this.columns.map(({ cost }, j) => cost * colValue[j]));
    for (const value of [theirs.objective(), primal, this.boundFrom(rowDual, true)]) {
      expect(Math.abs(ours.objective() - value)).toBeLessThan(1e-6 + 1e-7 * Math.abs(value));
    }
    const excess = ({ lower, upper, size = 1 }, value) => Math.max(lower - value, value - upper) / size;
    const activity = ({ entries }) => sum(entries.map((entry, j) => entry * colValue[j]));
    expect(Math.max(...this.columns.map((column, j) => excess(column, colValue[j])))).toBeLessThan(1e-7);
    expect(Math.max(...this.rows.map((row) => excess(row, activity(row))))).toBeLessThan(1e-7);
    return outcome;
  }
}

const KINDS = {
  "small whole entries": { density: 0.15, entry: (draw) => Math.ceil(3 * draw()), cost: (draw) => 200 * draw() },
  "tied costs": { density: 0.1, entry: () => 1, cost: (draw) => 100 * Math.floor(2 * draw()) },
  "no costs": { density: 0.2, entry: (draw) => (draw() < 0.5 ? 1 : -1), cost: () => 0 },
  "dense real rows of any size": {
    density: 0.7,
    entry: (draw) => 2 * draw() - 1,
    cost: (draw) => 200 * draw() - 100,
    rowSize: (draw) => 10 ** (5 * draw() - 1),
  },
};

function* lpsOf(kind, count = SEEDS) {
  for (let seed = 1; seed <= count; seed++) {
    const lp = new RandomLp(seed, kind);
    const size = seed % 25 === 0 ? 120 : 1 + lp.pick(40);
    lp.addColumns(2 * size);
    lp.addRows(size);
    yield lp;
    lp.both("dispose");
  }
}

describe.each(Object.entries(KINDS))("LPs with %s", (_, kind) => {
  it("are solved as HiGHS solves them, through changes to their rows, columns, bounds and basis", SLOW, () => {
    const outcomes = new Set();
    for (const lp of lpsOf(kind)) {
      for (let step = 0; step < 12; step++, lp.change()) outcomes.add(lp.expectSolved());
    }
    expect([...outcomes].sort()).toEqual(["infeasible", "optimal"]);
  });

  it("return to a checkpoint after probes of any length, and need no pivot there", () => {
    for (const lp of lpsOf(kind)) {
      lp.expectSolved();
      const [basis, objective] = [lp.ours.getBasis(), lp.ours.objective()];
      lp.ours.checkpoint();
      for (const count of [1, 2, lp.columns.length >> 2, 1]) {
        const probed = Array.from({ length: count }, () => lp.pick(lp.columns.length));
        for (const j of probed) lp.boundColumn(j, j % 2, j % 2);
        lp.expectSolved();
        for (const j of probed) lp.boundColumn(j, 0, 1);
        lp.ours.rollBack();
        expect(lp.ours.getBasis()).toEqual(basis);
      }
      expect([lp.ours.solve(Infinity, 1e5), lp.ours.pivots]).toEqual(["optimal", 0]);
      expect(lp.ours.objective()).toBeCloseTo(objective, 6);
    }
  });
});

it("stops at a cutoff with multipliers that prove it passed, and at the pivot limit with a basis to go on from", () => {
  const seen = new Set();
  for (const lp of lpsOf(KINDS["small whole entries"])) {
    lp.theirs.solve(1e30, 1e5);
    const cutoff = 0.8 * lp.theirs.objective();
    let outcome;
    do {
      outcome = lp.ours.solve(cutoff, 3);
      seen.add(outcome);
      expect(lp.ours.pivots).toBeLessThanOrEqual(3);
    } while (outcome === "unfinished");
    if (cutoff > 0) expect(lp.boundFrom(lp.ours.solution().rowDual, true)).toBeGreaterThan(cutoff);
    lp.expectSolved();
    const { colStatus, rowStatus } = lp.ours.getBasis();
    expect([...colStatus, ...rowStatus].filter((status) => status === BASIC)).toHaveLength(lp.rows.length);
  }
  expect([...seen]).toEqual(expect.arrayContaining(["unfinished", "above-cutoff"]));
});
