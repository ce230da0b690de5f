import { InputError } from "../model/diagnostics.js";

/** The columns to use could not be told from the file. Reading again with `ReadOptions.columns` settles it. */
export class ColumnError extends InputError {
  /** The file's headings, in order: `column 1`, `column 2`, … where it has none. */
  readonly columns: string[];
  /** The first few rows below the headings. */
  readonly sample: string[][];

  constructor(message: string, columns: string[], sample: string[][]) {
    super(message);
    this.columns = columns;
    this.sample = sample;
  }
}
