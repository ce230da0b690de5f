import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { hasPlan, redo, selected, undo } from "../state/history.ts";
import { draft, openFile, openInput, textInput } from "../state/opening.ts";
import { Downloads } from "./downloads.tsx";
import { Header } from "./header.tsx";
import { MapView } from "./map-view.tsx";
import { ReadDialog } from "./read-dialog.tsx";
import { ReadingPanel } from "./reading-panel.tsx";
import { RouteList } from "./route-list.tsx";
import { Rules } from "./rules.tsx";
import { StopPanel } from "./stop-panel.tsx";
import { Verdict } from "./verdict.tsx";

const isTyping = ({ target }: Event) => target instanceof Element && target.matches("input[type=text], textarea");

function onKeyDown(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || isTyping(event) || draft.value) return;
  const key = event.key.toLowerCase();
  if (key !== "z" && key !== "y") return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo();
  else undo();
}

/** A spreadsheet puts a picture of its cells beside their text, so text comes first, unless it is just a file's name. */
function take(event: Event, transfer: DataTransfer | null): void {
  const [file, text] = [transfer?.files[0], transfer?.getData("text/plain") ?? ""];
  const isFile = file && !(file.type.startsWith("image/") && text);
  if (!isFile && (isTyping(event) || !text.trim())) return;
  event.preventDefault();
  if (isFile) openFile(file);
  else openInput(textInput(text));
}

/** Listens for what may happen anywhere on the page. Returns whether a file is being dragged over it. */
function usePageEvents(): boolean {
  const depth = useSignal(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = <Type extends keyof DocumentEventMap>(
      type: Type,
      listener: (event: DocumentEventMap[Type]) => unknown,
    ) => document.addEventListener(type, listener, { signal: listening.signal });
    const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
    on("keydown", onKeyDown);
    on("paste", (event) => take(event, event.clipboardData));
    on("dragenter", (event) => hasFiles(event) && depth.value++);
    on("dragleave", (event) => hasFiles(event) && depth.value--);
    on("dragover", (event) => hasFiles(event) && event.preventDefault());
    on("drop", (event) => {
      depth.value = 0;
      if (hasFiles(event)) take(event, event.dataTransfer);
    });
    return () => listening.abort();
  }, []);
  return depth.value > 0;
}

export function App() {
  const isDropping = usePageEvents();
  return (
    <div class="app">
      <Header />
      {hasPlan.value && (
        <main>
          <MapView />
          <div class="panels">
            <div class="column results">
              <Verdict />
              <RouteList />
              <Downloads />
            </div>
            <div class="column settings">
              {selected.value !== null && <StopPanel stop={selected.value} />}
              <ReadingPanel />
              <Rules />
            </div>
          </div>
        </main>
      )}
      {draft.value && <ReadDialog draft={draft.value} />}
      {isDropping && <div class="drop-target">Drop the file to read its stops</div>}
    </div>
  );
}
