// The printable sheet. It is made as printing begins, whether by our button or by the browser's own.
import { render } from "preact";
import { scene } from "../map/scene.ts";
import { fitted } from "../map/view.ts";
import { paintScene } from "../paint/picture.ts";
import { OVERSCAN } from "../paint/scene.ts";
import { nameOf, remarksOf } from "../plan/names.ts";
import { serviceOf } from "../plan/plan.ts";
import { standingWarnings } from "../plan/remedies.ts";
import { creditOf } from "../roads/ways.ts";
import { plan } from "../state/history.ts";
import { lineAt, lines, otherLegs, positionOf } from "../state/itinerary.ts";
import { table } from "../state/roads.ts";
import { answer } from "../state/solution.ts";
import { paletteOf } from "../state/theme.ts";
import { sentence } from "./messages.ts";
import { passedText } from "./route-line.tsx";
import { factsOf, isStraight, summary } from "./summary.ts";
import { formatStay, formatTime, windowText } from "./times.ts";
import { formatCount, formatLeg, formatLength } from "./wording.ts";

/** Some fifty pages. */
const MOST_LINES = 2000;
const PICTURE = { width: 700, height: 300, pixelRatio: 3 };

/** Returns a function that ends this. */
export function printAsSheet(): () => void {
  const holder = document.body.appendChild(Object.assign(document.createElement("div"), { className: "sheet" }));
  const listening = new AbortController();
  const draw = () => render(plan.value ? <Sheet /> : null, holder);
  addEventListener("beforeprint", draw, listening);
  addEventListener("afterprint", () => render(null, holder), listening);
  // A style sheet's print view can be shown with no printing.
  matchMedia("print").addEventListener("change", ({ matches }) => (matches ? draw() : render(null, holder)), listening);
  return () => {
    listening.abort();
    holder.remove();
  };
}

function paint(canvas: HTMLCanvasElement | null): void {
  const context = canvas?.getContext("2d");
  if (!context) return;
  const { width, height, pixelRatio } = PICTURE;
  const view = {
    ...fitted(scene.value.places, width, height + 50),
    width: width + 2 * OVERSCAN,
    height: height + 2 * OVERSCAN,
  };
  context.setTransform(pixelRatio, 0, 0, pixelRatio, -OVERSCAN * pixelRatio, -(OVERSCAN + 6) * pixelRatio);
  paintScene(context, { ...scene.value, selected: null, isClear: true, palette: paletteOf("light") }, view, null);
}

function Sheet() {
  const { reading, task } = plan.value;
  const [, headline, detail] = summary();
  const { length } = lines.value.listed;
  const warnings = [...standingWarnings(plan.value).map(({ text }) => text), ...(table.value?.warnings ?? [])];
  const { width, height, pixelRatio } = PICTURE;
  return (
    <>
      <h1>{reading.title}</h1>
      <p>
        <b>{answer.value?.tour.length ? `${formatLength(answer.value.length, task.unit)} · ${headline}` : headline}.</b>{" "}
        {detail}
      </p>
      <p>
        {[...factsOf(), isStraight() && "Distances are straight lines, not roads", creditOf(plan.value)]
          .filter(Boolean)
          .join(" · ")}
      </p>
      {warnings.map((text) => (
        <p key={text}>
          <b>Warning:</b> {sentence(text)}
        </p>
      ))}
      {!reading.sketched && <canvas ref={paint} width={width * pixelRatio} height={height * pixelRatio} />}
      <table>
        <thead>
          <tr>
            <th>Done</th>
            <th>#</th>
            <th>Stop</th>
            {task.timed && ["Window", "Arrive", "Wait", "Stay"].map((heading) => <th key={heading}>{heading}</th>)}
            <th>Leg</th>
            {!task.timed && <th>So far</th>}
          </tr>
        </thead>
        <tbody>
          {Array.from({ length: Math.min(length, MOST_LINES) }, (_, line) => (
            <SheetLine key={line} line={line} />
          ))}
        </tbody>
      </table>
      {length > MOST_LINES && (
        <p>{formatCount(length - MOST_LINES)} more lines are not printed. Download the CSV for all.</p>
      )}
    </>
  );
}

function SheetLine({ line }: { line: number }) {
  const facts = lineAt(line);
  const { stop, isSkipped, isVisit, leg, otherLeg, total, arrival, wait } = facts;
  const { task, done } = plan.value;
  const remarks = remarksOf(plan.value, stop).map(([heading, text]) => (heading ? `${heading}: ${text}` : text));
  const position = positionOf(stop)
    ?.toReversed()
    .map((degrees) => degrees.toFixed(5))
    .join(", ");
  const stay = isVisit ? serviceOf(task, stop) : 0;
  return (
    <tr>
      <td>{isVisit && <span class="box">{done.has(task.rows[stop]) && "✓"}</span>}</td>
      <td>{isVisit && formatCount(line + 1)}</td>
      <td>
        <b>{nameOf(plan.value, stop)}</b>{" "}
        <small>{[passedText(plan.value, facts), position].filter(Boolean).join(" · ")}</small>
        {remarks.length > 0 && <div>{remarks.join(" · ")}</div>}
      </td>
      {task.timed && (
        <>
          <td>{windowText(task, stop)}</td>
          <td>{arrival !== undefined && <b>{formatTime(task, arrival)}</b>}</td>
          <td>{wait > 0 && formatStay(task, wait)}</td>
          <td>{stay > 0 && formatStay(task, stay)}</td>
        </>
      )}
      <td>
        {leg === undefined ? isSkipped && "skipped" : formatLeg(leg, task.unit)}
        {otherLeg !== undefined && `, ${formatLeg(otherLeg, otherLegs.value?.unit)}`}
      </td>
      {!task.timed && <td>{leg !== undefined && formatLeg(total, task.unit)}</td>}
    </tr>
  );
}
