import { brightestChannel, WHITE } from "../../math/color.js";
import { dot, magnitude, type Tuple, vector } from "../../math/tuple.js";
import { LIGHT, type Light, lightSource, packLight, type Sun } from "../../shading/light.js";
import { workingColor } from "../../shading/srgb.js";
import { packLightTree, type TreeLight } from "../lights/light-tree.js";
import { type PackedPlane, packShapeSet, type ShapeSet } from "./scene.js";
import type { PackTarget } from "./target.js";

/** Beyond this many pairs of a light and a plane, all lights share the list of all planes. */
const MAX_PAIRS = 1_000_000;
/** A path gathers every one of this many point lights and spots, and samples from more. */
const MAX_GATHERED = 16;

/** A ball that holds the origins of all camera rays. */
interface RayOrigins {
  readonly eye: Tuple;
  readonly radius: number;
}

/** Gives the row of lights that every surface gathers, and the light tree of those after it. */
export function packLights(
  target: PackTarget,
  lights: readonly Light[],
  { bvh, planes }: ShapeSet,
  origins: RayOrigins,
): { lightsStart: number; lightsEnd: number; lampTree: number } {
  const { heap, features, anchor } = target;
  const shining = lights.filter(({ brightness }) => brightness > 0);
  const lamps = shining.filter((light) => light.kind !== "sun");
  const sampled = features.has("pathTracing") && lamps.length > MAX_GATHERED ? lamps : [];
  const gathered = sampled.length > 0 ? shining.filter(({ kind }) => kind === "sun") : shining;
  const sharesAll = gathered.length * planes.length > MAX_PAIRS ? packShapeSet(heap, { bvh, planes }) : undefined;
  const lightsStart = heap.allocate(shining.length * LIGHT.size);
  for (const [i, light] of gathered.entries()) {
    const source = lightSource(light, anchor);
    const shapeSet =
      sharesAll ?? packShapeSet(heap, { bvh, planes: planes.filter((plane) => mayShadow(plane, origins, source)) });
    packLight(target, lightsStart + i * LIGHT.size, light, shapeSet);
  }
  const lightsEnd = lightsStart + gathered.length * LIGHT.size;
  const leaves = sampled.map((lamp, i) => packLamp(target, lightsEnd + i * LIGHT.size, lamp));
  if (gathered.length > 0 && features.has("pathTracing")) features.add("lights");
  if (leaves.length > 0) features.add("lampTree");
  return { lightsStart, lightsEnd, lampTree: leaves.length > 0 ? packLightTree(heap, leaves) : 0 };
}

function packLamp(target: PackTarget, address: number, lamp: Exclude<Light, Sun>): TreeLight {
  packLight(target, address, lamp, 0);
  const power = lamp.brightness * brightestChannel(workingColor(lamp.color ?? WHITE, target.features));
  const bounds = { center: lightSource(lamp, target.anchor).source, half: vector(0, 0, 0) };
  const { range } = lamp;
  return range === undefined
    ? { address, bounds, steady: power, fading: 0, range: 0 }
    : { address, bounds, steady: 0, fading: power * range ** 2, range };
}

/**
 * No ray gets through an opaque plane, so all that is ever seen lies on the camera's side of it. A light on that side
 * too, or in the plane, needs no shadow rays against it: that is most of the work in a room made of planes.
 */
function mayShadow(
  { equation, isOpaque }: PackedPlane,
  { eye, radius }: RayOrigins,
  light: { source: Tuple; radius: number },
): boolean {
  const eyeHeight = dot(equation, eye);
  const lightHeight = dot(equation, light.source) * Math.sign(eyeHeight);
  const margin = 1e-6 * (Math.abs(equation.w) + magnitude({ ...light.source, w: 0 }) + magnitude({ ...eye, w: 0 }));
  const isEyeClear = Math.abs(eyeHeight) > radius + margin;
  return !(isOpaque && isEyeClear && lightHeight >= light.radius - 1e-6 * margin);
}
