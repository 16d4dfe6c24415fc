// What the page and the server say to each other over their WebSocket, as JSON. A frame is one binary message: its
// width and height as two little-endian 32-bit numbers, then its RGBA bytes.

export const FRAME_HEADER_BYTES = 8;
/** After a connection has broken, the page tries to connect and the server waits for this long. */
export const RECONNECT_MS = 60_000;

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

/** An arrow for each axis, the middle, a ring for each axis, and the grip that resizes. */
const HANDLES = ["moveX", "moveY", "moveZ", "move", "turnX", "turnY", "turnZ", "resize"] as const;
export type Handle = (typeof HANDLES)[number];

const GESTURES = ["orbit", "pan"] as const;
export type Gesture = (typeof GESTURES)[number];

/** In widths and heights of the picture, from its top left corner. */
export type Spot = readonly [x: number, y: number];

/** These wait their turn, as each acts on the scene that the one before has left. */
export type EditMessage =
  | { readonly type: "pick"; readonly x: number; readonly y: number }
  /** A drag that moves the camera about a point of the scene, and then each place that the pointer comes to. */
  | { readonly type: "anchor"; readonly gesture: Gesture; readonly x: number; readonly y: number }
  | { readonly type: "steer"; readonly x: number; readonly y: number }
  | { readonly type: "dolly"; readonly steps: number; readonly x: number; readonly y: number }
  /** Line 0 selects nothing. */
  | { readonly type: "select"; readonly line: number }
  | { readonly type: "grab"; readonly handle: Handle; readonly x: number; readonly y: number }
  | { readonly type: "pull"; readonly x: number; readonly y: number }
  | { readonly type: "nudge"; readonly handle: Handle; readonly steps: number }
  /** A slider sends `slide` as it goes, and then `release`. */
  | { readonly type: "set" | "slide"; readonly line: number; readonly slot: number; readonly values: readonly number[] }
  /** Names and words count only where they are among those that the page was offered. */
  | { readonly type: "preset" | "remove"; readonly line: number; readonly name: string }
  | { readonly type: "give"; readonly line: number; readonly name: string; readonly word?: string }
  | { readonly type: "add"; readonly name: string }
  /** Makes the edit after all that was refused for the sake of `--strict`. */
  | { readonly type: "insist" }
  | {
      readonly type: "release" | "duplicate" | "delete" | "undo" | "redo" | "storeCamera" | "save" | "revert" | "quit";
    };

/** Places and drags are in widths and heights of the picture. */
export type PageMessage =
  | EditMessage
  | { readonly type: "size"; readonly width: number; readonly height: number }
  | { readonly type: "hold"; readonly motions: readonly Motion[] }
  | { readonly type: "drag"; readonly x: number; readonly y: number }
  | { readonly type: "zoom"; readonly steps: number }
  | { readonly type: "seek"; readonly at: number }
  | { readonly type: "step"; readonly frames: number }
  | { readonly type: "nextCamera" | "use" | "play" | "photo" | "shown" | "discard" };

/** In cells from the map's top left corner, and in radians clockwise from north. */
export interface Player {
  readonly column: number;
  readonly row: number;
  readonly heading: number;
  readonly openDoors: readonly { readonly column: number; readonly row: number }[];
}

export interface Timeline {
  readonly at: number;
  readonly seconds: number;
  readonly isPlaying: boolean;
}

/** What is drawn over the picture. */
export interface Guides {
  readonly lights: readonly {
    readonly line: number;
    readonly spot: Spot;
    /** It lies outside the picture, and its marker at the nearest edge. */
    readonly isOutside: boolean;
    readonly isSelected: boolean;
  }[];
  readonly outline: readonly (readonly Spot[])[];
  readonly handles: readonly { readonly handle: Handle; readonly path: readonly Spot[] }[];
}

/** Choices, under their headings. */
export type Menu = Readonly<Record<string, readonly string[]>>;

export interface PanelSlot {
  readonly name: string;
  readonly text: string;
  /** What is `fixed` is edited in the file. */
  readonly kind: "numbers" | "color" | "image" | "fixed";
  readonly range?: readonly [min: number, max: number];
  /** For an attribute: the name that removes it. */
  readonly key?: string;
}

