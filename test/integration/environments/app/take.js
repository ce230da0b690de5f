import * as hulltour from "hulltour";
import { stepsOf } from "./steps.js";

export const take = stepsOf(hulltour, () =>
  Promise.all([import("hulltour/formats"), import("hulltour/roads"), import("hulltour/verify")]),
);
