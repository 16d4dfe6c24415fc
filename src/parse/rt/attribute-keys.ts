import type { Color } from "../../math/color.js";
import type { Pattern } from "../../shading/material.js";
import { amount, bounded, COLOR, DIRECTION, NAME, numbers, PATH, ratio, size, sizes } from "../syntax/fields.js";

/** Written as `key=value`. */
export const KEYS = {
  diffuse: ratio("diffuse"),
  specular: ratio("specular"),
  shininess: amount("shininess"),
  reflect: ratio("reflect"),
  rough: ratio("rough"),
  transparency: ratio("transparency"),
  metal: ratio("metal"),
  thin: ratio("thin"),
  absorb: amount("absorb"),
  opacity: ratio("opacity"),
  ior: size("ior"),
  emit: amount("emit"),
  texture: PATH,
  bump: PATH,
  normal: PATH,
  roughmap: PATH,
  metalmap: PATH,
  emitmap: PATH,
  opacitymap: PATH,
  bumpiness: bounded("bumpiness", -Infinity, Infinity),
  ripples: amount("ripples"),
  dents: amount("dents"),
  zenith: COLOR,
  tiles: sizes("tiles", [1, 2]),
  scale: sizes("scale", [1, 3]),
  shear: numbers("xy,xz,yx,yz,zx,zy", 6, "the shear"),
  rotate: numbers("x,y,z", 3, "the rotation"),
  move: numbers("x,y,z", 3, "the move"),
  smooth: ratio("smooth"),
  fit: size("fit"),
  vertical: ratio("vertical"),
  studio: ratio("studio"),
  catcher: ratio("catcher"),
  mat: NAME,
  up: DIRECTION,
  aperture: amount("aperture"),
  focus: size("focus"),
  radius: amount("radius"),
  power: amount("power"),
  range: size("range"),
  angle: bounded("angle", 0, 180),
  blur: ratio("blur"),
};

export type Key = keyof typeof KEYS;
export type Attributes = { [Name in Key]?: ReturnType<(typeof KEYS)[Name]["read"]> } & {
  /** The shape's own colour makes up for missing ones. */
  pattern?: { readonly kind: Pattern["kind"]; readonly colors: readonly Color[] };
};
