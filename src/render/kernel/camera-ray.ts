import type { Float } from "../../lanes/float.js";
import { onDisc, type Pair } from "../../shading/sampler.js";
import type { Ray } from "../../shapes/geometry.js";
import { ADDRESSES, VIEW } from "../memory-map.js";

/** Through a place in the picture, in pixels from its top left corner; with `lensSample`, from a point of the lens. */
export function cameraRay(x: Float, y: Float, lensSample?: Pair): Ray {
  const { eye, screen, halfWidth, halfHeight, lens, inverseFocus } = VIEW.at(ADDRESSES.view);
  const direction = screen.x
    .mul(x.sub(halfWidth))
    .add(screen.y.mul(y.sub(halfHeight)))
    .add(screen.z);
  if (!lensSample) return { origin: eye, direction: direction.normalize() };
  const aside = lens.combine(onDisc(lensSample));
  return { origin: eye.add(aside), direction: direction.sub(aside.mul(inverseFocus)).normalize() };
}
