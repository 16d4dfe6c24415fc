// Aims rays at a glowing shape by way of a ball or a box around it. That serves every kind of shape, and for spheres,
// squares and boxes it is exact.
import { computeEither } from "../lanes/control.js";
import { type Float, float } from "../lanes/float.js";
import { Layout, type RecordOf } from "../lanes/layout.js";
import { Basis, type Vec3, vec3 } from "../lanes/vec3.js";
import { aroundZ, type Pair } from "./sampler.js";

export const EMITTER = new Layout({
  /** The chance of picking this one or an earlier one, and of this one. */
  cumulative: "float",
  chance: "float",
  material: "int",
  center: "vector",
  /** Above 0 for a ball. */
  radius: "float",
  /** A box's three half edges, the normals of its faces, their distances from its centre, and their areas. */
  edges: "basis",
  normals: "basis",
  depths: "vector",
  areas: "vector",
});
type Emitter = RecordOf<typeof EMITTER>;

/** 1 less the cosine of the angle that a ball's radius spans; 0 from inside. */
function ballCap({ center, radius }: Emitter, from: Vec3): Float {
  const sineSquared = radius.squared().div(center.sub(from).lengthSquared());
  return sineSquared.div(sineSquared.oneMinus().sqrt().add(1)).where(sineSquared.lt(1));
}

/** For each pair of a box's faces: on which side the point is, and how far beyond the nearer face. */
function facesFrom({ center, normals, depths }: Emitter, from: Vec3): { sides: Vec3; heights: Vec3 } {
  const sides = normals.project(from.sub(center));
  return {
    sides,
    heights: sides
      .abs()
      .sub(depths)
      .map((height) => height.max(0)),
  };
}

/** A direction from a point towards the emitter. `pick` chooses among a box's faces. */
export function aimAtEmitter(emitter: Emitter, from: Vec3, pick: Float, { u, v }: Pair): Vec3 {
  const toBall = (): Vec3 => {
    const drop = ballCap(emitter, from).mul(u);
    return Basis.around(emitter.center.sub(from).normalize()).combine(
      aroundZ(v, drop.mul(float(2).sub(drop)).sqrt(), drop.oneMinus()),
    );
  };
  const toBox = (): Vec3 => {
    const { sides, heights } = facesFrom(emitter, from);
    const weights = heights.mul(emitter.areas);
    const at = pick.mul(weights.dot(vec3(1)));
    const side = sides.map((each) => float(1).timesSignOf(each));
    const [a, b] = [u.mul(2).sub(1), v.mul(2).sub(1)];
    const onFace = at
      .lt(weights.x)
      .select(vec3(side.x, a, b), at.lt(weights.x.add(weights.y)).select(vec3(a, side.y, b), vec3(a, b, side.z)));
    return emitter.edges.combine(onFace).add(emitter.center).sub(from).normalize();
  };
  return computeEither(emitter.radius.gt(0).any(), toBall, toBox);
}

/** How densely, by solid angle, it is picked and then aimed at in a direction that meets it; 0 from inside its bounds. */
export function emitterDensity(emitter: Emitter, from: Vec3, direction: Vec3): Float {
  const ofBall = (): Float =>
    ballCap(emitter, from)
      .mul(2 * Math.PI)
      .reciprocal();
  const ofBox = (): Float => {
    // A face is picked by area times height, which leaves the cube of the distance over the sum of those.
    const { heights } = facesFrom(emitter, from);
    const distance = heights
      .div(
        emitter.normals
          .project(direction)
          .abs()
          .map((speed) => speed.max(1e-12)),
      )
      .maxComponent();
    return distance.squared().mul(distance.div(heights.dot(emitter.areas)));
  };
  const density = computeEither(emitter.radius.gt(0).any(), ofBall, ofBox).mul(emitter.chance);
  return density.where(density.lt(Infinity));
}
