import { say } from "../../src/model/diagnostics.ts";
import { failureOf, WORKER_LOST } from "../failure.ts";
import type { ProofReply, ProofRequest } from "../solver/messages.ts";
import { spawnSolver } from "../solver/solver.ts";
import { certificateText } from "../ui/certificate-text.ts";
import { aboutPlan } from "../ui/messages.ts";
import { hasPlan, plan } from "./history.ts";
import { table } from "./roads.ts";
import { type Notice, notice } from "./screen.ts";

/** The field that marks a certificate is looked for in this many bytes at each end of a file. */
const SNIFFED_BYTES = 65_536;

export async function isCertificate(file: Blob): Promise<boolean> {
  const ends = new Blob([file.slice(0, SNIFFED_BYTES), file.slice(-SNIFFED_BYTES)]);
  // Without its zeros, UTF-16 reads as ASCII. A saved result may hold a certificate, and is opened all the same.
  const text = (await ends.text().catch(() => "")).replaceAll("\0", "");
  return /"format"\s*:\s*"hulltour-certificate"/.test(text) && !/"format"\s*:\s*"hulltour"/.test(text);
}

let cancel = (): void => {};

/** One at a time. `null` if it is cancelled, or another takes its place. */
function ask(request: ProofRequest, text: string): Promise<ProofReply | null> {
  cancel();
  const worker = spawnSolver();
  const waiting: Notice = { text, action: { label: "Cancel", run: () => cancel() } };
  notice.value = waiting;
  return new Promise<ProofReply | null>((resolve) => {
    cancel = () => resolve(null);
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => resolve({ error: WORKER_LOST });
    worker.postMessage(request);
  }).finally(() => {
    worker.terminate();
    if (notice.value === waiting) notice.value = null;
  });
}

/** Tells the visitor what came of the request, and gives the certificate if one was made. */
async function run(request: ProofRequest, waiting: string, failure: string): Promise<Blob | undefined> {
  const { task } = request;
  const reply =
    task.roads && !request.table ? { error: failureOf("the roads have not come yet") } : await ask(request, waiting);
  if (!reply) return undefined;
  const outcome = plan.value.task === task ? reply : { error: failureOf("the plan has changed meanwhile") };
  if ("error" in outcome) {
    notice.value = { text: aboutPlan({ phrase: say`${failure}: ${outcome.error.phrase}` }, plan.value), isFault: true };
    return undefined;
  }
  notice.value = {
    text: certificateText(outcome.verdict, outcome.rejection, plan.value),
    isFault: !outcome.verdict.valid,
  };
  return outcome.file;
}

export function makeCertificate(tour: Int32Array): Promise<Blob | undefined> {
  const request = { type: "certify", task: plan.value.task, table: table.value, tour } as const;
  return run(request, "Proving it again, to make the certificate…", "No certificate was made");
}

/** Against the plan as it is now. */
export async function checkCertificate(file: Blob): Promise<void> {
  if (!hasPlan.value) return;
  const request = { type: "verify", task: plan.value.task, table: table.value, file } as const;
  await run(request, "Checking the certificate…", "The certificate was not checked");
}
