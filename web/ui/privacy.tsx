import { computed } from "@preact/signals";
import { tileHost } from "../map/tiles.ts";
import { offer } from "../roads/local.ts";
import { hasPlan, plan } from "../state/history.ts";
import { forget, keeping } from "../state/keeping.ts";
import { contacted } from "../state/roads.ts";
import { show, tiles } from "../state/screen.ts";
import { Modal } from "./modal.tsx";

/** Who has been sent, or is about to be sent, what. */
export const privacyLine = computed(() => {
  const roadCache = hasPlan.value ? plan.value.roadCache : null;
  const names = new Set([...contacted.value, ...(roadCache?.live ? [roadCache.name] : [])]);
  const extract = offer.roads?.isExtract ? offer.roads.name : null;
  const servers = [...names].filter((name) => name !== extract);
  const stops =
    servers.length > 0
      ? `Your stops' positions are sent to ${servers.join(" and ")}.`
      : offer.roads && !extract
        ? `The positions of stops that you open are sent to ${offer.roads.name}.`
        : `Your stops never leave this ${extract ? "computer" : "browser"}.`;
  return tiles.value ? `${stops} ${tileHost(tiles.value)} sees which area you view.` : stops;
});

const KEEPING = {
  nothing: "A plan that you open or edit is stored in this browser, so that it survives a reload.",
  kept: "The plan is stored in this browser, so that it survives a reload.",
  "too large": "This plan is too large to store, so a reload will lose it.",
  refused: "This browser would not store the plan, so a reload will lose it.",
};

export function Privacy() {
  return (
    <section class="privacy" aria-label="Privacy">
      <p class="facts">
        {privacyLine} {KEEPING[keeping.value]}
      </p>
      <button type="button" class="link" onClick={() => show("forget")}>
        Forget my plan and settings
      </button>
    </section>
  );
}

export function ForgetDialog() {
  const button = (
    <button type="submit" class="primary">
      Forget them
    </button>
  );
  return (
    <Modal title="Forget the plan and settings?" buttons={button} onSubmit={() => forget().then(() => show(null))}>
      <p>
        The stops, your edits and ticks, the colours and the addresses are removed from this browser. Undo cannot bring
        them back.
      </p>
    </Modal>
  );
}
