// HiGHS, as an independent LP solver to compare ours with. It has the methods of `Simplex` that the tests call on both.
import startHighs from "highs";

const OUTCOMES = { 7: "optimal", 8: "infeasible", 9: "infeasible", 11: "above-cutoff" };

const highs = await startHighs();

const typed = ({ starts, indices, values }) => ({
  starts: new Int32Array(starts),
  indices: new Int32Array(indices),
  values: new Float64Array(values),
});

export class HighsSimplex {
  model = highs.createModel();
  rows = 0;
  columns = 0;

  constructor() {
    this.model.options.set({
      output_flag: false,
      presolve: "off",
      solver: "simplex",
      // The entries are small whole numbers already.
      simplex_scale_strategy: 0,
      // Devex: steepest-edge weights would be worked out afresh after every change to the rows.
      simplex_dual_edge_weight_strategy: 1,
      dual_feasibility_tolerance: 1e-8,
    });
  }

  addRows(lower, upper, lines) {
    const matrix = { format: "csr", numRows: lower.length, numCols: this.columns, ...typed(lines) };
    this.model.addRows({ lower: Float64Array.from(lower), upper: Float64Array.from(upper), matrix });
    this.rows += lower.length;
  }

  addColumns(cost, lower, upper, lines) {
    const matrix = { format: "csc", numRows: this.rows, numCols: cost.length, ...typed(lines) };
    const bounds = { lower: Float64Array.from(lower), upper: Float64Array.from(upper) };
    this.model.addCols({ cost: Float64Array.from(cost), ...bounds, matrix });
    this.columns += cost.length;
  }

  deleteRows(indices) {
    this.model.deleteRows({ kind: "set", indices });
    this.rows -= indices.length;
  }

  deleteColumns(indices) {
    this.model.deleteCols({ kind: "set", indices });
    this.columns -= indices.length;
  }

  boundColumn(index, lower, upper) {
    this.model.changeColBounds(index, lower, upper);
  }

  boundRow(index, lower, upper) {
    this.model.changeRowBounds(index, lower, upper);
  }

  solve(cutoff, mostPivots) {
    this.model.options.set({ objective_bound: cutoff, simplex_iteration_limit: mostPivots });
    return OUTCOMES[this.model.run().modelStatus] ?? "unfinished";
  }

  objective() {
    return this.model.getObjectiveValue();
  }

  dispose() {
    this.model.dispose();
  }
}
