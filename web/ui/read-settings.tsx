import type { Signal } from "@preact/signals";
import type { ReadOptions } from "hulltour/formats";
import { Choice, type Option, TextField } from "./fields.tsx";
import { labelOf } from "./messages.ts";

type Chosen = "format" | "delimiter" | "decimal" | "costs" | "keepRoute";

// biome-ignore format: a setting a line
const CHOICES: { [Key in Chosen]: Option<ReadOptions[Key]>[] } = {
  format: [["table", "Table of stops"], ["matrix", "Cost matrix"], ["json", "JSON"], ["gpx", "GPX"], ["tsplib", "TSPLIB"]],
  delimiter: [[",", "Comma"], [";", "Semicolon"], ["\t", "Tab"], [" ", "Spaces"], ["|", "Bar"]],
  decimal: [[".", "Point"], [",", "Comma"]],
  costs: [["durations", "Durations"], ["distances", "Distances"]],
  keepRoute: [[true, "Keep its order"]],
};

/** The command's reading flags, other than those for columns. */
export function ReadSettings({ options, isOpen }: { options: Signal<ReadOptions>; isOpen: boolean }) {
  const setter = (key: keyof ReadOptions) => (value: unknown) => {
    options.value = { ...options.value, [key]: value || undefined };
  };
  return (
    <details open={isOpen}>
      <summary>More settings</summary>
      <div class="grid">
        {(Object.keys(CHOICES) as Chosen[]).map((key) => (
          <Choice<unknown>
            key={key}
            label={labelOf(key)}
            value={options.value[key]}
            options={[[undefined, "Automatic"], ...CHOICES[key]]}
            onChange={setter(key)}
          />
        ))}
        {(["sheet", "encoding"] as const).map((key) => (
          <TextField
            key={key}
            label={labelOf(key)}
            value={String(options.value[key] ?? "")}
            placeholder="Automatic"
            onChange={setter(key)}
          />
        ))}
      </div>
    </details>
  );
}
