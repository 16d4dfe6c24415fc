import { forRange, variable, when } from "../../lanes/control.js";
import { type Float, float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { ints } from "../../lanes/ints.js";
import type { Mask } from "../../lanes/mask.js";
import { subroutine } from "../../lanes/module.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import { BACKGROUND, backgroundColor } from "../../shading/background.js";
import { FAR_AWAY, illuminate, LIGHT, softenSightline } from "../../shading/light.js";
import type { Sampler } from "../../shading/sampler.js";
import type { Ray } from "../../shapes/geometry.js";
import type { FeatureSet } from "../features.js";
import { ADDRESSES, SCENE, VIEW } from "../memory-map.js";
import { cameraShortlist, lastBlockerOf, lightShortlist, lightsShortlisted } from "./cell.js";
import { FROM_ORIGIN } from "./nearest.js";
import { type Visibility, visibility } from "./shadow.js";
import { departure, firstSurface, type Surface, type SurfaceQuery } from "./surface.js";

/** What an integrator finds along four camera rays. */
export interface Sample {
  readonly color: Vec3;
  /** The camera ray hit a shape. */
  readonly isCovered: Mask;
  readonly guides?: Guides;
}

/** What tells the denoiser where the edges are. */
export interface Guides {
  /** The part of the colour that the camera sees glowing, which has no noise. */
  readonly glow: Vec3;
  readonly albedo: Vec3;
  readonly normal: Vec3;
  readonly distance: Float;
}

/** The questions that an integrator may ask of the scene. */
export class Tracer {
  private readonly findSurface: (query: SurfaceQuery) => Surface;
  private readonly visibility: Visibility;

  constructor(readonly features: FeatureSet) {
    this.findSurface = subroutine("findSurface", (query: SurfaceQuery) => firstSurface(features, query));
    this.visibility = visibility(features, this.findSurface);
  }

  trace(ray: Ray, lanes: Mask, fromCamera: Mask, shortlist: Int = SCENE.at(ADDRESSES.scene).shortlist): Surface {
    return this.findSurface({ ray, lanes, fromCamera, shortlist, start: FROM_ORIGIN, far: float(FAR_AWAY) });
  }

  /** For the rays of a sample in the current cell, after this many bounces. */
  follow(ray: Ray, lanes: Mask, bounces: Int): Surface {
    const shortlist = bounces.select(SCENE.at(ADDRESSES.scene).shortlist, cameraShortlist());
    return this.trace(ray, lanes, ints(bounces).eq(0), shortlist);
  }

  background(direction: Vec3): Vec3 {
    return backgroundColor(BACKGROUND.at(SCENE.at(ADDRESSES.scene).background), direction, this.features);
  }

  /** The sum over the lights that `lanes` of a surface can see, each times `respond` to its direction. */
  gatherLights(surface: Surface, lanes: Mask, sampler: Sampler, respond: (toLight: Vec3) => Vec3): Vec3 {
    const { features } = this;
    const view = VIEW.at(ADDRESSES.view);
    const origin = departure(surface, "back");
    const shortlisted = lightsShortlisted(origin, lanes);
    const sum = variable(vec3(0));
    forRange(view.lightsStart, view.lightsEnd, LIGHT.size, (address) => {
      const light = LIGHT.at(address);
      const middle = illuminate(light, origin, features);
      let facing = lanes.and(middle.direction.dot(surface.normal).gt(0));
      if (surface.faceNormal !== surface.normal) facing = facing.and(middle.direction.dot(surface.faceNormal).gt(0));
      if (features.has("spots")) facing = facing.and(middle.color.maxComponent().gt(0));
      when(facing.any(), () => {
        const number = address.sub(view.lightsStart).div(LIGHT.size);
        const { direction, distance } = softenSightline(light, origin, middle, sampler.branch(number), features);
        const shortlist = lightShortlist(address, number, shortlisted);
        const share = this.visibility({
          ray: { origin, direction },
          lanes: facing,
          far: distance,
          shortlist,
          lastBlocker: lastBlockerOf(number),
        });
        const isLit = share.maxComponent().gt(0);
        when(isLit.any(), () =>
          sum.update((so) => so.add(respond(middle.direction).mul(middle.color).mul(share).where(isLit))),
        );
      });
    });
    return sum.get();
  }
}
