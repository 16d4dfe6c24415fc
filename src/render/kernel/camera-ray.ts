// The pinhole and thin-lens camera.
import type { Float } from "../../lanes/float.js";
import type { Vec3 } from "../../lanes/vec3.js";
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

/** With `lensSample`, from a point of the lens. */
export function cameraRay(x: Float, y: Float, lensSample?: Pair): Ray {
  const { eye, lens, inverseFocus } = VIEW.at(ADDRESSES.view);
  const direction = cameraDirection(x, y);
  if (!lensSample) return { origin: eye, direction: direction.normalize() };
  const aside = lens.combine(onDisc(lensSample));
  return { origin: eye.add(aside), direction: direction.sub(aside.mul(inverseFocus)).normalize() };
}
