// Whitted's ray tracing with Phong's shading, as docs/format.md states it.
import { block, computeIf, type Jump, loop, variable, when } from "../../lanes/control.js";
import { type Float, float } from "../../lanes/float.js";
import { pow } from "../../lanes/functions.js";
import { type Int, int } from "../../lanes/int.js";
import { ALL_LANES, type Mask, NO_LANES } from "../../lanes/mask.js";
import { workspace } from "../../lanes/module.js";
import { Stack } from "../../lanes/stack.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import { type Finish, gatherFinish } from "../../shading/material.js";
import { sampleFacet } from "../../shading/optics.js";
import type { Sampler } from "../../shading/sampler.js";
import type { Ray } from "../../shapes/geometry.js";
import type { FeatureSet } from "../features.js";
import { ADDRESSES, SCENE, WORKSPACE } from "../memory-map.js";
import { glassDirection, mirrorDirection, withBouncesLeft } from "./scatter.js";
import { departure, type Surface } from "./surface.js";
import type { Sample, Tracer } from "./tracer.js";

/** A ray with a smaller share of its sample is dropped. */
const LEAST_SHARE = 1 / 1024;
/** A highlight below e to the minus this is not worth its power function. */
const FAINTEST_HIGHLIGHT = 12;

interface Branch {
  readonly ray: Ray;
  /** Its share of the sample, by channel. */
  readonly share: Vec3;
  readonly lanes: Mask;
  readonly bounces: Int;
}

export function tracePhong(tracer: Tracer, cameraRay: Ray, sampler: Sampler): Sample {
  const { features } = tracer;
  const hasBounces = features.has("mirrors") || features.has("glass");
  const first: Branch = { ray: cameraRay, share: vec3(1), lanes: ALL_LANES, bounces: int(0) };
  const current = variable(first);
  const waiting = new Stack(workspace().add(WORKSPACE.waitingRays), first);
  const color = variable(vec3(0));
  const isCovered = variable(NO_LANES);

  const follow = (branch: Branch, endBranch: Jump): Branch => {
    const { ray, lanes, bounces } = branch;
    const add = (light: Vec3, where: Mask): void =>
      color.update((sum) => sum.add((hasBounces ? light.mul(branch.share) : light).where(where)));
    const surface = tracer.follow(ray, lanes, bounces);
    isCovered.update((so) => so.or(surface.lanes));
    const escaped = lanes.andNot(surface.lanes);
    when(escaped.any(), () => add(tracer.background(ray.direction), escaped));
    endBranch(surface.lanes.none());

    const finish = withBouncesLeft(gatherFinish(surface.material), bounces, features);
    const here = sampler.branch(bounces);
    add(shade(tracer, ray, surface, finish, here.branch(0)), surface.lanes);
    endBranch(hasBounces ? surface.lanes.and(finish.reflect.add(finish.transparency).gt(0)).none() : int(1));
    const { mirrored, refracted } = splitRay(features, branch, surface, finish, here.branch(1));
    if (features.has("glass")) when(refracted.lanes.any(), () => waiting.push(refracted));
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
      done(features.has("glass") ? waiting.isEmpty() : undefined);
      current.set(waiting.pop());
    });
  }
  return { color: color.get().map((channel) => channel.clamp(0, 1)), isCovered: isCovered.get() };
}

function shade(tracer: Tracer, ray: Ray, surface: Surface, finish: Finish, sampler: Sampler): Vec3 {
  const matte = surface.color.mul(finish.reflect.add(finish.transparency).oneMinus());
  const diffuse = matte.mul(finish.diffuse);
  const mirrored = ray.direction.reflect(surface.normal);
  const responds = surface.lanes.and(diffuse.maxComponent().max(finish.specular).gt(0));
  const lit = tracer.gatherLights(surface, responds, sampler, (toLight) =>
    diffuse.mul(toLight.dot(surface.normal)).add(highlight(toLight.dot(mirrored), finish)),
  );
  const color = lit.add(matte.mul(SCENE.at(ADDRESSES.scene).ambient));
  return tracer.features.has("glow") ? color.add(surface.glow) : color;
}

function highlight(alignment: Float, { specular, shininess }: Finish): Float {
  const isVisible = alignment.oneMinus().mul(shininess).lt(FAINTEST_HIGHLIGHT);
  return computeIf(isVisible.any(), float(0), () => pow(alignment.min(1), shininess).mul(specular).where(isVisible));
}

function splitRay(
  features: FeatureSet,
  { ray, share, bounces }: Branch,
  surface: Surface,
  finish: Finish,
  sampler: Sampler,
): { mirrored: Branch; refracted: Branch } {
  const facet = features.has("roughness")
    ? sampleFacet(ray.direction, surface.normal, finish.rough.squared(), sampler.pair())
    : surface.normal;
  const glass = glassDirection(ray.direction, facet, surface, finish);
  const fresnel = features.has("glass") ? finish.transparency.mul(glass.mirrored) : float(0);
  const branch = (side: "back" | "through", direction: Vec3, kept: Vec3): Branch => ({
    ray: { origin: departure(surface, side), direction },
    share: kept,
    lanes: surface.lanes.and(kept.maxComponent().ge(LEAST_SHARE)),
    bounces: bounces.add(1),
  });
  return {
    mirrored: branch("back", mirrorDirection(ray.direction, facet, surface), share.mul(finish.reflect.add(fresnel))),
    refracted: branch("through", glass.direction, share.mul(surface.color).mul(finish.transparency.sub(fresnel))),
  };
}
