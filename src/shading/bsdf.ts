// How a surface scatters light when it is path traced: a clear coat over a matte base and a mirror, beside glass.
import { computeIf } from "../lanes/control.js";
import { type Float, float } from "../lanes/float.js";
import type { Mask } from "../lanes/mask.js";
import { Basis, type Vec3, vec3 } from "../lanes/vec3.js";
import type { Finish } from "./material.js";
import { facetDensity, sampleFacet, unmasked } from "./optics.js";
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
  readonly sharpWeight: Float;
  /** What is left of the random number, from 0 to 1, where glass is picked. */
  readonly spare: Float;
}

/** The shares of the four lobes add up to 1 at most, and no lobe gains energy, so no material does. */
export class Bsdf {
  readonly matte: Vec3;
  private readonly cosView: Float;
  private readonly coat: { share: Float; highlight: Float; alpha: Float };
  private readonly mirror: { share: Float; alpha: Float; isRough: Mask };
  private readonly glass: Float;
  /** The sum of the shares; a lobe is picked by its part in it. */
  readonly total: Float;

  constructor(
    private readonly incoming: Vec3,
    private readonly normal: Vec3,
    color: Vec3,
    { diffuse, specular, shininess, reflect, transparency, rough }: Finish,
  ) {
    this.cosView = incoming.dot(normal).neg().clamp(1e-4, 1);
    const grazing = this.cosView.oneMinus();
    const fresnel = float(COAT).mix(1, grazing.squared().squared().mul(grazing)).mul(specular);
    // As wide as a Phong highlight of this shininess.
    const coatAlpha = shininess.mul(2).add(1).sqrt().reciprocal().max(LEAST_ALPHA);
    this.coat = { share: fresnel.mul(transparency.oneMinus()), highlight: fresnel, alpha: coatAlpha };
    this.matte = color.mul(reflect.add(transparency).oneMinus().max(0).mul(diffuse).mul(fresnel.oneMinus()));
    const isRough = rough.squared().ge(LEAST_ALPHA);
    this.mirror = { share: reflect.mul(fresnel.oneMinus()), alpha: rough.squared().where(isRough), isRough };
    this.glass = transparency;
    this.total = this.matte.maxComponent().add(this.coat.share).add(this.mirror.share).add(transparency);
  }

  /** No ray can find a point light, so glass too shows one by its coat's highlight: `isPointLight`. */
  evaluate(direction: Vec3, isPointLight: boolean = false): Scattering {
    const { coat, mirror } = this;
    const cosine = direction.dot(this.normal).max(0);
    const facet = direction.sub(this.incoming).normalize();
    const lobe = (share: Float, alpha: Float): { value: Float; density: Float } =>
      computeIf(share.gt(0).any(), { value: float(0), density: float(0) }, () => {
        const seen = facetDensity(facet, this.normal, alpha)
          .mul(unmasked(this.cosView, alpha))
          .div(this.cosView.mul(4));
        const density = seen.mul(share).where(share.gt(0));
        return { value: density.mul(unmasked(cosine, alpha)), density };
      });
    const lobes = [
      lobe(isPointLight ? coat.highlight : coat.share, coat.alpha),
      lobe(mirror.share.where(mirror.isRough), mirror.alpha),
    ];
    const lambert = cosine.mul(1 / Math.PI);
    return {
      value: this.matte.mul(lambert).add(lobes[0].value.add(lobes[1].value)),
      density: this.matte.maxComponent().mul(lambert).add(lobes[0].density).add(lobes[1].density).div(this.total),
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
      sharpWeight: total,
      spare: at.div(glass),
    };
  }

  /** Whether `evaluate` is above 0 anywhere. */
  get isSpread(): Mask {
    return this.matte.maxComponent().add(this.coat.share).add(this.mirror.share.where(this.mirror.isRough)).gt(0);
  }

  /** Roughly the colour of the surface under even light, for the denoiser. */
  get albedo(): Vec3 {
    return vec3(this.coat.share.add(this.mirror.share).add(this.glass)).add(this.matte);
  }
}
