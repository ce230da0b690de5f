export { type Diagnostic, InputError } from "./model/diagnostics.js";
export { measure, violations } from "./model/measure.js";
export type {
  Algorithm,
  Inspection,
  Measurement,
  Metric,
  Options,
  Problem,
  Result,
  ScheduleEntry,
  Status,
  Violation,
} from "./model/types.js";
export { checkWorker, inspect, solve } from "./solve/solve.js";
