import { computed, signal } from "@preact/signals";
import { COLOURS, type Palette } from "../paint/scene.ts";

const system = matchMedia("(prefers-color-scheme: dark)");

/** It follows the system until the visitor chooses. */
export const dark = signal(system.matches);
system.addEventListener("change", () => setDark(system.matches));

export function setDark(isDark: boolean): void {
  document.documentElement.style.colorScheme = isDark ? "dark" : "light";
  dark.value = isDark;
}

/** The style sheet's colours as the browser resolves them, for the painter, which cannot see it. */
export const palette = computed(() => {
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.colorScheme = dark.value ? "dark" : "light";
  const entries = COLOURS.map((name) => {
    probe.style.color = `var(--${name})`;
    return [name, getComputedStyle(probe).color];
  });
  probe.remove();
  return Object.fromEntries(entries) as Palette;
});
