import type { Float } from "../../lanes/float.js";
import { pow } from "../../lanes/functions.js";

export function decodeSrgb(level: Float): Float {
  return level.le(0.04045).select(level.mul(1 / 12.92), pow(level.add(0.055).div(1.055), 2.4));
}

export function encodeSrgb(light: Float): Float {
  return light.le(0.0031308).select(
    light.mul(12.92),
    pow(light, 1 / 2.4)
      .mul(1.055)
      .sub(0.055),
  );
}
