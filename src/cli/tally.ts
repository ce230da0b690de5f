import { countText } from "../formats/wording.js";
import { type Answer, OUTCOMES, type Outcome } from "../queue/batch/chunk.js";

/** A batch's count by status. */
export class Tally {
  kept = 0;
  firstError: Answer | undefined;
  private total = 0;
  private readonly counts = new Map<Outcome, number>(OUTCOMES.map((outcome) => [outcome, 0]));

  add(answer: Answer, isKept: boolean): void {
    this.total++;
    this.kept += Number(isKept);
    this.counts.set(answer.outcome, (this.counts.get(answer.outcome) ?? 0) + 1);
    if (answer.outcome === "error" && answer.number < (this.firstError?.number ?? Infinity)) this.firstError = answer;
  }

  toString(): string {
    const parts = [...this.counts].flatMap(([outcome, count]) =>
      count === 0 ? [] : outcome === "error" ? countText(count, outcome) : `${count} ${outcome}`,
    );
    return `${countText(this.total, "line")}${parts.length > 0 ? `: ${parts.join(", ")}` : ""}`;
  }
}
