// The pinhole and thin-lens camera.
import { type Float, toFloat } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import type { Vec3 } from "../../lanes/vec3.js";
import type { RayCone } from "../../shading/kernel/footprint.js";
import { onDisc, type Pair } from "../../shading/kernel/sampler.js";
import type { Ray } from "../../shapes/geometry.js";
import { ADDRESSES, VIEW } from "../memory-map.js";

/** To a place in the picture, in pixels from its top left corner, one unit ahead. */
export function cameraDirection(x: Float, y: Float): Vec3 {
  const { screen, halfWidth, halfHeight } = VIEW.at(ADDRESSES.view);
  return screen.x
    .mul(x.sub(halfWidth))
    .add(screen.y.mul(y.sub(halfHeight)))
    .add(screen.z);
}

/** A cone as wide as a sample's share of its pixel would blur, as the samples themselves are spread over the pixel. */
export const CONE_SHARE = 0.85;

/** What one of this many samples stands for, of its pixel and of the lens. It narrows towards the focus. */
export function cameraCone({ direction }: Ray, samples: Int): RayCone {
  const { screen, lens, inverseFocus } = VIEW.at(ADDRESSES.view);
  const share = toFloat(samples).sqrt().reciprocal();
  const aperture = lens.x.length().mul(2).mul(share);
  const spread = screen.x.length().mul(share).mul(CONE_SHARE).add(aperture.mul(inverseFocus));
  return { width: aperture.neg(), spread: spread.mul(direction.dot(screen.z)) };
}

/** With `lensSample`, from a point of the lens. */
export function cameraRay(x: Float, y: Float, lensSample?: Pair): Ray {
  const { eye, lens, inverseFocus } = VIEW.at(ADDRESSES.view);
  const direction = cameraDirection(x, y);
  if (!lensSample) return { origin: eye, direction: direction.normalize() };
  const aside = lens.combine(onDisc(lensSample));
  return { origin: eye.add(aside), direction: direction.sub(aside.mul(inverseFocus)).normalize() };
}
