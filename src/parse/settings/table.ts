// The options that decide how a picture looks. The command line and `set` lines both follow from this table.

import type { Tuple } from "../../math/tuple.js";
import type { Resolution } from "../../world/camera.js";
import { CONVENTION_FORMS, type Convention } from "../../world/conventions/table.js";
import {
  type AnimationSettings,
  type CameraSettings,
  MOST_NOISE,
  MOST_STOPS,
  type RenderSettings,
  TONEMAPS,
  WHOLE_RANGES,
} from "../../world/settings.js";
import { cameraNumber, conventions, decimal, oneOf, orbit, position, resolution, whole } from "./values.js";

export interface Settings extends RenderSettings, CameraSettings, AnimationSettings {
  readonly resolution?: Resolution;
  readonly convention?: readonly Convention[];
}

export type SettingKey = keyof Settings;

export interface Setting<Value> {
  /** The long option, without its dashes. */
  readonly name: string;
  readonly letter?: string;
  readonly help: string;
  /** A switch has none, and is undone by `no-` before its name. */
  readonly value?: {
    readonly label: string;
    read(text: string): Value;
    spell?(value: Value): string;
  };
}

export const SETTINGS: { readonly [Key in SettingKey]-?: Setting<NonNullable<Settings[Key]>> } = {
  resolution: {
    name: "resolution",
    letter: "r",
    help: "also WxH (default: the scene's R, else 1920 1080)",
    value: { label: "W H", read: resolution, spell: ({ width, height }) => `${width}x${height}` },
  },
  antialiasing: {
    name: "antialiasing",
    letter: "a",
    help: "sample each pixel 1 + n times (default: 3; 63 with --gi)",
    value: { label: "n", read: whole(...WHOLE_RANGES.antialiasing) },
  },
  noise: {
    name: "noise",
    help: "sample each part until it is this clean, with -a as the cap (default: 0, off; 4 with --denoise and no -a)",
    value: { label: "levels", read: decimal(0, MOST_NOISE) },
  },
  maxBounces: {
    name: "max-bounces",
    letter: "m",
    help: "0 turns reflection and refraction off (default: 8)",
    value: { label: "n", read: whole(...WHOLE_RANGES.maxBounces) },
  },
  seed: {
    name: "seed",
    help: "for soft shadows, rough surfaces, lenses and --gi (default: 0)",
    value: { label: "n", read: whole(...WHOLE_RANGES.seed) },
  },
  camera: {
    name: "camera",
    help: "which camera; all writes name-1.png, ... (default: 1)",
    value: { label: "n|all", read: cameraNumber },
  },
  lookAt: {
    name: "look-at",
    help: "aim the camera at a point",
    value: { label: "x,y,z", read: position, spell: ({ x, y, z }: Tuple) => [x, y, z].join() },
  },
  fitCamera: { name: "fit-camera", help: "aim the camera at the shapes, so that they fill the picture" },
  orbit: {
    name: "orbit",
    help: "the same from this side, in degrees; 0,0 is the front",
    value: { label: "azimuth,elevation", read: orbit, spell: ({ azimuth, elevation }) => `${azimuth},${elevation}` },
  },
  convention: {
    name: "convention",
    help: `none, or some of ${CONVENTION_FORMS.join(", ")}`,
    value: { label: "list", read: conventions, spell: (list) => list.join() || "none" },
  },
  gi: { name: "gi", help: "path tracing: bounced light, and lamps made of shapes" },
  exposure: {
    name: "exposure",
    help: "brighten or darken a --gi picture (default: 0)",
    value: { label: "stops", read: decimal(-MOST_STOPS, MOST_STOPS) },
  },
  tonemap: {
    name: "tonemap",
    help: `roll --gi highlights off: ${TONEMAPS.join(", ")} (default: none)`,
    value: { label: "curve", read: oneOf(...TONEMAPS) },
  },
  denoise: { name: "denoise", help: "smooth away the noise of --gi, soft shadows, lenses and rough mirrors" },
  transparent: { name: "transparent", help: "alpha where nothing is hit" },
  frames: {
    name: "frames",
    help: "render an animation of this many frames",
    value: { label: "n", read: whole(...WHOLE_RANGES.frames) },
  },
  fps: { name: "fps", help: "frames a second (default: 25)", value: { label: "rate", read: decimal(0.01, 240) } },
  loop: { name: "loop", help: "stop the last frame one step short of the end" },
  turntable: { name: "turntable", help: "circle the camera around what it looks at, in a loop (default: 75 frames)" },
  shutter: {
    name: "shutter",
    help: "blur motion over this share of a frame's time; by itself, 0.5",
    value: { label: "share", read: decimal(0, 1) },
  },
};

export const SETTING_KEYS = Object.keys(SETTINGS) as SettingKey[];

export function spellSetting(key: SettingKey, value: unknown): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  return (SETTINGS[key] as Setting<unknown>).value?.spell?.(value) ?? String(value);
}
