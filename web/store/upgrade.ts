// Plans stored before `metricNote` existed hold the library's messages as they were then, with the command's flags in
// them. Those words are frozen, so here alone they are matched as text.
import type { Plan } from "../plan/plan.ts";

import { SETTINGS, type Setting, TURN_ON_TIMES } from "../ui/settings.ts";

const FOR_TIMES = /give --(?:speed with a value such as 30km\/h, or give --roads|schedule)/g;
/** Quoted words are the file's own, and are matched only to be left alone. */
const FLAG = /"[^"]*"|--([a-z-]+)/g;

function withLabels(text: string): string {
  return text.replace(FOR_TIMES, TURN_ON_TIMES).replace(FLAG, (words, flag = "") => {
    const name = flag.replace(/-(.)/g, (_: string, letter: string) => letter.toUpperCase());
    const names = [name, name.replace("Column", ""), { lat: "latitude", lon: "longitude" }[name as string]];
    const setting = names.find((key) => Object.hasOwn(SETTINGS, key));
    return setting ? `“${SETTINGS[setting as Setting]}”` : words;
  });
}

export function upgraded(plan: Plan): Plan {
  const { reading, warnings } = plan;
  if (reading.metricNote !== undefined) return plan;
  const notes = reading.notes.map((note) =>
    withLabels(note).replace(/lengths are in (?=metres|seconds)/, "downloads are in "),
  );
  const metricNote = notes.find((note) => /^(?:Metric:|Costs come from)/.test(note)) ?? "";
  return {
    ...plan,
    reading: { ...reading, notes, metricNote, scheduleFault: withLabels(reading.scheduleFault) },
    warnings: warnings.map((warning) => ({ ...warning, text: withLabels(warning.text) })),
  };
}
