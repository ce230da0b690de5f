export { type BatchAnswer, type BatchItem, type BatchOptions, solveBatch } from "./batch/solve-batch.js";
