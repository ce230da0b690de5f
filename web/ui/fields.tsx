import { useSignal } from "@preact/signals";
import { useId } from "preact/hooks";

export type Option<Value> = readonly [value: Value, label: string];

interface Field<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
}

/** A drop-down list of values of any type. */
export function Choice<Value>({
  label,
  value,
  options,
  onChange,
}: Field<Value> & { options: readonly Option<Value>[] }) {
  const id = useId();
  const chosen = options.findIndex(([option]) => option === value);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={chosen} onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}>
        {options.map(([, text], i) => (
          <option key={i} value={i}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface TextProps extends Field<string> {
  placeholder?: string;
  /** What is wrong with a text, or nothing. A faulty one stays in the field, with the reason below it. */
  faultOf?(text: string): string | undefined;
}

/** Reports its text when the visitor leaves it or presses Enter. */
export function TextField({ label, value, placeholder, faultOf, onChange }: TextProps) {
  const id = useId();
  const typed = useSignal<{ text: string; over: string; fault?: string } | null>(null);
  const draft = typed.value?.over === value ? typed.value : null;
  const settle = (text: string) => {
    const fault = faultOf?.(text);
    typed.value = fault ? { text, over: value, fault } : null;
    if (!fault && text !== value) onChange(text);
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        autocomplete="off"
        value={draft?.text ?? value}
        placeholder={placeholder}
        aria-invalid={Boolean(draft?.fault)}
        onInput={(event) => {
          typed.value = { text: event.currentTarget.value, over: value };
        }}
        onChange={(event) => settle(event.currentTarget.value.trim())}
      />
      {draft?.fault && (
        <p class="field-fault" role="alert">
          {draft.fault}
        </p>
      )}
    </div>
  );
}

interface NumberProps extends Field<number> {
  min?: number;
  max?: number;
  whole?: boolean;
  /** What an empty field means, if it may be empty. */
  blank?: Option<number>;
}

export function NumberField({ label, value, min = -Infinity, max = Infinity, whole, blank, onChange }: NumberProps) {
  const faultOf = (text: string) => {
    const number = text === "" ? Number.NaN : Number(text);
    const fits = Number.isFinite(number) && number >= min && number <= max && (!whole || Number.isInteger(number));
    if (fits || (blank && text === "")) return undefined;
    const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? `, ${min} or more` : "";
    return `Give a ${whole ? "whole " : ""}number${range}.`;
  };
  return (
    <TextField
      label={label}
      value={value === blank?.[0] ? "" : String(value)}
      placeholder={blank?.[1]}
      faultOf={faultOf}
      onChange={(text) => onChange(blank && text === "" ? blank[0] : Number(text))}
    />
  );
}

/** A cost, typed in kilometres where the costs are metres. */
export function CostField({
  label,
  value,
  unit,
  blank,
  onChange,
}: Pick<NumberProps, keyof Field<number> | "blank"> & { unit?: string }) {
  const [factor, shownUnit] = unit === "m" ? [1000, "km"] : [1, unit];
  return (
    <NumberField
      label={shownUnit ? `${label} (${shownUnit})` : label}
      value={Number((value / factor).toPrecision(15))}
      min={0}
      blank={blank}
      onChange={(cost) => onChange(cost * factor)}
    />
  );
}
