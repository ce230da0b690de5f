export { openRoads } from "./open.js";
export { RoadError } from "./service.js";
export type { RoadEngine, RoadOptions, RoadProfile, RoadProgress, RoadRequest, Roads, RoadTable } from "./types.js";
