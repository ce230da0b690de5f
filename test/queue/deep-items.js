import { FIELDS } from "../../src/model/read-problem.ts";

const DEEP = "[".repeat(20_000) + "]".repeat(20_000);
const POINTS = '"points":[[0,0],[1,1]]';
const OPTIONS = ["algorithm", "timeLimit", "gap", "seed", "threads", "initialTour", "certificate"];

/** Lines of a batch with a list 20,000 deep: first as the id, then in each field and option, and inside a point. */
export const deepItems = () => [
  `{"id":${DEEP},"problem":{${POINTS}}}`,
  `{"problem":${DEEP}}`,
  `{"problem":{"points":[[0,0,${DEEP}]]}}`,
  ...FIELDS.flatMap((field) =>
    [DEEP, `[${DEEP},${DEEP}]`].map((value) => `{"problem":{${POINTS},"${field}":${value}}}`),
  ),
  ...OPTIONS.map((option) => `{"problem":{${POINTS}},"options":{"${option}":${DEEP}}}`),
];
