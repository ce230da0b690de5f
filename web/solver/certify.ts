// Runs in a solver's worker of its own, and is loaded only then.

import { InputError, type Problem, solve } from "hulltour";
import { verify } from "hulltour/verify";
import { phraseOf } from "../../src/model/diagnostics.ts";
import { aboutCertificate, rejectionOf } from "../../src/solve/certificate/messages.ts";
import { explain } from "../failure.ts";
import { problemOf } from "../plan/problem.ts";
import type { ProofReply, ProofRequest } from "./messages.ts";

/** As for any file that is opened. */
const MOST_BYTES = 250_000_000;

export async function answer(request: ProofRequest): Promise<ProofReply> {
  try {
    const problem = problemOf(request.task, request.table);
    if (request.type === "verify") return check(problem, await parsed(request.file));
    return await certify(problem, Array.from(request.tour), request.task.timeLimit);
  } catch (error) {
    return { error: explain(error) };
  }
}

function check(problem: Problem, certificate: unknown) {
  const verdict = verify(problem, certificate);
  return { verdict, rejection: rejectionOf(verdict) };
}

/** The solve on show kept no grounds, so it is done again from its tour. */
async function certify(problem: Problem, tour: number[], timeLimit: number): Promise<ProofReply> {
  const refused = new AbortController();
  const { certificate, reason } = await solve(problem, {
    algorithm: "branch-and-cut",
    certificate: true,
    initialTour: tour.length > 0 ? tour : undefined,
    timeLimit,
    threads: navigator.hardwareConcurrency,
    signal: refused.signal,
    onProgress: (sofar) => sofar.certificate === null && refused.abort(),
  });
  if (!certificate) return { error: { phrase: aboutCertificate(reason ? phraseOf(reason) : []).why } };
  return { ...check(problem, certificate), file: new Blob([JSON.stringify(certificate), "\n"]) };
}

async function parsed(file: Blob): Promise<unknown> {
  if (file.size > MOST_BYTES) throw new InputError("the file is larger than 250 MB");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder({ 255: "utf-16le", 254: "utf-16be" }[bytes[0]]).decode(bytes);
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError("the file is not whole, or not JSON");
  }
}