export interface MaterialChoices {
  readonly presets: readonly string[];
  readonly preset?: string;
  /** Of the scene's `mat` lines, and of the one that the line names. */
  readonly names: readonly string[];
  readonly name?: string;
  /** Those that the line does not have yet. */
  readonly attributes: Menu;
  readonly images: readonly string[];
}

export interface Selection {
  readonly title: string;
  readonly line: number;
  readonly slots: readonly PanelSlot[];
  readonly material?: MaterialChoices;
}

export interface EditState {
  readonly selection?: Selection;
  readonly isUnsaved: boolean;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** The file has changed under unsaved edits. */
  readonly isInConflict: boolean;
}

export interface SceneFacts {
  readonly name: string;
  readonly cameras: number;
  readonly isEditable: boolean;
  readonly isModel: boolean;
  /** The shapes and lights that can be added. */
  readonly elements: Menu;
  /** The picture's width over its height, where the scene sets one. */
  readonly aspect?: number;
  readonly map?: readonly string[];
}

/** It describes the frame that follows it. */
export interface Status {
  readonly samples: number;
  readonly cameraLine: string;
  readonly player?: Player;
  readonly timeline?: Timeline;
}

export type ServerMessage =
  | ({ readonly type: "scene" } & SceneFacts)
  | ({ readonly type: "status" } & Status)
  | ({ readonly type: "edits" } & EditState)
  | ({ readonly type: "guides" } & Guides)
  | { readonly type: "diagnostics"; readonly text: string; readonly isError: boolean; readonly isUseless: boolean }
  | { readonly type: "notice"; readonly text: string; readonly canInsist?: boolean }
  /** Whether this is the tab that has the picture. */
  | { readonly type: "active"; readonly isActive: boolean }
  /** The edited scene, for the browser's downloads. */
  | { readonly type: "copy"; readonly base64: string }
  /** The last frame is the picture that was asked for. */
  | { readonly type: "photo" }
  | { readonly type: "confirmQuit" }
  /** The server is about to end. The note tells where unsaved edits were left. */
  | { readonly type: "ended"; readonly note?: string };

type Check = (value: unknown) => boolean;

const isNumber: Check = (value) => typeof value === "number" && Math.abs(value) < 1e6;
const isValue: Check = (value) => typeof value === "number" && Math.abs(value) <= 1e12;
const isIndex: Check = (value) => Number.isSafeInteger(value) && Number(value) >= 0;
const oneOf =
  (choices: readonly unknown[]): Check =>
  (value) =>
    choices.includes(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const isWord: Check = (value) => typeof value === "string";
const SPOT = { x: isNumber, y: isNumber };
const VALUES = { line: isIndex, slot: isIndex, values: listOf(isValue) };

const FIELDS: Readonly<Record<PageMessage["type"], Readonly<Record<string, Check>>>> = {
  size: { width: isNumber, height: isNumber },
  hold: { motions: listOf(oneOf(MOTIONS)) },
  drag: SPOT,
  zoom: { steps: isNumber },
  seek: { at: isNumber },
  step: { frames: isNumber },
  pick: SPOT,
  anchor: { gesture: oneOf(GESTURES), ...SPOT },
  steer: SPOT,
  dolly: { steps: isNumber, ...SPOT },
  select: { line: isIndex },
  grab: { handle: oneOf(HANDLES), ...SPOT },
  pull: SPOT,
  nudge: { handle: oneOf(HANDLES), steps: oneOf([-1, 1]) },
  set: VALUES,
  slide: VALUES,
  preset: { line: isIndex, name: isWord },
  remove: { line: isIndex, name: isWord },
  give: { line: isIndex, name: isWord, word: (value) => value === undefined || isWord(value) },
  add: { name: isWord },
  insist: {},
  release: {},
  duplicate: {},
  delete: {},
  undo: {},
  redo: {},
  storeCamera: {},
  save: {},
  revert: {},
  quit: {},
  nextCamera: {},
  use: {},
  play: {},
  photo: {},
  shown: {},
  discard: {},
};

/** Undefined for anything that our page would not send. */
export function readPageMessage(text: string): PageMessage | undefined {
  try {
    const message: PageMessage & Record<string, unknown> = JSON.parse(text);
    if (!Object.hasOwn(FIELDS, message.type)) return undefined;
    return Object.entries(FIELDS[message.type]).every(([name, check]) => check(message[name])) ? message : undefined;
  } catch {
    return undefined;
  }
}
