import type { Tuple } from "../math/tuple.js";

export const TONEMAPS = ["none", "aces", "neutral", "agx"] as const;
export type Tonemap = (typeof TONEMAPS)[number];

/** How a scene asks to be rendered. A caller's options win over these. */
export interface RenderSettings {
  /** Each pixel is sampled once more than this; by default 3, or 63 with `gi`. With `noise` it is a cap: 255, or 1023. */
  readonly antialiasing?: number;
  /** Samples each part of the picture only until its error is this many levels of 255; 0 samples all alike. */
  readonly noise?: number;
  /** By default 8; 0 turns reflection and refraction off. */
  readonly maxBounces?: number;
  readonly seed?: number;
  /** Path tracing. The next three need it. */
  readonly gi?: boolean;
  /** In stops. */
  readonly exposure?: number;
  readonly tonemap?: Tonemap;
  readonly denoise?: boolean;
  /** Alpha where nothing is hit. */
  readonly transparent?: boolean;
}

/** Which camera a scene asks for. */
export interface CameraSettings {
  /** From 1. */
  readonly camera?: number;
  /** Aims it at this point. */
  readonly lookAt?: Tuple;
  /** Aims it at the shapes, and moves it until they fill the picture. */
  readonly fitCamera?: boolean;
  /** Does the same from this side. */
  readonly orbit?: Orbit;
}

/** How a scene asks the command to animate it. */
export interface AnimationSettings {
  readonly frames?: number;
  /** Frames a second; by default 25. */
  readonly fps?: number;
  /** The last frame stops one step short of the end, which is taken to be the start again. */
  readonly loop?: boolean;
  /** The camera circles once around what it looks at. */
  readonly turntable?: boolean;
  /** The share of the time between two frames over which motion is blurred. */
  readonly shutter?: number;
}

export const DEFAULT_FPS = 25;
/** Of a turntable, and of the window's playing. */
export const DEFAULT_FRAMES = 75;

/** In degrees. */
export interface Orbit {
  readonly azimuth: number;
  readonly elevation: number;
}

export const WHOLE_RANGES = {
  antialiasing: [0, 65_535],
  maxBounces: [0, 256],
  seed: [0, 2 ** 32 - 1],
  frames: [1, 1_000_000],
  threads: [1, 1024],
} as const;

export const MOST_NOISE = 255;
export const MOST_STOPS = 64;

/** The first of the settings that is in use, though it works only on path-traced light. */
export function needingGi({ exposure, tonemap = "none" }: RenderSettings): string | undefined {
  return Object.entries({ exposure, tonemap: tonemap !== "none" }).find(([, value]) => value)?.[0];
}

/** `under`, with each value that `over` defines in its place. */
export function overlaid<Under extends object, Over extends object>(under: Under, over: Over): Under & Over {
  return { ...under, ...(Object.fromEntries(Object.entries(over).filter(([, value]) => value !== undefined)) as Over) };
}
