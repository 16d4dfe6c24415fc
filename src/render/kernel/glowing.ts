// Direct sampling of glowing shapes and the panorama. A bounced ray may find the same light, so each of the two ways
// gets the share that the power heuristic gives it (Veach 1997).

import { computeIf } from "../../lanes/control.js";
import { perDistinct } from "../../lanes/distinct.js";
import { type Float, float } from "../../lanes/float.js";
import { ints } from "../../lanes/ints.js";
import { type Mask, NO_LANES } from "../../lanes/mask.js";
import { gather } from "../../lanes/memory.js";
import { firstAbove } from "../../lanes/search.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import type { Bsdf } from "../../shading/bsdf.js";
import { aimAtEmitter, EMITTER, emitterDensity } from "../../shading/emitter.js";
import { MATERIAL } from "../../shading/material.js";
import type { Sampler } from "../../shading/sampler.js";
import { aimAtSky, skyDensity } from "../../shading/skylight.js";
import type { Ray } from "../../shapes/geometry.js";
import { ADDRESSES, GLOWING } from "../memory-map.js";
import { departure, type Surface } from "./surface.js";
import { bumpShadowing, shadowOrigin } from "./terminator.js";
import type { Tracer } from "./tracer.js";

function heuristic(own: Float, rival: Float): Float {
  return rival.div(own).squared().add(1).reciprocal();
}

/** A surface that may be lit. */
export interface Receiver {
  readonly surface: Surface;
  readonly bsdf: Bsdf;
  readonly lanes: Mask;
}

/** Traces one aimed ray; `lightAt` says what it finds of the light that it was aimed at. */
function receive(
  tracer: Tracer,
  { surface, bsdf, lanes }: Receiver,
  aim: { direction: Vec3; density: Float },
  sampler: Sampler,
  lightAt: (found: Surface) => Vec3,
): Vec3 {
  const { direction, density } = aim;
  const isAbove = direction
    .dot(surface.smoothNormal ?? surface.normal)
    .min(direction.dot(surface.normal))
    .gt(0);
  const useful = lanes.and(isAbove).and(density.gt(0));
  return computeIf(useful.any(), vec3(0), () => {
    const ray = { origin: shadowOrigin(surface, direction), direction };
    const media = surface.boundary && { media: surface.boundary.near };
    const threshold = tracer.features.has("blend") && { threshold: sampler.branch(2).pair().u };
    const found = tracer.trace(ray, useful, NO_LANES, undefined, { ...media, ...threshold });
    const light = found.boundary ? lightAt(found).mul(found.boundary.transmitted) : lightAt(found);
    return computeIf(light.maxComponent().gt(0).and(useful).any(), vec3(0), () => {
      const scattering = bsdf.evaluate(direction);
      // No ray bounces to below the true face.
      const rival = scattering.density.where(direction.dot(surface.faceNormal).gt(0));
      const fade = bumpShadowing(surface, direction) ?? float(1);
      return light.mul(scattering.value).mul(heuristic(density, rival).div(density).mul(fade)).where(useful);
    });
  });
}

export function lightFromEmitters(tracer: Tracer, receiver: Receiver, sampler: Sampler): Vec3 {
  const { emitters, emitterCount } = GLOWING.at(ADDRESSES.glowing);
  const from = departure(receiver.surface, "back");
  const [picks, place] = [sampler.branch(0).pair(), sampler.branch(1).pair()];
  const chosen = firstAbove(emitters, emitterCount, EMITTER.size, picks.u);
  const aim = perDistinct(
    receiver.lanes,
    [chosen],
    { direction: vec3(0), density: float(0), material: ints(0) },
    ([address]) => {
      const emitter = EMITTER.at(address);
      const direction = aimAtEmitter(emitter, from, picks.v, place);
      return { direction, density: emitterDensity(emitter, from, direction), material: ints(emitter.material) };
    },
  );
  return receive(tracer, receiver, aim, sampler, (found) =>
    found.glow.where(found.lanes.and(found.material.eq(aim.material))),
  );
}

export function lightFromSky(tracer: Tracer, receiver: Receiver, sampler: Sampler): Vec3 {
  const aim = aimAtSky(GLOWING.at(ADDRESSES.glowing).skylight, tracer.sky, sampler.pair(), tracer.features);
  return receive(tracer, receiver, aim, sampler, (found) => tracer.background(aim.direction).where(found.lanes.not()));
}

/** The share of a glowing surface's light that falls to a ray which was bounced with this density. */
export function shareOfEmitter(ray: Ray, density: Float, surface: Surface): Float {
  const emitters = gather(surface.material, MATERIAL.offsets.emitter);
  const lanes = surface.lanes.and(emitters.gt(0)).and(density.lt(Infinity));
  return computeIf(lanes.any(), float(1), () => {
    const rival = perDistinct(lanes, [emitters], float(0), ([address]) =>
      emitterDensity(EMITTER.at(address), ray.origin, ray.direction),
    );
    return lanes.select(heuristic(density, rival), float(1));
  });
}

export function shareOfSky(tracer: Tracer, ray: Ray, density: Float): Float {
  return heuristic(
    density,
    skyDensity(GLOWING.at(ADDRESSES.glowing).skylight, tracer.sky, ray.direction, tracer.features),
  );
}
