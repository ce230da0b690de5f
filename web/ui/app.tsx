import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { hasPlan, redo, selected, undo } from "../state/history.ts";
import { draft, openFiles, paste } from "../state/opening.ts";
import { dialog, pane } from "../state/screen.ts";
import { Alerts } from "./alerts.tsx";
import { keepFocus } from "./focus.ts";
import { HandOff } from "./hand-off.tsx";
import { Header } from "./header.tsx";
import { Icon } from "./icon.tsx";
import { MapView } from "./map-view.tsx";
import { NavigateDialog } from "./navigation.tsx";
import { ForgetDialog, Privacy } from "./privacy.tsx";
import { ReadDialog } from "./read-dialog.tsx";
import { ReadingPanel } from "./reading-panel.tsx";
import { RoadsDialog } from "./roads-dialog.tsx";
import { RouteList } from "./route-list.tsx";
import { Rules } from "./rules.tsx";
import { ShareDialog } from "./share-dialog.tsx";
import { printAsSheet } from "./sheet.tsx";
import { StopPanel } from "./stop-panel.tsx";
import { StreetsDialog } from "./street-map.tsx";
import { Verdict } from "./verdict.tsx";

const DIALOGS = {
  roads: RoadsDialog,
  streets: StreetsDialog,
  navigate: NavigateDialog,
  share: ShareDialog,
  forget: ForgetDialog,
};

const PANES = [
  ["route", "list", "Route"],
  ["map", "map", "Map"],
  ["rules", "rules", "Rules"],
] as const;

const isTyping = ({ target }: Event) => target instanceof Element && target.matches("input[type=text], textarea");

function onKeyDown(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || isTyping(event) || draft.value || dialog.value) return;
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
  dialog.value = null;
  if (isFile) openFiles([...(transfer?.files ?? [])]);
  else paste(text);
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
  useEffect(keepFocus, []);
  useEffect(printAsSheet, []);
  const Dialog = dialog.value && DIALOGS[dialog.value];
  return (
    <div class="app">
      <Header />
      <Alerts />
      {hasPlan.value && (
        <main data-pane={pane.value}>
          <div class="column results">
            <Verdict />
            <RouteList />
            <HandOff />
          </div>
          <MapView />
          {selected.value !== null && <StopPanel stop={selected.value} />}
          <div class="column settings">
            <ReadingPanel />
            <Rules />
            <Privacy />
          </div>
          <Tabs />
        </main>
      )}
      {Dialog && <Dialog />}
      {draft.value && <ReadDialog draft={draft.value} />}
      {isDropping && (
        <div class="drop-target">Drop a file of stops, a list with its matrix, or a certificate to check</div>
      )}
    </div>
  );
}

function Tabs() {
  return (
    <nav class="tabs" aria-label="Views">
      {PANES.map(([name, icon, label]) => (
        <button
          key={name}
          type="button"
          class={`tab-${name}`}
          aria-pressed={pane.value === name}
          onClick={() => {
            pane.value = name;
            if (name === "rules") selected.value = null;
          }}
        >
          <Icon name={icon} /> {label}
        </button>
      ))}
    </nav>
  );
}
