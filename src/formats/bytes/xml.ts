import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { say, show } from "../../model/diagnostics.js";
import { fileError } from "../source/messages.js";
import { checkLimit, refuseForeign } from "./refusals.js";
import { countOf } from "./text.js";

export function parseRoot(text: string, name: string): XmlElement {
  checkSize(text);
  refuseForeign("xml", /<(?:!DOCTYPE )?(?:\w+:)?(\w+)/i.exec(text.slice(0, 10_000))?.[1] ?? "");
  try {
    // White space may not come before an XML declaration, but often does. Swapping the two keeps the line numbers.
    const { root } = parseXml(text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1"), { includeOffsets: true });
    if (root && localName(root) === name) return root;
    throw fileError(
      "unsupported-format",
      `the XML is ${show(root?.name)}, not ${name.toUpperCase()}; save the stops as GPX, KML, GeoJSON or CSV`,
    );
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.split(" (line ", 1)[0].slice(0, 200);
    throw fileError(
      "malformed-file",
      say`${{ line: error.line }}, column ${error.column}: the XML is not valid: ${cause}`,
    );
  }
}

function checkSize(text: string): void {
  checkLimit("XML elements", countOf("<", text) - countOf("</", text));
  const tag =
    /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<\?[\s\S]*?(?:\?>|$)|<[^!<>"']+(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*)*>/g;
  let depth = 0;
  for (let match = tag.exec(text); match; match = tag.exec(text)) {
    if (match[0][1] === "/") depth--;
    else if (!/[!?]/.test(match[0][1]) && !match[0].endsWith("/>")) checkLimit("levels of nesting", ++depth);
  }
}

export const localName = ({ name }: XmlElement): string => name.slice(name.indexOf(":") + 1);
export const textOf = (parent: XmlElement, tag: string): string => childrenOf(parent, tag)[0]?.text.trim() ?? "";

export function childrenOf(parent: XmlElement, tag: string): XmlElement[] {
  return parent.children.filter(
    (child): child is XmlElement => child instanceof XmlElement && localName(child) === tag,
  );
}

export function linesOf(text: string, elements: XmlElement[]): number[] {
  const lines = new Array<number>(elements.length);
  let [line, counted] = [1, 0];
  for (const i of [...elements.keys()].sort((a, b) => elements[a].start - elements[b].start)) {
    line += countOf("\n", text.slice(counted, elements[i].start));
    counted = elements[i].start;
    lines[i] = line;
  }
  return lines;
}
