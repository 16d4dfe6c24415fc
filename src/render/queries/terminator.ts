// The edge of shadow on a surface whose shading normal is not its true one.
import { type Float, float } from "../../lanes/float.js";
import type { Vec3 } from "../../lanes/vec3.js";
import { departure, type Surface } from "./surface.js";

/** Below this cosine to a face, a shadow ray starts to rise off it; at half of that, it has risen in full. */
const GRAZING = 0.3;
/** A bump may catch at most this many times the light of the surface under it. */
const BUMP_GAIN = 3;

/** Where light grazes a coarse mesh, its flat faces would shadow each other in steps; the round surface does not. */
export function shadowOrigin(surface: Surface, toLight: Vec3): Vec3 {
  const origin = departure(surface, "back");
  if (!surface.bulge) return origin;
  return origin.add(
    surface.bulge.mul(
      float(2)
        .sub(toLight.dot(surface.faceNormal).mul(2 / GRAZING))
        .clamp(0, 1),
    ),
  );
}

/** Fades bumps out towards the terminator, where they would otherwise be cut off while still bright. */
export function bumpShadowing({ normal, smoothNormal }: Surface, toLight: Vec3): Float | undefined {
  return smoothNormal && toLight.dot(smoothNormal).mul(BUMP_GAIN).div(toLight.dot(normal)).clamp(0, 1);
}
