export { sweep } from "./layer";
export { gather, spread } from "./rows";
