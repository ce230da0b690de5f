import { useSignal } from "@preact/signals";
import type { Roads } from "hulltour/roads";
import { explain } from "../failure.ts";
import { setRoads } from "../plan/rule-edits.ts";
import { RoadCache } from "../roads/cache.ts";
import { localRoads, offer } from "../roads/local.ts";
import { commit, plan } from "../state/history.ts";
import { keyless, prefer, preferences } from "../state/preferences.ts";
import { show } from "../state/screen.ts";
import { Choice, type Option } from "./fields.tsx";
import { inOurWords } from "./messages.ts";
import { AddressField, Modal } from "./modal.tsx";
import { PROFILE_NAMES } from "./wording.ts";

const ENGINES: readonly Option<Roads["engine"]>[] = [
  ["osrm", "OSRM"],
  ["valhalla", "Valhalla"],
];

function goBy(roads: Roads): void {
  commit(setRoads(plan.value, new RoadCache(roads, roads), plan.value.task.roads ?? offer.costs ?? "durations"));
  show(null);
}

export function RoadsDialog() {
  const [address, fault] = [useSignal(preferences.value.server ?? ""), useSignal("")];
  const engine = useSignal(preferences.value.engine ?? "osrm");
  const profile = useSignal<Roads["profile"] | undefined>(plan.value.roadCache?.profile);
  async function connect(): Promise<void> {
    const typed = address.value.trim();
    try {
      fault.value = /^https?:\/\//i.test(typed) ? "" : "Give the server's address, from its http:// or https:// on.";
      if (fault.value) return;
      const { openRoads } = await import("hulltour/roads");
      goBy(openRoads(typed, { engine: engine.value, profile: profile.value }));
      prefer({ server: keyless(typed), engine: engine.value });
    } catch (error) {
      fault.value = inOurWords(explain(error).phrase);
    }
  }
  const button = (
    <button type="submit" class="primary">
      Send the positions
    </button>
  );
  return (
    <Modal title="Roads" fault={fault.value} buttons={button} onSubmit={connect}>
      {localRoads ? (
        <button type="button" class="wraps" onClick={() => goBy(localRoads as Roads)}>
          Use the roads of {localRoads.name}
        </button>
      ) : (
        <p>
          To keep your stops on this computer, download an OpenStreetMap extract of your region and start the page with{" "}
          <code>hulltour ui --roads region.osm.pbf</code>
        </p>
      )}
      <p>Or name a routing server. It is sent the positions of your stops, and nothing else about them.</p>
      <AddressField label="Server address" placeholder="http://localhost:5000" text={address} />
      <div class="pair">
        <Choice
          label="It runs"
          value={engine.value}
          options={ENGINES}
          onChange={(to) => {
            engine.value = to;
          }}
        />
        <Choice
          label="Travel"
          value={profile.value}
          options={[[undefined, "Automatic"], ...(Object.entries(PROFILE_NAMES) as [Roads["profile"], string][])]}
          onChange={(to) => {
            profile.value = to;
          }}
        />
      </div>
      <p class="facts">A key in the address is used for this visit only. It is never stored, shared or shown.</p>
    </Modal>
  );
}
