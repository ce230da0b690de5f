// Runs in a solver's worker of its own, and is loaded only then.
import { InputError, type Problem, solve } from "hulltour";
import { type Verdict, verify } from "hulltour/verify";
import { explain } from "../failure.ts";
import { problemOf } from "../plan/problem.ts";
import type { ProofReply, ProofRequest } from "./messages.ts";

/** As for any file that is opened. */
const MOST_BYTES = 250_000_000;

export async function answer(request: ProofRequest): Promise<ProofReply> {
  try {
    const problem = problemOf(request.task, request.table);
    if (request.type === "verify") return { verdict: verify(problem, await parsed(request.file)) };
    return await certify(problem, Array.from(request.tour), request.task.timeLimit);
  } catch (error) {
    return { error: explain(error) };
  }
}

/** The solve on show kept no grounds, so it is done again from its tour. */
async function certify(problem: Problem, tour: number[], timeLimit: number): Promise<{ verdict: Verdict; file: Blob }> {
  const refused = new AbortController();
  const { certificate, message } = await solve(problem, {
    algorithm: "branch-and-cut",
    certificate: true,
    initialTour: tour.length > 0 ? tour : undefined,
    timeLimit,
    threads: navigator.hardwareConcurrency,
    signal: refused.signal,
    onProgress: (news) => news.certificate === null && refused.abort(),
  });
  if (!certificate) throw new InputError(message?.split("no certificate: ").at(-1));
  return { verdict: verify(problem, certificate), file: new Blob([JSON.stringify(certificate), "\n"]) };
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
