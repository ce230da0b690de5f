import { toScreen, type View } from "../map/view.ts";
import { OVERSCAN, type PaintRequest, type Scene } from "./scene.ts";

interface Frame {
  scene: Scene;
  view: View;
}

/**
 * Returns a function that makes the canvas show a scene. A worker paints one picture at a time, always the newest
 * wanted; meanwhile the last one is shifted and scaled into place, so a pan costs the same for any number of stops.
 */
export function painterOf(canvas: HTMLCanvasElement): (scene: Scene, view: View) => void {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const context = canvas.getContext("bitmaprenderer") as ImageBitmapRenderingContext;
  let wanted: Frame;
  let sent: Frame | undefined;
  let shown: Frame | undefined;

  function request(): void {
    if (sent !== shown || sent === wanted) return;
    const before: Partial<Scene> = sent?.scene ?? {};
    const changed = Object.entries(wanted.scene).filter(([part, value]) => value !== before[part as keyof Scene]);
    sent = wanted;
    const message: PaintRequest = {
      changes: Object.fromEntries(changed),
      view: sent.view,
      pixelRatio: devicePixelRatio,
    };
    worker.postMessage(message);
  }

  function place(): void {
    canvas.ariaBusy = String(shown !== wanted);
    if (shown?.scene.surface !== wanted.scene.surface) return;
    const [x, y] = toScreen(wanted.view, [shown.view.x, shown.view.y]);
    const [width, height] = [shown.view.width + 2 * OVERSCAN, shown.view.height + 2 * OVERSCAN];
    canvas.style.width = `${width}px`;
    canvas.style.height = `${height}px`;
    const scale = wanted.view.scale / shown.view.scale;
    canvas.style.transform = `translate(${x - width / 2}px, ${y - height / 2}px) scale(${scale})`;
  }

  worker.onmessage = ({ data: picture }: MessageEvent<ImageBitmap>) => {
    shown = sent;
    if (shown?.scene.surface === wanted.scene.surface) context.transferFromImageBitmap(picture);
    else picture.close();
    place();
    request();
  };

  return (scene, view) => {
    wanted = { scene, view };
    place();
    request();
  };
}
