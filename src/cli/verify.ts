import { decodeText } from "../formats/bytes/text.js";
import { isObject, parseJson } from "../formats/json/parse.js";
import { unitOf } from "../formats/source/stops.js";
import { lengthText, percentText } from "../formats/source/wording.js";
import type { Source } from "../formats/types.js";
import { inputError } from "../model/diagnostics.js";
import { toInstance } from "../model/read-problem.js";
import { OPTIMALITY } from "../model/tolerances.js";
import { rejectionOf } from "../solve/certificate/messages.js";
import { type Verdict, verify } from "../verify/index.js";
import { concerning, readBytes } from "./files.js";
import type { Flags } from "./flags.js";
import { loadCosts, loadSource } from "./load.js";
import { introduce } from "./summary.js";
import { print, printJson } from "./terminal.js";
import { inOurWords, naming } from "./vocabulary.js";

export async function runVerify(file: string, certificateFile: string, flags: Flags): Promise<void> {
  if (file === "-" && certificateFile === "-")
    throw inputError("conflicting-fields", "standard input can hold the problem or the certificate, not both");
  const stops = await loadSource(file, flags);
  const certificate = await concerning(certificateFile, async () => readCertificate(await readBytes(certificateFile)));
  const { source } = await loadCosts(stops, flags);
  // For the sake of the solver's fuller words on a faulty problem. The verdict owes nothing to it.
  await naming(source, () => toInstance(source.problem));
  introduce(file, source, flags);
  const verdict = verify(source.problem, certificate);
  if (flags.json) printJson(verdict);
  const rejection = rejectionOf(verdict);
  if (rejection)
    throw inputError("invalid-value", `the certificate is not valid: ${inOurWords(rejection, source)}`, {
      field: "certificate",
    });
  if (!flags.json) print(describeVerdict(source, verdict));
}

/** A certificate, or a result that holds one. */
async function readCertificate(bytes: Uint8Array): Promise<unknown> {
  const { value } = parseJson((await decodeText(bytes)).text);
  return isObject(value) && isObject(value.certificate) ? value.certificate : value;
}

function describeVerdict(source: Source, { objective, lowerBound, prize, maxPrize }: Verdict): string[] {
  if (lowerBound === Infinity) return ["Valid: no tour exists."];
  const text = (length: number): string =>
    lengthText(length, unitOf(source), objective < Infinity ? objective : length);
  const { penalties, prizes } = source.problem;
  const measure = penalties ? "length plus penalties" : "length";
  const rivals = prize === undefined ? "No tour" : prizes ? "No tour that earns as much" : "No tour of as many stops";
  const gap = 1 - lowerBound / objective;
  const bound =
    lowerBound >= objective
      ? `${rivals} is better.`
      : gap <= OPTIMALITY
        ? `${rivals} is better by more than one part in a billion.`
        : `${rivals} is below ${text(lowerBound)}${objective < Infinity ? `, a gap of ${percentText(gap)}` : ""}.`;
  const earnings = prizes
    ? `It earns ${prize}, and no tour within the budget earns more than ${maxPrize}.`
    : `It has ${prize} stops, and no tour within the budget has more than ${maxPrize}.`;
  if (objective === Infinity) return ["Valid, but it holds no tour.", bound];
  return [
    `Valid: the tour keeps every rule, and its ${measure} is ${text(objective)}.`,
    ...(prize === undefined ? [] : [earnings]),
    bound,
  ];
}
