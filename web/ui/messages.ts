// The library's messages in the page's words: options as settings, stops by name, and times by the clock.
import type { OutputFormat } from "hulltour/formats";
import { OUTPUTS } from "../../src/formats/registry.ts";
import type { Advice } from "../../src/formats/source/messages.ts";
import { type Phrase, say, type Term, type Vocabulary, worded } from "../../src/model/diagnostics.ts";
import type { Failure } from "../failure.ts";
import { stopPhrase } from "../plan/names.ts";
import type { Plan } from "../plan/plan.ts";
import { CHOICES, SETTINGS, type Setting, TURN_ON_TIMES } from "./settings.ts";
import { formatTime } from "./times.ts";

/** The compiler sees that none of the readers' advice is left in the library's words. */
const ADVICE: Record<Advice, string> & Record<string, string | undefined> = {
  set: "set",
  "turn-on": "turn on",
  "and-also": " and ",
  lengths: "lengths",
  "another-start": "another start",
  "give-speed": "set a speed",
  "give-capacity": "use the command, `hulltour solve --capacity`",
  "use-shipments": "use the command, `hulltour solve --schedule`",
  "give-matrix": "open the list and its matrix together",
  "given-as-matrix": "opened together with it, as a matrix",
  "use-schedule": TURN_ON_TIMES,
  "use-travel-times": TURN_ON_TIMES,
  "use-extract": "start the page with `hulltour ui --roads` and its name, and then open such a list",
  "use-tour": "open the file of its stops instead",
  "use-auto": "use “Automatic”, which picks an algorithm that fits",
  precedences: "“Only after”",
  // The page has a button for this.
  "drop-stops": "",
  "drop-stops-by-prizes": "",
};

/** The reading setting that a term names, if it names one. */
export function settingIn(term: Term | string): Setting | undefined {
  const name = typeof term === "object" && "option" in term ? term.option.replace("columns.", "") : "";
  // Without "columns.", these are fields of the problem.
  const isField = ["order", "service"].includes(name) && (term as { option: string }).option === name;
  return Object.hasOwn(SETTINGS, name) && !isField ? (name as Setting) : undefined;
}

function settingWords(setting: Setting, value: string | number | boolean | undefined): string {
  const label = `“${SETTINGS[setting]}”`;
  if (value === undefined || value === true) return label;
  const choices = CHOICES[setting as keyof typeof CHOICES] ?? [["none", "None"]];
  const choice = choices.find(([known]) => known === value)?.[1];
  return `${label} to ${choice ? `“${choice}”` : typeof value === "number" ? `column ${value}` : value}`;
}

const vocabulary: Vocabulary = (term) => {
  if ("advice" in term)
    return term.advice === "format" ? OUTPUTS[term.words as OutputFormat].label : ADVICE[term.advice];
  if (!("option" in term)) return undefined;
  const setting = settingIn(term);
  return setting
    ? settingWords(setting, term.value)
    : term.option === "fixedEdges"
      ? "the file's fixed edges"
      : undefined;
};

/** For what is said of a file or of the roads, which names its stops already. */
export function inOurWords(phrase: Phrase): string {
  return sentence(worded(phrase, vocabulary));
}

/** The page shows kilometres and hours, so a file's metres and seconds are only those of what it writes. */
export function noteText(phrase: Phrase, unit: Plan["task"]["unit"]): string {
  const isLengths = (part: Phrase[number]) => typeof part === "object" && "advice" in part && part.advice === "lengths";
  return inOurWords(
    unit === "m" || unit === "s" ? phrase.map((part) => (isLengths(part) ? "downloads" : part)) : phrase,
  );
}

/** For what the solver says. It knows stops and times only as numbers, which the page does not show. */
export function aboutPlan({ code, stops = [], phrase }: Failure, plan: Plan): string {
  // The fields for times refuse any other window that closes before it opens.
  const isTooLate = code === "empty-window" && stops.length > 0;
  const own = isTooLate
    ? say`${{ stop: stops[0] }} closes before the departure; leave earlier, or change its times`
    : phrase;
  const text = worded(own, (term) => {
    if ("stop" in term) return term.stop < plan.task.rows.length ? stopPhrase(plan, term.stop) : undefined;
    return "time" in term ? formatTime(plan.task, term.time) : vocabulary(term);
  });
  return sentence(text);
}

/** The first line of the text that a failure names. */
export function lineIn(failure: Failure | null): number | undefined {
  return failure?.phrase.flatMap((part) => (typeof part === "object" && "line" in part ? part.line : []))[0];
}

/** With a capital and a full stop. */
export function sentence(text: string): string {
  // A message may begin with the name of a server or a file.
  const first = /^\S*[.:]\w/.test(text) ? text.charAt(0) : text.charAt(0).toUpperCase();
  return first + text.slice(1) + (/[.?…]$/.test(text) ? "" : ".");
}
