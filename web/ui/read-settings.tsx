import type { Signal } from "@preact/signals";
import type { ReadOptions } from "hulltour/formats";
import { Choice, type Option, TextField } from "./fields.tsx";
import { METRICS } from "./wording.ts";

type Setting = {
  [Key in keyof ReadOptions]-?: [key: Key, label: string, Option<ReadOptions[Key]>[]];
}[keyof ReadOptions];

// biome-ignore format: a setting a line
const SETTINGS: readonly Setting[] = [
  ["format", "Format", [["table", "A stop a row"], ["matrix", "Cost matrix"], ["json", "JSON"], ["gpx", "GPX"], ["tsplib", "TSPLIB"]]],
  ["metric", "Metric", [...METRICS]],
  ["delimiter", "Delimiter", [[",", "Comma"], [";", "Semicolon"], ["\t", "Tab"], [" ", "Spaces"], ["|", "Bar"]]],
  ["decimal", "Decimal mark", [[".", "Point"], [",", "Comma"]]],
  ["costs", "OSRM costs", [["durations", "Durations"], ["distances", "Distances"]]],
  ["keepRoute", "GPX route", [[true, "Keep its order"]]],
];

/** The command's other reading flags. */
export function ReadSettings({ options, startsOpen }: { options: Signal<ReadOptions>; startsOpen: boolean }) {
  const set = (key: keyof ReadOptions, value: unknown) => {
    options.value = { ...options.value, [key]: value };
  };
  return (
    <details open={startsOpen}>
      <summary>More settings</summary>
      <div class="grid">
        {SETTINGS.map(([key, label, choices]) => (
          <Choice<unknown>
            key={key}
            label={label}
            value={options.value[key]}
            options={[[undefined, "Automatic"], ...choices]}
            onChange={(value) => set(key, value)}
          />
        ))}
        {(["sheet", "encoding"] as const).map((key) => (
          <TextField
            key={key}
            label={key === "sheet" ? "Sheet" : "Encoding"}
            value={String(options.value[key] ?? "")}
            placeholder="Automatic"
            onChange={(text) => set(key, text || undefined)}
          />
        ))}
      </div>
    </details>
  );
}
