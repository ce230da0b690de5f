// For the command and the page, which say these things in their own words.
import type { Phrase, Term } from "../../model/diagnostics.js";

/** In a result's reason, it begins the part that says why there is no certificate. */
export const NO_CERTIFICATE = { advice: "no-certificate", words: "no certificate: " } satisfies Term;

/** Parts a result's reason into why there is no certificate, and what it says `before` that. Either may be empty. */
export function aboutCertificate(phrase: Phrase): { before: Phrase; why: Phrase } {
  const at = phrase.findIndex(
    (part) => typeof part === "object" && "advice" in part && part.advice === NO_CERTIFICATE.advice,
  );
  // The part just before the term is the semicolon between the two.
  return at < 0
    ? { before: phrase, why: [] }
    : { before: phrase.slice(0, Math.max(0, at - 1)), why: phrase.slice(at + 1) };
}

/** Why the checker has refused a certificate, or `null` if it has not. */
export function rejectionOf({ reason, phrase }: { reason: string | null; phrase?: Phrase }): Phrase | null {
  return reason === null ? null : (phrase ?? [reason]);
}
