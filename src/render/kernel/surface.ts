import { computeIf, loop, variable, when } from "../../lanes/control.js";
import { perDistinct } from "../../lanes/distinct.js";
import { type Float, float } from "../../lanes/float.js";
import { int } from "../../lanes/int.js";
import type { Ints } from "../../lanes/ints.js";
import { type Mask, NO_LANES } from "../../lanes/mask.js";
import type { Vec3 } from "../../lanes/vec3.js";
import { pointAlong, type Ray } from "../../shapes/geometry.js";
import type { FeatureSet } from "../features.js";
import { BLANK, type Description, describe } from "./describe.js";
import { type Hit, nearestHit, type Query } from "./nearest.js";
import { ROUNDING, tieSlack } from "./tolerances.js";

/** Where a packet of rays has landed. Both normals face the ray. */
export interface Surface extends Omit<Description, "isHole"> {
  /** The lanes that hit something; in the others the rest means nothing. */
  readonly lanes: Mask;
  readonly distance: Float;
  readonly shape: Ints;
  readonly isTied: Mask;
  /** The ray came from outside. */
  readonly isEntering: Mask;
  /** The step from `point` that is sure to clear the surface, back towards the ray's side. */
  readonly lift: Vec3;
}

export interface SurfaceQuery extends Query {
  /** Camera rays: they ignore a surface that they start on. */
  readonly fromCamera: Mask;
}

/** The first surface along each ray that is not a hole. */
export function firstSurface(features: FeatureSet, query: SurfaceQuery): Surface {
  const { ray, fromCamera } = query;
  const search = variable({ lanes: query.lanes, start: query.start });
  const found = variable({ ...BLANK, distance: float(0), shape: BLANK.material, isTied: NO_LANES });
  loop((done) => {
    const { lanes, start } = search.get();
    const hit = nearestHit(features, { ...query, lanes, start });
    const landed = hit.shape.gt(0);
    const here = {
      ...describeHit(features, ray, hit, landed),
      distance: hit.distance,
      shape: hit.shape,
      isTied: hit.isTied,
    };
    const isFirstTry = lanes.bits().eq(query.lanes.bits());
    when(
      isFirstTry,
      () => found.set(here),
      () => found.setWhere(lanes, here),
    );
    const touchesCamera = fromCamera.and(hit.distance.mul(here.faceNormal.dot(ray.direction).abs()).lt(here.error));
    const passing = landed.and(features.has("holes") ? touchesCamera.or(here.isHole) : touchesCamera);
    done(passing.none());
    search.set({ lanes: passing, start: { distance: hit.distance.max(start.distance), shape: hit.shape } });
  });
  return facingRay(features, ray, found.get());
}

function describeHit(features: FeatureSet, ray: Ray, { distance, shape, part }: Hit, landed: Mask): Description {
  const point = pointAlong(ray, distance.where(landed));
  return computeIf(landed.any(), BLANK, () =>
    perDistinct(landed, features.has("mesh") ? [shape, part] : [shape], BLANK, ([address, triangle = int(0)]) =>
      describe(features, { address, point, part, triangle }),
    ),
  );
}

function facingRay(features: FeatureSet, ray: Ray, { isHole: _, ...found }: Description & Omit<Hit, "part">): Surface {
  const against = found.faceNormal.dot(ray.direction).neg();
  const faceNormal = found.faceNormal.timesSignOf(against);
  const isBent = features.has("relief") || features.has("smoothMeshes");
  // Backing up along the ray also clears any other surface in the same place, such as the wall in a corner.
  const retreat = found.isTied.select(
    tieSlack(found.distance, ray.origin).mul(1.5).min(found.distance.mul(0.5)),
    found.distance.mul(2 * ROUNDING),
  );
  return {
    ...found,
    lanes: found.shape.gt(0),
    faceNormal,
    normal: isBent ? found.normal.timesSignOf(against) : faceNormal,
    isEntering: against.gt(0),
    lift: faceNormal.mul(found.error).sub(ray.direction.mul(retreat)),
  };
}

/** Every ray that leaves a surface starts at one of these two points, and so cannot hit it again at once. */
export function departure({ point, lift }: Surface, side: "back" | "through"): Vec3 {
  return side === "back" ? point.add(lift) : point.sub(lift);
}
