// Whitted's ray tracing with Phong's shading, as docs/format.md states it.

import { block, computeIf, type Jump, loop, variable, when } from "../../lanes/control.js";
import { type Float, float } from "../../lanes/float.js";
import { pow } from "../../lanes/functions.js";
import { type Int, int } from "../../lanes/int.js";
import { ints } from "../../lanes/ints.js";
import { ALL_LANES, type Mask, NO_LANES } from "../../lanes/mask.js";
import { gather } from "../../lanes/memory.js";
import { workspace } from "../../lanes/module.js";
import { settle } from "../../lanes/settle.js";
import { Stack } from "../../lanes/stack.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import { clearnessAt, clearnessOfSky } from "../../shading/kernel/fog.js";
import type { Finish } from "../../shading/kernel/material.js";
import { multipleScattering, schlick } from "../../shading/kernel/metal.js";
import { alphaOfShininess, ggxReflection, sampleFacet } from "../../shading/kernel/optics.js";
import type { Sampler } from "../../shading/kernel/sampler.js";
import { MATERIAL } from "../../shading/material.js";
import type { Ray } from "../../shapes/geometry.js";
import type { FeatureSet } from "../features.js";
import type { Sample, Tracer } from "../kernel/tracer.js";
import { ADDRESSES, SCENE, WORKSPACE } from "../memory-map.js";
import { FROM_ORIGIN, type Start } from "../queries/closest-hit.js";
import { departure, type RayState, type Surface, startBeyond } from "../queries/surface.js";
import { finishAt, glassDirection, glassTint, mirrorDirection, stateAfter } from "./scatter.js";

/** A ray with a smaller share of its sample is dropped. */
const LEAST_SHARE = 1 / 1024;
/** A highlight below e to the minus this is not worth its power function. */
const FAINTEST_HIGHLIGHT = 12;
/** The least shininess of smooth metal. */
const SHARP_HIGHLIGHT = 200;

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
  const hasWaiting = features.has("glass") || features.has("blend");
  const hasBounces = hasWaiting || features.has("mirrors");
  const state = { ...tracer.firstState(cameraRay), ...freshStart(features) };
  const first: Branch = { ray: cameraRay, share: vec3(1), lanes: ALL_LANES, bounces: int(0), state };
  const current = variable(first);
  const waiting = new Stack(workspace().add(WORKSPACE.waitingRays), first);
  const postpone = (branch: Branch): void => when(branch.lanes.any(), () => waiting.push(branch));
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
    const finish = finishAt(surface, bounces, features);
    const here = sampler.branch(bounces);
    add(shade(tracer, ray, surface, finish, here.branch(0)), share, surface.lanes);
    endBranch(
      hasBounces ? surface.lanes.and(finish.reflect.add(finish.transparency).add(finish.metal).gt(0)).none() : int(1),
    );
    const { mirrored, refracted } = splitRay(features, { ...arriving, share }, surface, finish, here.branch(1));
    if (features.has("glass")) postpone(refracted);
    return mirrored;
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

function shade(tracer: Tracer, ray: Ray, surface: Surface, finish: Finish, sampler: Sampler): Vec3 {
  const hasMetal = tracer.features.has("metal");
  const base = finish.reflect.add(finish.transparency).oneMinus();
  const matte = surface.color.mul(hasMetal ? base.mul(finish.metal.oneMinus()) : base);
  const diffuse = matte.mul(finish.diffuse);
  const mirrored = ray.direction.reflect(surface.normal);
  const responds = surface.lanes.and(diffuse.maxComponent().max(finish.specular).max(finish.metal).gt(0));
  settle({ diffuse, mirrored, responds, specular: finish.specular, shininess: finish.shininess });
  const lit = tracer.gatherLights(surface, responds, sampler, (toLight) => {
    const [lambert, gleam] = [diffuse.mul(toLight.dot(surface.normal)), highlight(toLight.dot(mirrored), finish)];
    if (!hasMetal) return lambert.add(gleam);
    const glint = computeIf(finish.metal.gt(0).any(), vec3(0), () => metalHighlight(ray, toLight, surface, finish));
    return lambert.add(vec3(gleam).mix(glint.mul(base), finish.metal));
  });
  const ambient = matte.mul(SCENE.at(ADDRESSES.scene).ambient);
  const isLit = gather(surface.material, MATERIAL.offsets.isUnlit).eq(0);
  const color = lit.add(tracer.features.has("unlit") ? ambient.where(isLit) : ambient);
  return surface.glow ? color.add(surface.glow) : color;
}

/** Mirrored rays never find a light, and would leave rough metal dark. */
function metalHighlight(
  { direction }: Ray,
  toLight: Vec3,
  { normal, color }: Surface,
  { rough, shininess }: Finish,
): Vec3 {
  const facet = toLight.sub(direction).normalize();
  const cosView = direction.dot(normal).neg().clamp(1e-4, 1);
  const alpha = rough.squared().max(alphaOfShininess(shininess.max(SHARP_HIGHLIGHT)));
  const { value } = ggxReflection(facet, normal, cosView, toLight.dot(normal).max(0), alpha);
  const gain = multipleScattering(SCENE.at(ADDRESSES.scene).ggxAlbedo, color, cosView, rough);
  return schlick(color, facet.dot(toLight)).mul(gain).mul(value.mul(Math.PI));
}

function highlight(alignment: Float, { specular, shininess }: Finish): Float {
  const isVisible = alignment.oneMinus().mul(shininess).lt(FAINTEST_HIGHLIGHT);
  return computeIf(isVisible.any(), float(0), () => pow(alignment.min(1), shininess).mul(specular).where(isVisible));
}

function splitRay(
  features: FeatureSet,
  { ray, share, bounces, state }: Branch,
  surface: Surface,
  finish: Finish,
  sampler: Sampler,
): { mirrored: Branch; refracted: Branch } {
  const facet = features.has("roughness")
    ? sampleFacet(ray.direction, surface.normal, finish.rough.squared(), sampler.pair())
    : surface.normal;
  const glass = glassDirection(ray.direction, facet, surface, finish, features);
  const fresnel = features.has("glass") ? finish.transparency.mul(glass.mirrored) : float(0);
  const branch = (side: "back" | "through", direction: Vec3, kept: Vec3): Branch => ({
    ray: { origin: departure(surface, side), direction },
    share: kept,
    lanes: worthTracing(surface, kept),
    bounces: bounces.add(1),
    state: { ...stateAfter(state, surface, finish, side), ...freshStart(features) },
  });
  const white = vec3(finish.reflect.add(fresnel));
  const metal = finish.reflect.add(finish.transparency).oneMinus().mul(finish.metal);
  const reflectance = features.has("metal")
    ? schlick(surface.color, facet.dot(ray.direction).neg()).mul(metal).add(white)
    : white;
  return {
    mirrored: branch("back", mirrorDirection(ray.direction, facet, surface), share.mul(reflectance)),
    refracted: branch(
      "through",
      glass.direction,
      share.mul(glassTint(surface, finish)).mul(finish.transparency.sub(fresnel)),
    ),
  };
}
