// Summaries of runs, and how they are printed.

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
export const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);

export const number = (value, digits = 3) => value.toLocaleString("en", { maximumSignificantDigits: digits });
export const count = (value) => value.toLocaleString("en");
export const time = (seconds) => (seconds < 1 ? `${number(1000 * seconds)} ms` : `${number(seconds)} s`);
export const times = (ratio) => `${number(ratio)}×`;
export const percent = (share) => `${number(100 * share, 2)}%`;
export const memory = (megabytes) => (megabytes > 0 ? `${count(Math.round(megabytes))} MB` : "–");
export const peak = (runs) => memory(Math.max(...runs.map(({ megabytes }) => megabytes ?? 0)));

/** The median, and the range if there are several. */
export function spread(values) {
  const range = values.length > 1 ? ` (${time(Math.min(...values))} to ${time(Math.max(...values))})` : "";
  return time(median(values)) + range;
}

/** Like `spread`, but a run that ended without a proof is shown as that and never as a time. */
export function outcome(runs) {
  const unfinished = runs.filter(({ finished }) => !finished);
  if (unfinished.length === 0) return spread(runs.map(({ seconds }) => seconds));
  const how = unfinished[0].failed ? "failed" : `time-out at ${number(unfinished[0].seconds, 2)} s`;
  if (unfinished.length === runs.length) return how;
  const middle = median(runs.map(({ finished, seconds }) => (finished ? seconds : Infinity)));
  return `${middle < Infinity ? `${time(middle)}; ` : ""}${how} in ${unfinished.length} of ${runs.length}`;
}

/** A Markdown table. */
export function table(header, rows) {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
