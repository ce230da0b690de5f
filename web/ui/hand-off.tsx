import { useSignal } from "@preact/signals";
import type { OutputFormat } from "hulltour/formats";
import { OUTPUT_FORMATS, OUTPUTS } from "../../src/formats/registry.ts";
import { writeRoute } from "../files/files.ts";
import type { Plan } from "../plan/plan.ts";
import { creditOf, pathsOf } from "../roads/ways.ts";
import { makeCertificate } from "../state/certificates.ts";
import { plan } from "../state/history.ts";
import { canNavigate } from "../state/itinerary.ts";
import { table, waysFetched } from "../state/roads.ts";
import { notice, show } from "../state/screen.ts";
import { answer } from "../state/solution.ts";
import { Icon } from "./icon.tsx";
import { inOurWords } from "./messages.ts";

type Download = OutputFormat | "certificate";

const FORMATS: (readonly [format: Download, label: string, purpose: string])[] = [
  ...OUTPUT_FORMATS.map((format) => [format, OUTPUTS[format].label, OUTPUTS[format].purpose] as const),
  ["certificate", "Certificate", "a proof that anyone can check"],
];

/** How long the browser gets to fetch a download from its address. */
const SAVING_MILLISECONDS = 60_000;

function save(file: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), SAVING_MILLISECONDS);
}

function fileName({ input, reading }: Plan, format: OutputFormat, what = "route"): string {
  const words = (input?.options.name?.replace(/\.\w+$/, "") ?? reading.title).match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
  return `${[...words, what].join("-")}.${format}`;
}

async function download(format: Download): Promise<void> {
  const route = answer.value && { plan: plan.value, answer: answer.value, table: table.value };
  if (!route) return;
  if (format === "certificate") {
    const file = await makeCertificate(route.answer.tour);
    return file && save(file, fileName(route.plan, "json", format));
  }
  await waysFetched();
  const [paths, credit] = [pathsOf(route.plan, route.answer.tour), creditOf(route.plan)];
  const outcome = await writeRoute(format, { ...route, paths, credit });
  if (outcome instanceof Blob) save(outcome, fileName(route.plan, format));
  else notice.value = { text: inOurWords(outcome.error.phrase), isFault: true };
}

/** The ways to take the route along. */
export function HandOff() {
  const isWriting = useSignal(false);
  const hasRoute = Boolean(answer.value?.tour.length);
  async function write(format: Download): Promise<void> {
    isWriting.value = true;
    await download(format);
    isWriting.value = false;
  }
  return (
    <section class="hand-off" aria-label="Take the route along">
      {canNavigate.value && (
        <button type="button" aria-disabled={!hasRoute} onClick={() => hasRoute && show("navigate")}>
          <Icon name="navigate" /> Navigate
        </button>
      )}
      <button type="button" onClick={() => print()}>
        <Icon name="print" /> Print
      </button>
      <button type="button" onClick={() => show("share")}>
        <Icon name="share" /> Share
      </button>
      <button
        type="button"
        class="opens-downloads"
        aria-disabled={!answer.value}
        popovertarget={answer.value ? "downloads" : undefined}
      >
        <Icon name={isWriting.value ? "busy" : "download"} /> Download
      </button>
      <div id="downloads" class="menu" popover="auto">
        {FORMATS.map(([format, label, purpose]) => (
          <button
            key={format}
            type="button"
            aria-label={label}
            title={purpose}
            popovertarget="downloads"
            popovertargetaction="hide"
            onClick={() => write(format)}
          >
            {label} <small>{purpose}</small>
          </button>
        ))}
      </div>
    </section>
  );
}
