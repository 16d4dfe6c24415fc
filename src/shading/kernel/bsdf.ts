// How a surface scatters light when it is path traced: a clear coat over a matte base, a mirror and metal, beside glass.

import { computeIf } from "../../lanes/control.js";
import { type Float, float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import type { Mask } from "../../lanes/mask.js";
import { Basis, type Vec3, vec3 } from "../../lanes/vec3.js";
import type { Finish } from "./material.js";
import { multipleScattering, schlick } from "./metal.js";
import { alphaOfShininess, ggxReflection, sampleFacet } from "./optics.js";
import { aroundZ, type Pair } from "./sampler.js";

/** What a clear coat mirrors head on. */
const COAT = 0.04;
/** A narrower lobe is a perfect mirror, as f32 could not tell its directions apart. */
const LEAST_ALPHA = 1e-3;

export interface Scattering {
  /** The share of the light from a direction that goes to the viewer, for each unit of solid angle. */
  readonly value: Vec3;
  /** How densely `sample` picks that direction. */
  readonly density: Float;
}

export interface Choice {
  /** The microfacet that the ray meets, and for the matte lobe the direction that it takes instead. */
  readonly facet: Vec3;
  readonly matteDirection: Vec3;
  readonly isMatte: Mask;
  /** Smooth mirrors and all glass are left out of `evaluate`: lights are found through them only by following rays. */
  readonly isSmoothMirror: Mask;
  readonly isGlass: Mask;
  /** Their share of the light over their chance of being picked. */
  readonly sharpWeight: Vec3;
  /** What is left of the random number, from 0 to 1, where glass is picked. */
  readonly spare: Float;
}

export interface BsdfOptions {
  /** The address of the GGX albedo table, where the scene has metal. */
  readonly albedoTable?: Int;
  /** The highlight of a point light is at least this wide. */
  readonly leastHighlight: Float;
}

/** The shares of the lobes add up to 1 at most, and no lobe gains energy, so no material does. */
export class Bsdf {
  readonly matte: Vec3;
  private readonly cosView: Float;
  private readonly coat: { share: Float; highlight: Float; alpha: Float };
  /** Metal and `reflect` are one lobe; `share` is its part in picking a lobe. */
  private readonly mirror: { share: Float; white: Float; alpha: Float; isRough: Mask };
  private readonly metal: { share: Vec3; color: Vec3 } | undefined;
  private readonly glass: Float;
  /** The sum of the shares; a lobe is picked by its part in it. */
  readonly total: Float;

  constructor(
    private readonly incoming: Vec3,
    private readonly normal: Vec3,
    color: Vec3,
    { diffuse, specular, shininess, reflect, transparency, rough, metal }: Finish,
    private readonly options: BsdfOptions,
  ) {
    const { albedoTable } = options;
    this.cosView = incoming.dot(normal).neg().clamp(1e-4, 1);
    const grazing = this.cosView.oneMinus();
    const dielectric = (value: Float): Float => (albedoTable ? value.mul(metal.oneMinus()) : value);
    const fresnel = dielectric(float(COAT).mix(1, grazing.squared().squared().mul(grazing)).mul(specular));
    this.coat = {
      share: fresnel.mul(transparency.oneMinus()),
      highlight: fresnel,
      alpha: alphaOfShininess(shininess).max(LEAST_ALPHA),
    };
    const base = reflect.add(transparency).oneMinus().max(0).mul(fresnel.oneMinus());
    this.matte = color.mul(dielectric(base.mul(diffuse)));
    const isRough = rough.squared().ge(LEAST_ALPHA);
    const white = reflect.mul(fresnel.oneMinus());
    this.metal = albedoTable && {
      share: multipleScattering(albedoTable, color, this.cosView, rough.where(isRough)).mul(base.mul(metal)),
      color,
    };
    const share = this.metal
      ? white.add(schlick(color, this.cosView).maxComponent().max(COAT).mul(base).mul(metal))
      : white;
    this.mirror = { share, white, alpha: rough.squared().where(isRough), isRough };
    this.glass = transparency;
    this.total = this.matte.maxComponent().add(this.coat.share).add(share).add(transparency);
  }

  /** The share of light that the mirror lobe sends back from a facet at this cosine. */
  private reflectance(cosine: Float, white: Float = this.mirror.white): Vec3 {
    return this.metal ? schlick(this.metal.color, cosine).mul(this.metal.share).add(white) : vec3(white);
  }

  /** No ray can find a point light, so glass and smooth metal too show one by a highlight: `isPointLight`. */
  evaluate(direction: Vec3, isPointLight: boolean = false): Scattering {
    const { coat, mirror, metal, normal, cosView } = this;
    const cosine = direction.dot(normal).max(0);
    const facet = direction.sub(this.incoming).normalize();
    const lobe = (lanes: Mask, alpha: Float): { value: Float; density: Float } =>
      computeIf(lanes.any(), { value: float(0), density: float(0) }, () => {
        const { value, density } = ggxReflection(
          facet,
          normal,
          cosView,
          cosine,
          isPointLight ? alpha.max(this.options.leastHighlight) : alpha,
        );
        return { value: value.where(lanes), density: density.where(lanes) };
      });
    const coatShare = isPointLight ? coat.highlight : coat.share;
    const clear = lobe(coatShare.gt(0), coat.alpha);
    const glossy =
      isPointLight && metal
        ? lobe(mirror.share.gt(0), mirror.isRough.select(mirror.alpha, coat.alpha))
        : lobe(mirror.share.gt(0).and(mirror.isRough), mirror.alpha);
    const lambert = cosine.mul(1 / Math.PI);
    const reflectance = this.reflectance(facet.dot(direction), mirror.white.where(mirror.isRough));
    return {
      value: this.matte.mul(lambert).add(clear.value.mul(coatShare)).add(reflectance.mul(glossy.value)),
      density: this.matte
        .maxComponent()
        .mul(lambert)
        .add(clear.density.mul(coatShare))
        .add(glossy.density.mul(mirror.share))
        .div(this.total),
    };
  }

  /** Picks a lobe by `pick`, and a facet or a direction in it by `place`. */
  sample(pick: Float, place: Pair): Choice {
    const { coat, mirror, glass, total, normal } = this;
    const at = pick.mul(total);
    const isGlass = at.lt(glass);
    const isMirror = at.lt(glass.add(mirror.share)).andNot(isGlass);
    const isMatte = at.ge(glass.add(mirror.share).add(coat.share));
    const alpha = isGlass.or(isMirror).select(mirror.alpha, coat.alpha);
    return {
      facet: computeIf(alpha.gt(0).andNot(isMatte).any(), normal, () =>
        sampleFacet(this.incoming, normal, alpha, place),
      ),
      matteDirection: Basis.around(normal).combine(aroundZ(place.v, place.u.sqrt(), place.u.oneMinus().sqrt())),
      isMatte,
      isSmoothMirror: isMirror.andNot(mirror.isRough),
      isGlass,
      sharpWeight: this.metal
        ? isMirror.select(this.reflectance(this.cosView).mul(total.div(mirror.share)), vec3(total))
        : vec3(total),
      spare: at.div(glass),
    };
  }

  /** Whether `evaluate` is above 0 anywhere. */
  get isSpread(): Mask {
    return this.matte.maxComponent().add(this.coat.share).add(this.mirror.share.where(this.mirror.isRough)).gt(0);
  }

  /** Roughly the colour of the surface under even light, for the denoiser. */
  get albedo(): Vec3 {
    const mirror = this.metal
      ? this.metal.color.mul(this.mirror.share.sub(this.mirror.white)).add(this.mirror.white)
      : vec3(this.mirror.share);
    return mirror.add(this.coat.share.add(this.glass)).add(this.matte);
  }
}
