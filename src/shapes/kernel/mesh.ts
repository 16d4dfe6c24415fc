import { computeEither, computeIf } from "../../lanes/control.js";
import { type Float, float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import type { RecordOf } from "../../lanes/layout.js";
import { loadInt, loadVec3 } from "../../lanes/memory.js";
import type { Bundle } from "../../lanes/value.js";
import { Basis, type Vec3, vec3 } from "../../lanes/vec3.js";
import { decodeSrgb, decodeSrgbQuickly, encodeSrgb } from "../../shading/kernel/srgb.js";
import { CHECKERS_AROUND, type SurfaceUv, sphericalUv, type UvAxis } from "../../shading/kernel/uv-projection.js";
import type { MESH, MeshAttribute } from "../mesh.js";
import type { Corners } from "./corners.js";

type MeshRecord = RecordOf<typeof MESH>;

function cornerValues(values: Int, indices: Int, triangle: Int): Corners {
  const row = indices.add(triangle.mul(12));
  const corner = (offset: number): Vec3 => loadVec3(values.add(loadInt(row, offset).mul(12)));
  return [corner(0), corner(4), corner(8)];
}

function hasValues(indices: Int, triangle: Int): Int {
  return computeIf(indices, indices, () => loadInt(indices.add(triangle.mul(12))).ne(-1));
}

export function meshCorners(record: MeshRecord, triangle: Int): Corners {
  return cornerValues(record.positions, record.positionsIndices, triangle);
}

export function meshMaterialIndex(record: MeshRecord, triangle: Int): Int {
  const indices = record.materialIndices;
  return computeIf(indices, indices, () => loadInt(indices.add(triangle.mul(4))));
}

/** A point of one triangle, where the values at its corners are blended. */
export class MeshPoint {
  /** How the weights of the second and third corner grow from the first. */
  private readonly gradients: Basis;
  private readonly weights: Vec3;

  constructor(
    private readonly record: MeshRecord,
    private readonly triangle: Int,
    private readonly place: Vec3,
  ) {
    const [a, b, c] = meshCorners(record, triangle);
    const normal = b.sub(a).cross(c.sub(a));
    const scaled = normal.div(normal.abs().maxComponent());
    const dual = scaled.div(scaled.dot(normal));
    this.gradients = new Basis(c.sub(a).cross(dual), dual.cross(b.sub(a)), vec3(0));
    this.weights = this.gradients.project(place.sub(a));
  }

  /**
   * The blended normal, and the step onto the round surface on the side that a ray comes from: each corner pulls the
   * point up to its tangent plane (Hanika 2021).
   */
  rounded(flat: Vec3, direction: Vec3): { smoothNormal: Vec3; bulge: Vec3 } {
    return this.ifGiven("normals", { smoothNormal: flat, bulge: vec3(0) }, (atCorners) => {
      const normal = this.blend(atCorners);
      const [a, b, c] = meshCorners(this.record, this.triangle).map((corner, i) => {
        const towardsRay = atCorners[i].timesSignOf(atCorners[i].dot(flat).mul(flat.dot(direction)).neg());
        return towardsRay.mul(corner.sub(this.place).dot(towardsRay).max(0).div(towardsRay.lengthSquared().max(1e-12)));
      });
      // Files hold normals of length 0, and normals that contradict the winding.
      const smoothNormal = normal
        .lengthSquared()
        .gt(1e-12)
        .select(normal.timesSignOf(normal.dot(flat)), flat);
      return { smoothNormal, bulge: this.blend([a, b, c]) };
    });
  }

  /** By its texture coordinates, or else as on a sphere around the mesh. */
  uv(isSecond: boolean = false): SurfaceUv {
    return this.ifGiven(isSecond ? "secondUvs" : "uvs", sphericalUv(this.place), ([a, b, c]) => {
      const axis = (name: "x" | "y", at: Float): UvAxis => ({
        at,
        gradient: this.gradients.combine(vec3(b[name].sub(a[name]), c[name].sub(a[name]), 0)),
        checkers: float(CHECKERS_AROUND),
        // Coordinates that stay within the image do not mean it to repeat.
        wraps: a[name].min(b[name]).min(c[name]).lt(0).or(a[name].max(b[name]).max(c[name]).gt(1)),
      });
      const { x, y } = this.blend([a, b, c]);
      return { u: axis("x", x), v: axis("y", y) };
    });
  }

  /** In linear light or as levels; white where it has no colours. */
  color(isLinear: boolean): Vec3 {
    return this.ifGiven("colors", vec3(1), (levels) =>
      computeEither(
        this.record.blendsColorsLinearly,
        () => {
          const [a, b, c] = levels.map((level) => level.map(decodeSrgbQuickly));
          return isLinear ? this.blend([a, b, c]) : this.blend([a, b, c]).map(encodeSrgb);
        },
        () => (isLinear ? this.blend(levels).map(decodeSrgb) : this.blend(levels)),
      ),
    );
  }

  blended(attribute: MeshAttribute, fallback: Vec3): Vec3 {
    return this.ifGiven(attribute, fallback, (corners) => this.blend(corners));
  }

  private ifGiven<T extends Bundle>(attribute: MeshAttribute, fallback: T, compute: (corners: Corners) => T): T {
    const { record, triangle } = this;
    const indices = record[`${attribute}Indices`];
    return computeIf(hasValues(indices, triangle), fallback, () =>
      compute(cornerValues(record[attribute], indices, triangle)),
    );
  }

  private blend([a, b, c]: Corners): Vec3 {
    return a.add(b.sub(a).mul(this.weights.x)).add(c.sub(a).mul(this.weights.y));
  }
}
