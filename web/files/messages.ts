import type { OutputFormat, Source } from "hulltour/formats";
import type { RoadTable } from "hulltour/roads";
import type { Failure } from "../failure.ts";
import type { Input, Plan, Preview } from "../plan/plan.ts";
import type { Answer } from "../solver/messages.ts";

export type Request = { type: "read"; input: Input } | { type: "write"; format: OutputFormat; route: Route };

/** All that a download is made from. */
export interface Route {
  /** Without its road cache, which cannot cross threads. */
  plan: Plan;
  answer: Answer;
  table: RoadTable | null;
  paths: NonNullable<Source["travel"]>["paths"];
  credit: string;
}

export interface Opened extends Pick<Plan, "reading" | "surface" | "task" | "warnings"> {
  /** With the list of stops first, whichever way round it and its matrix were given. */
  input: Input;
  /** The route of a saved result. */
  tour: Int32Array;
}

export interface Refusal {
  error: Failure;
  preview: Preview | null;
}
