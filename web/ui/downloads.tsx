import { useSignal } from "@preact/signals";
import type { OutputFormat } from "hulltour/formats";
import { writeRoute } from "../files/files.ts";
import type { Plan } from "../plan/plan.ts";
import { plan } from "../state/history.ts";
import { answer } from "../state/solution.ts";
import { Icon } from "./icon.tsx";
import { withLabels } from "./messages.ts";

const FORMATS: readonly [format: OutputFormat, label: string, purpose: string][] = [
  ["csv", "CSV", "Your own rows in visiting order, for a spreadsheet"],
  ["gpx", "GPX", "A route for a navigation device"],
  ["geojson", "GeoJSON", "The route and its stops, for mapping software"],
  ["svg", "SVG", "A picture of the route"],
  ["json", "JSON", "The result, for a program"],
  ["tour", "TSPLIB", "TSPLIB's .tour file"],
  ["sol", "Concorde", "Concorde's .sol file"],
];

/** How long the browser gets to fetch a download from its address. */
const SAVING_MILLISECONDS = 60_000;

function save(file: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), SAVING_MILLISECONDS);
}

function fileName({ input }: Plan, format: OutputFormat): string {
  const words = (input.options.name ?? "").replace(/\.\w+$/, "").match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
  return `${[...words, "route"].join("-")}.${format}`;
}

export function Downloads() {
  const writing = useSignal<OutputFormat | null>(null);
  const refusal = useSignal<{ plan: Plan; error: string } | null>(null);
  const isReady = Boolean(answer.value?.tour.length);

  async function download(format: OutputFormat): Promise<void> {
    if (!answer.value || !isReady) return;
    const written = plan.value;
    writing.value = format;
    const outcome = await writeRoute(format, written, answer.value);
    writing.value = null;
    refusal.value = outcome instanceof Blob ? null : { plan: written, error: outcome.error };
    if (outcome instanceof Blob) save(outcome, fileName(written, format));
  }

  return (
    <section class="downloads" aria-label="Download">
      <h2>
        <Icon name={writing.value ? "busy" : "download"} /> Download
      </h2>
      <div class="buttons">
        {FORMATS.map(([format, label, purpose]) => (
          <button key={format} type="button" title={purpose} aria-disabled={!isReady} onClick={() => download(format)}>
            {label}
          </button>
        ))}
      </div>
      {refusal.value?.plan === plan.value && (
        <p class="fault" role="alert">
          {withLabels(refusal.value.error)}
        </p>
      )}
    </section>
  );
}
