import type { Motion, PageMessage } from "../protocol.js";

/** By their place on the keyboard, so they stay a cluster on AZERTY too. */
const MOTION_KEYS: Readonly<Record<string, Motion | undefined>> = {
  KeyW: "forward",
  KeyS: "back",
  KeyA: "left",
  KeyD: "right",
  KeyQ: "sink",
  KeyE: "rise",
  ArrowLeft: "turnLeft",
  ArrowRight: "turnRight",
  ArrowUp: "lookUp",
  ArrowDown: "lookDown",
  ShiftLeft: "hurry",
  ShiftRight: "hurry",
};

/** A press that moves less than this many pixels is a click. */
const CLICK_SLACK = 4;

type Send = (message: PageMessage) => void;

/** `actions` go by the character typed, in lower case. */
export function listenToKeys(send: Send, actions: Readonly<Record<string, (() => void) | undefined>>): void {
  const held = new Set<Motion>();
  const report = (): void => send({ type: "hold", motions: [...held] });
  addEventListener("keydown", (event) => {
    const [motion, action] = [MOTION_KEYS[event.code], actions[event.key.toLowerCase()]];
    if (event.ctrlKey || event.metaKey || event.altKey || !(motion ?? action)) return;
    event.preventDefault();
    if (event.repeat) return;
    if (!motion) return action?.();
    held.add(motion);
    report();
  });
  addEventListener("keyup", ({ code }) => {
    const motion = MOTION_KEYS[code];
    if (motion && held.delete(motion)) report();
  });
  // A key that is let go in another window would stay down for ever.
  addEventListener("blur", () => {
    held.clear();
    report();
  });
}

export function listenToPointer(picture: HTMLElement, send: Send): void {
  let last: { x: number; y: number; isDrag: boolean } | undefined;
  picture.addEventListener("pointerdown", ({ button, pointerId, x, y }) => {
    if (button !== 0) return;
    picture.setPointerCapture(pointerId);
    last = { x, y, isDrag: false };
  });
  picture.addEventListener("pointermove", ({ x, y }) => {
    if (!last || (!last.isDrag && Math.hypot(x - last.x, y - last.y) < CLICK_SLACK)) return;
    send({ type: "drag", x: (x - last.x) / innerWidth, y: (y - last.y) / innerHeight });
    last = { x, y, isDrag: true };
  });
  picture.addEventListener("pointerup", ({ x, y }) => {
    if (last && !last.isDrag) send({ type: "pick", x: x / innerWidth, y: y / innerHeight });
  });
  picture.addEventListener("lostpointercapture", () => {
    last = undefined;
  });
  const zoom = (event: WheelEvent): void => {
    event.preventDefault();
    send({ type: "zoom", steps: event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 100 : 3) });
  };
  picture.addEventListener("wheel", zoom, { passive: false });
}
