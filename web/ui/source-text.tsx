import { useLayoutEffect, useRef } from "preact/hooks";
import { OTHER_FILES } from "../../src/formats/registry.ts";

import type { Failure } from "../failure.ts";
import { lineIn } from "./messages.ts";

const SAMPLE = "name,latitude,longitude\nParis,48.857,2.352\nBerlin,52.520,13.405\nRome,41.903,12.496";

/** The box has no line numbers, so it goes to the line that an error names. */
function goToLine(box: HTMLTextAreaElement, line: number): void {
  const lines = box.value.split("\n");
  const from = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  box.focus();
  box.setSelectionRange(from, from + (lines[line - 1] ?? "").length);
  box.scrollTop = (box.scrollHeight * (line - 2)) / lines.length;
}

interface Props {
  text: string;
  rows: number;
  error: Failure | null;
  onInput(text: string): void;
}

export function SourceText({ text, rows, error, onInput }: Props) {
  const box = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    const line = lineIn(error);
    if (line && box.current) goToLine(box.current, line);
  }, [error]);
  return (
    <div class="field">
      <label for="source-text">Text: rows from a spreadsheet, a cost matrix, a list of legs, {OTHER_FILES}</label>
      <textarea
        id="source-text"
        ref={box}
        rows={rows}
        spellcheck={false}
        wrap="off"
        placeholder={SAMPLE}
        value={text}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
    </div>
  );
}
