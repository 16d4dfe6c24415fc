// Whitted's ray tracing with Phong's shading, as docs/format.md states it.

import { block, type Jump, loop, variable, when } from "../../lanes/control.js";
import { float } from "../../lanes/float.js";
import { type Int, int } from "../../lanes/int.js";
import { ints } from "../../lanes/ints.js";
import { ALL_LANES, type Mask, NO_LANES } from "../../lanes/mask.js";
import { workspace } from "../../lanes/module.js";
import { settle } from "../../lanes/settle.js";
import { Stack } from "../../lanes/stack.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import { type Bsdf, sendsRays } from "../../shading/bsdf/bsdf.js";
import { clearnessAt, clearnessOfSky } from "../../shading/kernel/fog.js";
import type { Sampler } from "../../shading/kernel/sampler.js";
import type { Ray } from "../../shapes/geometry.js";
import type { FeatureSet } from "../features.js";
import type { Sample, Tracer } from "../kernel/tracer.js";
import { ADDRESSES, SCENE, VIEW, WORKSPACE } from "../memory-map.js";
import { FROM_ORIGIN, type Start } from "../queries/closest-hit.js";
import { bsdfAt, leaving } from "../queries/scattering.js";
import { type RayState, type Surface, startBeyond } from "../queries/surface.js";

/** A ray with a smaller share of its sample is dropped. */
const LEAST_SHARE = 1 / 1024;

interface Branch {
  readonly ray: Ray;
  /** Its share of the sample, by channel. */
  readonly share: Vec3;
  readonly lanes: Mask;
  readonly bounces: Int;
  /** With its start, where it may have passed a surface that is not opaque. */
  readonly state: RayState & { readonly start?: Start };
}

export function traceWhitted(tracer: Tracer, cameraRay: Ray, sampler: Sampler): Sample {
  const { features } = tracer;
  const hasBounces = features.has("blend") || sendsRays(features);
  const state = { ...tracer.firstState(cameraRay), ...freshStart(features) };
  const first: Branch = { ray: cameraRay, share: vec3(1), lanes: ALL_LANES, bounces: int(0), state };
  const current = variable(first);
  const waiting = new Stack(workspace().add(WORKSPACE.waitingRays), first);
  let hasWaiting = false;
  const postpone = (branch: Branch): void => {
    hasWaiting = true;
    when(branch.lanes.any(), () => waiting.push(branch));
  };
  const color = variable(vec3(0));
  const seen = variable({ sawShape: NO_LANES, coverage: float(1) });

  const follow = (arriving: Branch, endBranch: Jump): Branch => {
    const { ray, lanes, bounces } = arriving;
    const add = (light: Vec3, share: Vec3, where: Mask): void =>
      color.update((sum) => sum.add((hasBounces || features.has("fog") ? light.mul(share) : light).where(where)));
    const surface = tracer.follow(ray, lanes, bounces, arriving.state);
    const escaped = lanes.andNot(surface.lanes);
    const isBackdrop = features.has("transparent") ? escaped.and(ints(bounces).eq(0)) : NO_LANES;
    seen.update((so) => ({
      sawShape: so.sawShape.or(surface.lanes),
      coverage: so.coverage.sub(arriving.share.x.where(isBackdrop)),
    }));
    when(escaped.any(), () => {
      const sky = tracer.background(ray.direction, bounces);
      const veiled = features.has("fog") ? tracer.fog.color.mix(sky, clearnessOfSky(ray.direction)) : sky;
      add(veiled, arriving.share, escaped.andNot(isBackdrop));
    });
    endBranch(surface.lanes.none());

    let share = surface.boundary ? arriving.share.mul(surface.boundary.transmitted) : arriving.share;
    if (surface.opacity && arriving.state.start) {
      const passed = share.mul(surface.opacity.oneMinus());
      const start = startBeyond(surface, arriving.state.start);
      const media = surface.boundary && { media: surface.boundary.far };
      postpone({
        ...arriving,
        share: passed,
        lanes: worthTracing(surface, passed),
        state: { ...arriving.state, start, ...media },
      });
      share = share.mul(surface.opacity);
    }
    if (features.has("fog")) {
      const clearness = clearnessAt(tracer.fog, surface.distance);
      add(tracer.fog.color.mul(clearness.oneMinus()), share, surface.lanes);
      share = share.mul(clearness);
    }
    const bsdf = bsdfAt(features, ray, surface, bounces);
    const here = sampler.branch(bounces);
    add(shade(tracer, surface, bsdf, here.branch(0)), share, surface.lanes);
    const mayBounce = VIEW.at(ADDRESSES.view).maxBounces.gt(bounces);
    endBranch(sendsRays(features) ? mayBounce.and(surface.lanes.and(bsdf.sendsRays).any()).not() : int(1));
    const branches = bsdf.rays(here.branch(1).pair()).map(({ direction, weight, isTransmitted }): Branch => {
      const [kept, { origin, state }] = [share.mul(weight), leaving(arriving.state, surface, isTransmitted)];
      return {
        ray: { origin, direction },
        share: kept,
        lanes: worthTracing(surface, kept),
        bounces: bounces.add(1),
        state: { ...state, ...freshStart(features) },
      };
    });
    for (const branch of branches.slice(0, -1)) postpone(branch);
    return branches.at(-1) ?? arriving;
  };

  if (!hasBounces) block((end) => follow(first, end));
  else {
    loop((done, again) => {
      block((endBranch) => {
        const next = follow(current.get(), endBranch);
        current.set(next);
        again(next.lanes.any());
      });
      done(hasWaiting ? waiting.isEmpty() : undefined);
      current.set(waiting.pop());
    });
  }
  return { color: color.get().map((channel) => channel.clamp(0, 1)), ...seen.get() };
}

const freshStart = (features: FeatureSet): { start?: Start } => (features.has("blend") ? { start: FROM_ORIGIN } : {});
const worthTracing = ({ lanes }: Surface, share: Vec3): Mask => lanes.and(share.maxComponent().ge(LEAST_SHARE));

function shade(tracer: Tracer, surface: Surface, bsdf: Bsdf, sampler: Sampler): Vec3 {
  const lit = tracer.gatherLights({ surface, bsdf, lanes: settle(surface.lanes.and(bsdf.showsPointLights)) }, sampler);
  const color = lit.add(bsdf.ambient.mul(SCENE.at(ADDRESSES.scene).ambient));
  return surface.glow ? color.add(surface.glow) : color;
}
