import type { Float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import type { Mask } from "../../lanes/mask.js";
import type { Vec3 } from "../../lanes/vec3.js";
import type { Ray } from "../../shapes/geometry.js";
import type { Bounced } from "../lights/next-event.js";
import type { RayState } from "../queries/surface.js";

/** A ray picked more densely shows a picture, so it sees shadows on catchers and the backdrop. Neither changes the light. */
export const SHARP_PDF = 1.5;

/** The ray that a path has come to. */
export interface Segment extends Bounced {
  readonly ray: Ray;
  /** What is left of light that comes back along it. */
  readonly throughput: Vec3;
  readonly state: RayState;
  /** Above 0 once the path has been scattered. */
  readonly minHighlightAlpha: Float;
  /** Only in a picture that is denoised: it has been scattered widely. */
  readonly isDiffused?: Mask;
  /** The last surface that scattered it gathered photons, and since then it has come from a target of theirs. */
  readonly photons?: { readonly wereGathered: Mask; readonly carryLight: Mask };
  /** One random number serves all of a path's roulettes: what each leaves of it is as good as new. */
  readonly roulette: Float;
  /** Likewise for its choices of a lobe, so that the ways through several panes of glass are stratified together. */
  readonly pick: Float;
}

export interface Path extends Segment {
  readonly lanes: Mask;
  readonly bounces: Int;
}
