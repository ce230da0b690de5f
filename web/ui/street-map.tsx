import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { view } from "../map/camera.ts";
import { type Tile, tileAddress, tileHost, tilesIn } from "../map/tiles.ts";
import { toScreen } from "../map/view.ts";
import { keyless, prefer, preferences } from "../state/preferences.ts";
import { notice, show, tiles } from "../state/screen.ts";
import { AddressField, Modal } from "./modal.tsx";

/** Tiles are asked for once the view has rested this long, so that a zoom does not fetch every level on its way. */
const REST_MILLISECONDS = 120;
const OPEN_STREET_MAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";

export function StreetMap({ address }: { address: string }) {
  const [now, shown] = [view.value, useSignal<Tile[]>([])];
  const hasAnswered = useRef(false);
  useEffect(() => {
    const timer = setTimeout(() => {
      shown.value = tilesIn(now);
    }, REST_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [now]);
  const onTile = ({ type, currentTarget }: Event) => {
    (currentTarget as HTMLElement).hidden = type === "error";
    if (type === "error" && !hasAnswered.current) {
      notice.value = { text: `${tileHost(address)} gave no map tile. Check the street map's address.`, isFault: true };
    }
    hasAnswered.current = true;
  };
  return (
    <div class="tiles">
      {shown.value.map((tile) => {
        // Whole pixels leave no seams.
        const [left, top] = toScreen(now, [tile.left, tile.top]).map(Math.round);
        const [right, bottom] = toScreen(now, [tile.left + tile.side, tile.top - tile.side]).map(Math.round);
        const style = { left: `${left}px`, top: `${top}px`, width: `${right - left}px`, height: `${bottom - top}px` };
        const key = `${tile.z} ${tile.x} ${tile.y}`;
        return <img key={key} src={tileAddress(address, tile)} alt="" style={style} onLoad={onTile} onError={onTile} />;
      })}
    </div>
  );
}

export function StreetsDialog() {
  const [address, fault] = [useSignal(tiles.value ?? preferences.value.tiles ?? ""), useSignal("")];
  const turn = (to: string | null) => {
    tiles.value = to;
    show(null);
  };
  const submit = () => {
    const typed = address.value.trim();
    fault.value = tileHost(typed) ? "" : "Give an http or https address that has {z}, {x} and {y} in it.";
    if (fault.value) return;
    prefer({ tiles: keyless(typed) });
    turn(typed);
  };
  const buttons = (
    <>
      {tiles.value && (
        <button type="button" onClick={() => turn(null)}>
          Turn it off
        </button>
      )}
      <button type="submit" class="primary">
        Show the street map
      </button>
    </>
  );
  return (
    <Modal title="Street map" fault={fault.value} buttons={buttons} onSubmit={submit}>
      <p>The pictures come from the tile server that you name. It learns which area you look at, but not your stops.</p>
      <AddressField label="Tile address" placeholder="https://tiles.example.org/{z}/{x}/{y}.png" text={address} />
      <p class="facts">
        For light use,{" "}
        <button
          type="button"
          class="link"
          onClick={() => {
            address.value = OPEN_STREET_MAP;
          }}
        >
          fill in OpenStreetMap's address
        </button>
        . The street map is off again after a reload, and an address with a key is not stored.
      </p>
    </Modal>
  );
}
