import { dot, magnitude, scale, subtract, type Tuple, vector } from "../../math/tuple.js";
import { hasDecorations } from "../../shading/decoration.js";
import { LIGHT, type Light, lightSource, packLight } from "../../shading/light.js";
import { MOST_MEDIA } from "../../shading/medium.js";
import { cameraAxes, pixelSize } from "../../world/camera.js";
import { ADDRESSES, VIEW } from "../memory-map.js";
import type { Shot } from "../shot.js";
import { type PackedPlane, type PackedShapes, packShortlist } from "./scene.js";
import type { PackTarget } from "./target.js";

/** Beyond this many pairs of a light and a plane, all lights share the list of all planes. */
const MOST_PAIRS = 1_000_000;

/** A cone as wide as a sample's share of its pixel would blur, as the samples themselves are spread over the pixel. */
const CONE_SHARE = 0.85;

/** Writes the VIEW and the lights. `media` are the addresses of those that the camera is in. */
export function packView(
  target: PackTarget,
  lights: readonly Light[],
  { tree, planes }: PackedShapes,
  shot: Shot,
  media: readonly number[],
): void {
  const { heap, features, anchor } = target;
  const { camera } = shot;
  const eye = { ...subtract(camera.position, anchor), w: 1 };
  const lensRadius = (camera.aperture ?? 0) / 2;
  if (lensRadius > 0) features.add("lens");

  const shining = lights.filter(({ brightness }) => brightness > 0);
  const sharesAll = shining.length * planes.length > MOST_PAIRS ? packShortlist(heap, { tree, planes }) : undefined;
  const lightsStart = heap.allocate(shining.length * LIGHT.size);
  for (const [i, light] of shining.entries()) {
    const source = lightSource(light, anchor);
    const shortlist =
      sharesAll ??
      packShortlist(heap, { tree, planes: planes.filter((plane) => mayShadow(plane, eye, lensRadius, source)) });
    packLight(target, lightsStart + i * LIGHT.size, light, shortlist);
  }

  const { right, up, ahead } = cameraAxes(camera, features.has("rightHanded"));
  const pixel = pixelSize(camera, shot);
  const samples = shot.samples + (shot.earlierSamples ?? 0);
  if (samples > 1 && hasDecorations(features)) features.add("filtering");
  const innermostFirst = media.toSorted((a, b) => b - a);
  const { shift = 0 } = camera;
  VIEW.write(heap, ADDRESSES.view, {
    eye,
    screen: [scale(right, pixel), scale(up, -pixel), ahead],
    halfWidth: shot.width / 2 + shift,
    halfHeight: shot.height / 2 + shift,
    lens: [scale(right, lensRadius), scale(up, lensRadius), vector(0, 0, 0)],
    inverseFocus: 1 / (camera.focus ?? Infinity),
    lightsStart,
    lightsEnd: lightsStart + shining.length * LIGHT.size,
    maxBounces: shot.maxBounces,
    seed: shot.seed,
    coneSpread: (CONE_SHARE * pixel) / Math.sqrt(samples),
    media: heap.store(Uint32Array.from({ length: MOST_MEDIA }, (_, slot) => innermostFirst[slot] ?? ADDRESSES.air)),
  });
}

/**
 * No ray gets through an opaque plane, so all that is ever seen lies on the camera's side of it. A light on that side
 * too, or in the plane, needs no shadow rays against it: that is most of the work in a room made of planes.
 */
function mayShadow(
  { equation, isOpaque }: PackedPlane,
  eye: Tuple,
  lensRadius: number,
  light: { source: Tuple; radius: number },
): boolean {
  const eyeHeight = dot(equation, eye);
  const lightHeight = dot(equation, light.source) * Math.sign(eyeHeight);
  const margin = 1e-6 * (Math.abs(equation.w) + magnitude({ ...light.source, w: 0 }) + magnitude({ ...eye, w: 0 }));
  const isEyeClear = Math.abs(eyeHeight) > lensRadius + margin;
  return !(isOpaque && isEyeClear && lightHeight >= light.radius - 1e-6 * margin);
}
