export { withLoads } from "./loads/loads.js";
export { readProblem } from "./read.js";
export { withSchedule } from "./schedule/schedule.js";
export { durationText, parseDuration, parseTime, timeStamp, timeText } from "./schedule/times.js";
export { joinMatrix } from "./source/join.js";
export { ColumnError } from "./source/messages.js";
export { type Visit, visitsOf } from "./source/visits.js";
export { readTour } from "./tour/read.js";
export type {
  Columns,
  InputFormat,
  LoadOptions,
  OutputFormat,
  ReadOptions,
  Remedy,
  ScheduleOptions,
  Source,
  Travel,
  Unit,
} from "./types.js";
export { writeResult } from "./write.js";
