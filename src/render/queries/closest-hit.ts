// The closest-hit query.

import { computeIf, variable, when } from "../../lanes/control.js";
import { type Float, float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { type Ints, ints } from "../../lanes/ints.js";
import { type Mask, NO_LANES } from "../../lanes/mask.js";
import type { Crossing, Ray } from "../../shapes/geometry.js";
import type { FeatureSet } from "../features.js";
import { searchShapes } from "./crossings.js";
import { hasOpacity } from "./describe.js";
import { SHADOW_EPSILON, TIE, tieSlack } from "./tolerances.js";

export interface Hit extends Crossing {
  /** The address of its SHAPE, or 0 where nothing was hit. */
  readonly shape: Ints;
  /** Another surface is in the same place. */
  readonly isTied: Mask;
}

/** The last crossing that a ray has passed through. */
export type Start = Pick<Hit, "distance" | "shape">;

export const FROM_ORIGIN: Start = { distance: float(0), shape: ints(0) };

export interface Query {
  /** Its direction is of length 1. */
  readonly ray: Ray;
  readonly lanes: Mask;
  readonly start: Start;
  readonly far: Float;
  readonly shapeSet: Int;
  /** Camera rays: they ignore a surface that they start on, and the back of one that is one-sided. */
  readonly fromCamera: Mask;
}

/**
 * The first crossing after `start` and before `far`. Of those in the same place, the earliest shape's; within a
 * mesh, a triangle that faces the ray comes before one that does not.
 */
export function nearestHit(features: FeatureSet, { ray, lanes, start, far, shapeSet, fromCamera }: Query): Hit {
  const isTied = variable(NO_LANES);
  const best = variable({ distance: far, shape: ints(0), part: ints(0) });
  // Between these two, a crossing is level with the best one.
  const clearlyBefore = variable(far);
  const reach = variable(lanes.select(far, float(-1)));
  const beyondStart = start.distance.mul(1 + TIE);
  const isPassable = hasOpacity(features) || features.has("uses transparency");
  const sidesMayDiffer = features.has("meshMaterials") || features.has("vertexColors") || features.has("decorations");
  searchShapes(features, {
    ray,
    shapeSet,
    reach,
    isOrdered: true,
    culling: { lanes: fromCamera, side: "back" },
    // Or a ray that passes many surfaces would meet the boxes of all the earlier ones again each time.
    start: isPassable ? start.distance.mul(1 - SHADOW_EPSILON) : undefined,
    // Through a decal of glass or with a hole, the wall in the same place is still to come.
    near: (shape) =>
      isPassable
        ? ints(shape)
            .gt(start.shape)
            .select(start.distance.mul(1 - TIE), beyondStart)
        : beyondStart,
    found(address, { distance, part }, inReach, facesRay) {
      const [shape, rival] = [ints(address), best.get()];
      let isEarlier = rival.shape.gt(shape);
      if (features.has("mesh")) isEarlier = isEarlier.or(rival.shape.eq(shape).and(rival.part.gt(part)));
      const isNearer = distance.lt(clearlyBefore.get());
      if (facesRay && sidesMayDiffer) {
        const isLevel = inReach.andNot(isNearer).and(rival.shape.eq(shape));
        const byOrder = isEarlier;
        isEarlier = computeIf(isLevel.any(), byOrder, () => {
          const [own, other] = [facesRay(part), facesRay(rival.part.where(isLevel))];
          return byOrder.andNot(isLevel.and(other).andNot(own)).or(isLevel.and(own).andNot(other));
        });
      }
      const wins = inReach.and(isEarlier.or(isNearer));
      isTied.update((previous) => previous.or(inReach).andNot(inReach.and(isNearer)));
      const slack = tieSlack(distance, ray.origin);
      // As a branch, the usual case lets the processor guess the shape, and load it while the distance is still unknown.
      when(
        wins.all(),
        () => {
          best.set({ distance, shape, part });
          clearlyBefore.set(distance.sub(slack));
          reach.set(distance.add(slack).min(far));
        },
        () => {
          best.setWhere(wins, { distance, shape, part });
          clearlyBefore.setWhere(wins, distance.sub(slack));
          reach.setWhere(wins, distance.add(slack).min(far));
        },
      );
    },
  });
  return { ...best.get(), isTied: isTied.get() };
}
