import { inputError, say, show } from "../model/diagnostics.js";
import type { Result } from "../model/types.js";
import { either, OUTPUT_FORMATS, OUTPUTS, WRITERS } from "./registry.js";
import { placesOf, stopCount } from "./source/stops.js";
import type { OutputFormat, Source } from "./types.js";

/**
 * A result as the bytes of a file. Rejects with an `InputError` if the format cannot hold it: GeoJSON and SVG need
 * coordinates, GPX needs degrees, and all but JSON need a tour.
 */
export async function writeResult(format: OutputFormat, source: Source, result: Result): Promise<Uint8Array> {
  checkFormatFits(format, source);
  if (result.tour.length === 0 && !OUTPUTS[format].isWhole)
    throw inputError("unsupported-format", `there is no tour to write as ${format}`);
  try {
    const content = (await WRITERS[format]())(source, result);
    return typeof content === "string" ? new TextEncoder().encode(content) : content;
  } catch (error) {
    if (!(error instanceof RangeError && /string length/.test(error.message))) throw error;
    throw inputError("too-large", `the result is too large to write as ${format}; write tour or sol`);
  }
}

/** All that can be checked before there is a result. */
export function checkFormatFits(format: OutputFormat, source: Source): void {
  if (!OUTPUT_FORMATS.includes(format)) {
    const text = `the format must be one of ${OUTPUT_FORMATS.join(", ")}, not ${show(format)}`;
    throw inputError("invalid-value", text, { field: "format" });
  }
  const { problem, display, names, ids, rows } = source;
  const size = stopCount(problem);
  for (const [field, list] of Object.entries({ names, ids, rows, display: display?.points })) {
    if (!list || list.length === size) continue;
    throw inputError("invalid-value", `${field} has ${list.length} entries, but the problem has ${size} stops`, {
      field,
    });
  }
  const { needs } = OUTPUTS[format];
  const name = { advice: "format", words: format };
  const needing = (what: typeof needs): string[] => OUTPUT_FORMATS.filter((other) => OUTPUTS[other].needs === what);
  if (needs && !display && !problem.points) {
    const text = say`${name} needs coordinates, and a cost matrix has none; write ${either(needing(undefined))}`;
    throw inputError("unsupported-format", text);
  }
  if (needs === "degrees" && !placesOf(source)?.geographic) {
    const others = either(["csv", ...needing("coordinates")]);
    const text = say`${name} needs latitudes and longitudes, but these stops lie on a plane; write ${others}`;
    throw inputError("unsupported-format", text);
  }
}
