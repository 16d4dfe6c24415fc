import type { Color } from "../math/color.js";
import type { Background } from "../shading/background.js";
import type { Light } from "../shading/light.js";
import type { Shape } from "../shapes/shape.js";
import type { Camera, Resolution } from "./camera.js";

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
  readonly resolution?: Resolution;
  /** Looking along +z, +x is on the left. */
  readonly rightHanded?: boolean;
}
