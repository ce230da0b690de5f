import { unzipSync } from "fflate";
import { InputError } from "../../model/diagnostics.js";
import { INPUTS } from "../registry.js";
import { fileError } from "../source/messages.js";
import { checkLimit, refuseForeign } from "./refusals.js";

export type Parts = Record<string, Uint8Array>;

const ZIPPED = Object.values(INPUTS).flatMap(({ zipped }) => zipped ?? []);

const isDocument = (name: string): boolean => ZIPPED.some((extension) => name.toLowerCase().endsWith(extension));

/** The XML parts of a workbook, or the main document of a format that comes zipped. */
export function openArchive(bytes: Uint8Array): { workbook: Parts } | { text: Uint8Array } {
  const isXml = (name: string): boolean => /\.(?:xml|rels)$/i.test(name);
  const names: string[] = [];
  let unzipped = 0;
  try {
    // Each part is inflated into a buffer of its declared size, so the declared sizes are a true limit.
    unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        checkLimit("parts in its archive", names.push(name));
        if (isXml(name) || isDocument(name)) unzipped += Math.max(size, originalSize);
        checkLimit("unzipped bytes", unzipped);
        return false;
      },
    });
    if (names.includes("xl/workbook.xml")) return { workbook: unzipSync(bytes, { filter: ({ name }) => isXml(name) }) };
    const documents = names.filter((name) => isDocument(name) && !name.startsWith("__MACOSX"));
    const main = documents.find((name) => !name.includes("/")) ?? documents[0];
    if (main) return { text: unzipSync(bytes, { filter: ({ name }) => name === main })[main] };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw fileError(
      "unreadable-file",
      `the workbook or archive is damaged (${(error as Error).message.slice(0, 200)}); save it again`,
    );
  }
  refuseForeign("archive", ...names);
  throw fileError(
    "unsupported-format",
    "the file is a zip archive but no xlsx workbook or KMZ; unpack it, and give the file inside",
  );
}
