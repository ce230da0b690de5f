export { sweep } from "./layer";
