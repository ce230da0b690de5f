import type { Signal } from "@preact/signals";
import type { ReadOptions } from "hulltour/formats";
import type { Failure } from "../failure.ts";
import { Choice, Switch, TextField } from "./fields.tsx";
import { settingIn } from "./messages.ts";
import { CHOICES, labelOf, type Setting, SWITCHES } from "./settings.ts";

const CHOSEN = Object.keys(CHOICES) as (keyof typeof CHOICES)[];
const TYPED = ["costColumn", "sheet", "encoding"] as const;

const HERE: readonly (Setting | undefined)[] = [...CHOSEN, ...TYPED, ...SWITCHES];

export const mentionsSetting = (failure: Failure | null) =>
  failure?.phrase.some((part) => HERE.includes(settingIn(part))) ?? false;

/** The command's reading flags, other than those for columns. */
export function ReadSettings({ options, isOpen }: { options: Signal<ReadOptions>; isOpen: boolean }) {
  const setter = (key: keyof ReadOptions) => (value: unknown) => {
    options.value = { ...options.value, [key]: value || undefined };
  };
  return (
    <details open={isOpen}>
      <summary>More settings</summary>
      <div class="grid">
        {CHOSEN.map((key) => (
          <Choice<unknown>
            key={key}
            label={labelOf(key)}
            value={options.value[key]}
            options={[[undefined, "Automatic"], ...CHOICES[key]]}
            onChange={setter(key)}
          />
        ))}
        {TYPED.map((key) => (
          <TextField
            key={key}
            label={labelOf(key)}
            value={String(options.value[key] ?? "")}
            placeholder="Automatic"
            onChange={setter(key)}
          />
        ))}
      </div>
      <div class="switches">
        {SWITCHES.map((key) => (
          <Switch key={key} label={labelOf(key)} value={Boolean(options.value[key])} onChange={setter(key)} />
        ))}
      </div>
    </details>
  );
}
