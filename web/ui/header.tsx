import { useRef } from "preact/hooks";
import { EXAMPLES, openExample } from "../examples/examples.ts";
import logo from "../logo.svg";
import { draftInput, openFile, pending, textInput } from "../state/opening.ts";
import { dark, setDark } from "../state/theme.ts";
import { Icon, IconButton } from "./icon.tsx";

export function Header() {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <header>
      <img src={logo} alt="" width="28" height="28" />
      <h1>hulltour</h1>
      <p class="tagline" role="status">
        {pending.value ? (
          <span class="reading">
            <Icon name="busy" /> Reading {pending.value.options.name}…
          </span>
        ) : (
          <span class="motto">The shortest route, proved. Your stops never leave this browser.</span>
        )}
      </p>
      <nav aria-label="Get stops">
        <ExampleMenu />
        <button type="button" onClick={() => draftInput(textInput(""), null)}>
          <Icon name="paste" /> Paste
        </button>
        <button type="button" class="primary" onClick={() => picker.current?.click()}>
          <Icon name="open" /> Open file
        </button>
        <input
          ref={picker}
          type="file"
          hidden
          onChange={({ currentTarget }) => {
            if (currentTarget.files?.[0]) openFile(currentTarget.files[0]);
            currentTarget.value = "";
          }}
        />
      </nav>
      <IconButton
        icon="theme"
        label={dark.value ? "Use light colours" : "Use dark colours"}
        onClick={() => setDark(!dark.value)}
      />
    </header>
  );
}

function ExampleMenu() {
  return (
    <>
      <button type="button" class="opens-menu" popovertarget="examples">
        Examples
      </button>
      <div id="examples" class="menu" popover="auto">
        {EXAMPLES.map((example) => (
          <button
            key={example.title}
            type="button"
            popovertarget="examples"
            popovertargetaction="hide"
            onClick={() => openExample(example)}
          >
            {example.title}
          </button>
        ))}
      </div>
    </>
  );
}
