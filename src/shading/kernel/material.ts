import type { Float } from "../../lanes/float.js";
import type { Ints } from "../../lanes/ints.js";
import { gatherFour } from "../../lanes/memory.js";
import { MATERIAL } from "../material.js";

/** The numbers of a material at one point. */
export type Finish = Readonly<
  Record<
    | "diffuse"
    | "specular"
    | "shininess"
    | "reflect"
    | "transparency"
    | "ior"
    | "rough"
    | "metal"
    | "thin"
    | "surfaceTint"
    | "curvature",
    Float
  >
>;

/** Each lane has its own material. `mapped` is what its images make of two of the numbers. */
export function gatherFinish(materials: Ints, mapped?: Pick<Finish, "rough" | "metal">): Finish {
  const [diffuse, specular, shininess, reflect] = gatherFour(materials, MATERIAL.offsets.diffuse);
  const [transparency, ior, rough] = gatherFour(materials, MATERIAL.offsets.transparency);
  const [metal, thin, surfaceTint, curvature] = gatherFour(materials, MATERIAL.offsets.metal);
  return {
    diffuse,
    specular,
    shininess,
    reflect,
    transparency,
    ior,
    rough,
    metal,
    thin,
    surfaceTint,
    curvature,
    ...mapped,
  };
}
