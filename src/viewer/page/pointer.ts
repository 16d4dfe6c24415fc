// Clicks, drags and the wheel on the picture.
import type { Gesture, Handle, SceneFacts } from "../protocol.js";
import type { Send } from "./input.js";

/** A press that moves less than this many pixels is a click. */
const CLICK_SLACK = 4;
/** A pinch on a touchpad comes as a wheel with Ctrl, in much smaller steps. */
const PIXELS_PER_STEP = { wheel: 100, pinch: 15 };

interface Place {
  readonly x: number;
  readonly y: number;
}

interface Press extends Place {
  readonly isDrag: boolean;
  readonly canClick: boolean;
  readonly gesture?: Gesture;
  readonly handle?: string;
  readonly line?: string;
}

/** Undefined for a drag that looks around, or pulls a handle. */
function gestureOf({ button, altKey, shiftKey }: PointerEvent, scene: SceneFacts | undefined): Gesture | undefined {
  if (!scene || scene.map) return undefined;
  if (button !== 0 || (scene.isModel && shiftKey)) return "pan";
  return scene.isModel || altKey ? "orbit" : undefined;
}

export function listenToPointer(picture: HTMLElement, send: Send, scene: () => SceneFacts | undefined): void {
  let last: Press | undefined;
  const spotOf = ({ x, y }: Place): Place => {
    const { left, top, width, height } = picture.getBoundingClientRect();
    return { x: (x - left) / width, y: (y - top) / height };
  };
  picture.addEventListener("pointerdown", (event) => {
    const { button, isPrimary, pointerId, x, y, target } = event;
    const gesture = gestureOf(event, scene());
    if (!isPrimary || button > (gesture ? 2 : 0)) return;
    picture.setPointerCapture(pointerId);
    const { handle, line } = (!gesture && (target as Element).closest("g")?.dataset) || {};
    last = { x, y, isDrag: false, canClick: !gesture && !handle, gesture, handle, line };
    if (handle) send({ type: "grab", handle: handle as Handle, ...spotOf(last) });
    if (gesture) send({ type: "anchor", gesture, ...spotOf(last) });
    picture.dataset.gesture = gesture ?? "";
  });
  picture.addEventListener("pointermove", ({ x, y, isPrimary }) => {
    if (!last || !isPrimary) return;
    if (!last.isDrag && !last.gesture && Math.hypot(x - last.x, y - last.y) < CLICK_SLACK) return;
    const [from, to] = [spotOf(last), spotOf({ x, y })];
    if (last.gesture) send({ type: "steer", ...to });
    else send(last.handle ? { type: "pull", ...to } : { type: "drag", x: to.x - from.x, y: to.y - from.y });
    last = { ...last, x, y, isDrag: true };
  });
  picture.addEventListener("pointerup", () => {
    if (!last?.canClick || last.isDrag) return;
    send(last.line ? { type: "select", line: Number(last.line) } : { type: "pick", ...spotOf(last) });
  });
  picture.addEventListener("lostpointercapture", () => {
    if (last?.handle) send({ type: "release" });
    last = undefined;
    picture.dataset.gesture = "";
  });
  picture.addEventListener("contextmenu", (event) => {
    if (!scene()?.map) event.preventDefault();
  });
  const zoom = (event: WheelEvent): void => {
    event.preventDefault();
    const { deltaY, deltaMode, ctrlKey } = event;
    const pixels = ctrlKey && Math.abs(deltaY) < 50 ? PIXELS_PER_STEP.pinch : PIXELS_PER_STEP.wheel;
    const steps = deltaY / (deltaMode === WheelEvent.DOM_DELTA_PIXEL ? pixels : 3);
    send(scene()?.isModel ? { type: "dolly", steps, ...spotOf(event) } : { type: "zoom", steps });
  };
  picture.addEventListener("wheel", zoom, { passive: false });
}
