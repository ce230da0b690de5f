export { ColumnError } from "./column-error.js";
export { readProblem, readTour } from "./read.js";
export type { Columns, InputFormat, OutputFormat, ReadOptions, Source } from "./types.js";
export { writeResult } from "./write.js";
