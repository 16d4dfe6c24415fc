import type { Camera, Resolution } from "../world/camera.js";
import type { Share } from "./slice.js";

export interface Crop extends Resolution {
  readonly x: number;
  readonly y: number;
}

/** Everything but the world that decides a picture's pixels. */
export interface Shot extends Resolution {
  readonly camera: Camera;
  /** For each pixel. */
  readonly samples: number;
  readonly maxBounces: number;
  readonly seed: number;
  readonly gi: boolean;
  readonly exposure: number;
  readonly tonemap: "none" | "aces";
  readonly denoise: boolean;
  readonly transparent: boolean;
  readonly crop?: Crop;
  readonly slice?: Share;
  /** Makes this one pass of several: its samples are added to this many from the passes just before. */
  readonly earlierSamples?: number;
}
