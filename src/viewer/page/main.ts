// Whatever comes from the scene goes into textContent, and never into markup.
import { FRAME_HEADER_BYTES, type PageMessage, type ServerMessage } from "../protocol.js";
import { listenToKeys, listenToPointer } from "./input.js";
import { drawMinimap } from "./minimap.js";

const NOTICE_MS = 5000;

const element = <Kind extends HTMLElement>(selector: string): Kind => document.querySelector(selector) as Kind;
const picture = element<HTMLCanvasElement>("#picture");
const socket = new WebSocket(`ws://${location.host}/${location.search}`);
socket.binaryType = "arraybuffer";

let scene: Extract<ServerMessage, { type: "scene" }> | undefined;
let cameraLine = "";
let frameTimes: number[] = [];
let noticeTimer: number | undefined;

function send(message: PageMessage): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function sendSize(): void {
  send({ type: "size", width: innerWidth * devicePixelRatio, height: innerHeight * devicePixelRatio });
}

function notify(text: string): void {
  const notice = Object.assign(element("#notice"), { textContent: text, hidden: false });
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => notice.toggleAttribute("hidden", true), NOTICE_MS);
}

function showFrame(frame: ArrayBuffer): void {
  const header = new DataView(frame);
  const [width, height] = [header.getUint32(0, true), header.getUint32(4, true)];
  if (picture.width !== width || picture.height !== height) Object.assign(picture, { width, height });
  picture
    .getContext("2d", { alpha: false })
    ?.putImageData(new ImageData(new Uint8ClampedArray(frame, FRAME_HEADER_BYTES), width, height), 0, 0);
  frameTimes.push(performance.now());
  // A hidden tab gets no animation frames, and so costs no rendering.
  requestAnimationFrame(() => send({ type: "shown" }));
}

function showRate(): void {
  frameTimes = frameTimes.filter((time) => performance.now() - time < 1000);
  element("#rate").textContent = `${frameTimes.length} fps`;
}

function hear(message: ServerMessage): void {
  if (message.type === "scene") {
    scene = message;
    document.title = `${scene.name} – minirt`;
    document.body.classList.toggle("map", scene.map !== undefined);
    element("#name").textContent = scene.name;
    element("#next").textContent = scene.cameras > 1 ? `next of ${scene.cameras} cameras` : "back to the start";
    element("#minimap").hidden = scene.map === undefined;
  } else if (message.type === "diagnostics") {
    const { text, isError, isUseless } = message;
    Object.assign(element("#diagnostics"), {
      hidden: text === "",
      open: isError || isUseless,
      className: isError ? "panel error" : "panel",
    });
    element("summary").textContent = isError ? "Error: the picture is from the last good save" : "Warnings";
    element("pre").textContent = text;
  } else if (message.type === "status") {
    const { samples, player } = message;
    cameraLine = message.cameraLine;
    element("#samples").textContent = samples === 0 ? "draft" : `${samples} sample${samples === 1 ? "" : "s"}`;
    if (scene?.map && player) drawMinimap(element("#minimap"), scene.map, player);
  } else notify(message.text);
}

function copyCamera(): void {
  const line = cameraLine;
  navigator.clipboard.writeText(line).then(
    () => notify(`Copied: ${line}`),
    () => notify(line),
  );
}

function savePicture(): void {
  picture.toBlob((png) => {
    if (!png) return;
    const link = Object.assign(document.createElement("a"), {
      href: URL.createObjectURL(png),
      download: `${scene?.name.replace(/\.\w+$/, "")}.png`,
    });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), NOTICE_MS);
  });
}

socket.addEventListener("open", sendSize);
socket.addEventListener("message", ({ data }) => (typeof data === "string" ? hear(JSON.parse(data)) : showFrame(data)));
socket.addEventListener("close", ({ reason }) => {
  Object.assign(element("#ended"), {
    textContent: reason || "minirt has ended. You can close this tab.",
    hidden: false,
  });
});
addEventListener("resize", sendSize);
setInterval(showRate, 250);
listenToPointer(picture, send);
listenToKeys(send, {
  " ": () => send({ type: "use" }),
  n: () => send({ type: "nextCamera" }),
  c: copyCamera,
  p: savePicture,
  h: () => element("#overlay").toggleAttribute("hidden"),
  escape: () => send({ type: "quit" }),
});
