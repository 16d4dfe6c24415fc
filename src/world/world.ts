import type { Color } from "../math/color.js";
import { magnitude, type Tuple } from "../math/tuple.js";
import type { Background } from "../shading/background.js";
import type { Fog } from "../shading/fog.js";
import type { Light } from "../shading/light.js";
import { placeTree } from "../shapes/csg.js";
import type { Shape } from "../shapes/shape.js";
import type { Camera, Resolution } from "./camera.js";
import type { AnimationSettings, CameraSettings, RenderSettings } from "./settings.js";

export interface Ambient {
  readonly ratio: number;
  readonly color: Color;
}

/** A scene as plain data. */
export interface World {
  /** At least one; the first is the default. */
  readonly cameras: readonly Camera[];
  readonly lights: readonly Light[];
  /** Where surfaces coincide, the earlier one is seen. */
  readonly shapes: readonly Shape[];
  readonly ambient?: Ambient;
  readonly background?: Background;
  readonly fog?: Fog;
  readonly resolution?: Resolution;
  /** Looking along +z, +x is on the left. */
  readonly rightHanded?: boolean;
  /** Orbits and turntables go round the z axis, for a camera that has an `up`. By default that axis is guessed. */
  readonly zUp?: boolean;
  /** Nothing stands in the way of lamps and suns. */
  readonly shadowless?: boolean;
  /** Raises the levels of a picture that is not path traced to the power of 1 over this. */
  readonly gamma?: number;
  /** What the scene's `set` lines and its folder's `.minirtrc` ask for. */
  readonly settings?: RenderSettings & CameraSettings & AnimationSettings;
}

const SAMPLED_SHAPES = 200;

/** The median distance of the shapes, which neither a giant floor nor a far star can skew. */
export function medianDistance({ shapes }: World, position: Tuple): number {
  const stride = Math.ceil(shapes.length / SAMPLED_SHAPES);
  const distances = shapes
    .filter((_, i) => i % stride === 0)
    .map((shape) => placeTree(shape, position, false))
    .map(({ bounds, ...node }) => {
      if (bounds) return Math.max(magnitude(bounds.center), magnitude(bounds.half));
      return "placement" in node ? magnitude(node.placement.center) : 0;
    })
    .filter((distance) => distance > 0);
  return distances.sort((a, b) => a - b)[(distances.length - 1) >> 1] ?? 1;
}
