import type { OutputFormat } from "hulltour/formats";
import type { Input, Plan, Preview } from "../plan/plan.ts";
import type { Answer } from "../solver/messages.ts";

export type Request =
  { type: "read"; input: Input } | { type: "write"; format: OutputFormat; plan: Plan; answer: Answer };

export type Opened = Pick<Plan, "reading" | "surface" | "task">;

export interface Refusal {
  error: string;
  preview: Preview | null;
}
