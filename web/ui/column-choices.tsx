import type { Signal } from "@preact/signals";
import type { Columns, ReadOptions } from "hulltour/formats";
import type { Preview } from "../plan/plan.ts";
import { Choice, type Option } from "./fields.tsx";
import { labelOf } from "./settings.ts";

/** A wider table is shown in part. Every column can still be chosen. */
const MOST_SHOWN = 40;

/** What a column may hold, and what is dropped when it is chosen: coordinates are of one kind or the other. */
const RIVALS: Record<keyof Columns, string[]> = {
  latitude: ["x", "y"],
  longitude: ["x", "y"],
  x: ["latitude", "longitude"],
  y: ["latitude", "longitude"],
  name: [],
  id: [],
  order: [],
  penalty: [],
  prize: [],
  earliest: [],
  latest: [],
  earliest2: [],
  latest2: [],
  lateness: [],
  service: [],
  after: [],
};

export function PreviewTable({ preview: { headings, sample } }: { preview: Preview }) {
  const shown = headings.slice(0, MOST_SHOWN);
  return (
    <div class="preview">
      <table aria-label="The first rows">
        <thead>
          <tr>
            {shown.map((heading, column) => (
              <th key={column}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sample.map((cells, row) => (
            <tr key={row}>
              {shown.map((_, column) => (
                <td key={column}>{cells[column]}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Says which column holds what. */
export function ColumnChoices({ headings, options }: { headings: string[]; options: Signal<ReadOptions> }) {
  const { columns = {} } = options.value;
  const named = headings.map((heading, i): Option<number> => [i + 1, heading || `column ${i + 1}`]);
  const choose = (role: keyof Columns, column: Columns["x"], rivals: string[]) => {
    const kept = Object.entries({ ...columns, [role]: column }).filter(
      ([key, value]) => value && !rivals.includes(key),
    );
    options.value = { ...options.value, columns: Object.fromEntries(kept) };
  };
  return (
    <div class="grid">
      {(Object.entries(RIVALS) as [keyof Columns, string[]][]).map(([role, rivals]) => (
        <Choice<Columns["x"]>
          key={role}
          label={labelOf(role)}
          value={columns[role]}
          options={[[undefined, "Automatic"], ...(rivals.length > 0 ? [] : [["none", "None"] as const]), ...named]}
          onChange={(column) => choose(role, column, rivals)}
        />
      ))}
    </div>
  );
}
