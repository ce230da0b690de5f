import { canPlace, deleteSelected } from "../map/actions.ts";
import { reveal } from "../map/camera.ts";
import { type Point, pointAt } from "../map/surface.ts";
import { moveStop, renameStop, setEnd, setPenalty, setStart } from "../plan/edits.ts";
import { givenName, nameOf, penaltyOf, unitOf } from "../plan/plan.ts";
import { commit, plan, selected } from "../state/history.ts";
import { CostField, NumberField, TextField } from "./fields.tsx";
import { IconButton } from "./icon.tsx";

function deselect(): void {
  selected.value = null;
}

export function StopPanel({ stop }: { stop: number }) {
  const { start, end, open, optional, rows } = plan.value.task;
  const [isStart, isEnd] = [start === stop, open && end === stop];
  return (
    <section class="stop-panel" aria-label="Selected stop">
      <div class="heading">
        <h2>Selected stop</h2>
        <IconButton icon="close" label="Deselect" onClick={deselect} />
      </div>
      <div class="fields" key={rows[stop]}>
        <TextField
          label="Name"
          value={givenName(plan.value, stop)}
          placeholder={nameOf(plan.value, stop)}
          onChange={(name) => commit(renameStop(plan.value, stop, name))}
        />
        {canPlace.value && <Coordinates stop={stop} />}
        {optional === "penalties" && (
          <CostField
            label="Penalty if skipped"
            value={penaltyOf(plan.value.task, stop)}
            unit={unitOf(plan.value)}
            blank={[Infinity, "Must be visited"]}
            onChange={(to) => commit(setPenalty(plan.value, stop, to))}
          />
        )}
        <div class="buttons">
          <button
            type="button"
            aria-pressed={isStart}
            onClick={() => commit(setStart(plan.value, isStart ? null : stop))}
          >
            Start here
          </button>
          <button type="button" aria-pressed={isEnd} onClick={() => commit(setEnd(plan.value, isEnd ? null : stop))}>
            End here
          </button>
          <button type="button" class="danger" onClick={deleteSelected}>
            Delete
          </button>
        </div>
      </div>
    </section>
  );
}

function Coordinates({ stop }: { stop: number }) {
  const [x, y] = pointAt(plan.value.task.points, stop);
  const moveTo = (point: Point) => {
    commit(moveStop(plan.value, stop, point));
    reveal(stop);
  };
  return plan.value.surface.kind === "globe" ? (
    <div class="pair">
      <NumberField label="Latitude" value={y} min={-90} max={90} onChange={(to) => moveTo([x, to])} />
      <NumberField label="Longitude" value={x} min={-180} max={360} onChange={(to) => moveTo([to, y])} />
    </div>
  ) : (
    <div class="pair">
      <NumberField label="x" value={x} onChange={(to) => moveTo([to, y])} />
      <NumberField label="y" value={y} onChange={(to) => moveTo([x, to])} />
    </div>
  );
}
