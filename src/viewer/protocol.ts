// What the page and the server say to each other over their WebSocket, as JSON. A frame is one binary message: its
// width and height as two little-endian 32-bit numbers, then its RGBA bytes.

export const FRAME_HEADER_BYTES = 8;

const MOTIONS = [
  "forward",
  "back",
  "left",
  "right",
  "sink",
  "rise",
  "turnLeft",
  "turnRight",
  "lookUp",
  "lookDown",
  "hurry",
] as const;
export type Motion = (typeof MOTIONS)[number];

/** Places and drags are in widths and heights of the picture. */
export type PageMessage =
  | { readonly type: "size"; readonly width: number; readonly height: number }
  | { readonly type: "hold"; readonly motions: readonly Motion[] }
  | { readonly type: "drag"; readonly x: number; readonly y: number }
  | { readonly type: "zoom"; readonly steps: number }
  | { readonly type: "pick"; readonly x: number; readonly y: number }
  | { readonly type: "nextCamera" | "use" | "shown" | "quit" };

/** In cells from the map's top left corner, and in radians clockwise from north. */
export interface Player {
  readonly column: number;
  readonly row: number;
  readonly heading: number;
  readonly openDoors: readonly { readonly column: number; readonly row: number }[];
}

export type ServerMessage =
  | { readonly type: "scene"; readonly name: string; readonly cameras: number; readonly map?: readonly string[] }
  | { readonly type: "diagnostics"; readonly text: string; readonly isError: boolean; readonly isUseless: boolean }
  /** It describes the frame that follows it. */
  | { readonly type: "status"; readonly samples: number; readonly cameraLine: string; readonly player?: Player }
  | { readonly type: "notice"; readonly text: string };

const NUMBERS: Readonly<Record<PageMessage["type"], readonly string[]>> = {
  size: ["width", "height"],
  hold: [],
  drag: ["x", "y"],
  zoom: ["steps"],
  pick: ["x", "y"],
  nextCamera: [],
  use: [],
  shown: [],
  quit: [],
};

/** Undefined for anything that our page would not send. */
export function readPageMessage(text: string): PageMessage | undefined {
  try {
    const message: PageMessage & Record<string, unknown> = JSON.parse(text);
    const isSane = (name: string): boolean => typeof message[name] === "number" && Math.abs(message[name]) < 1e6;
    const hasMotions = message.type !== "hold" || message.motions.every((motion) => MOTIONS.includes(motion));
    return NUMBERS[message.type].every(isSane) && hasMotions ? message : undefined;
  } catch {
    return undefined;
  }
}
