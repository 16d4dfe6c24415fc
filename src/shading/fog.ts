import { Layout } from "../lanes/layout.js";
import type { Color } from "../math/color.js";
import type { MaterialTarget } from "./material-record.js";
import { workingColor } from "./srgb.js";

export interface Fog {
  /** It hides half of what is this far away. */
  readonly distance: number;
  readonly color: Color;
}

export const FOG = new Layout({ color: "color", density: "float" });

export function packFog({ heap, features }: MaterialTarget, fog: Fog | undefined): number {
  if (!fog) return 0;
  features.add("fog");
  return FOG.add(heap, { color: workingColor(fog.color, features), density: 1 / fog.distance });
}
