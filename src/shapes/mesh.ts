import { computeIf } from "../lanes/control.js";
import { type Float, float } from "../lanes/float.js";
import type { Int } from "../lanes/int.js";
import { Layout, type RecordOf } from "../lanes/layout.js";
import { loadInt, loadVec3 } from "../lanes/memory.js";
import { Basis, type Vec3, vec3 } from "../lanes/vec3.js";
import { type Box, boxAround } from "../math/box.js";
import type { Matrix } from "../math/matrix.js";
import { point, vector } from "../math/tuple.js";
import { CHECKERS_AROUND, type Chart, type ChartAxis, sphericalChart } from "../shading/chart.js";
import type { Material } from "../shading/material.js";
import type { Corners } from "./corners.js";
import type { Geometry, ShapeBase } from "./geometry.js";

/** Values at the corners of a mesh's triangles. */
export interface CornerValues {
  /** Three numbers for each value. */
  readonly values: Float64Array;
  /** For each triangle, the numbers of its three corners' values; -1 where it has none. */
  readonly indices: Int32Array;
}

/** Triangles that any number of shapes can share. */
export interface Mesh {
  readonly positions: CornerValues;
  readonly normals?: CornerValues;
  /** Texture coordinates, as u, v, 0. */
  readonly uvs?: CornerValues;
  /** For the images whose mapping names the second set. */
  readonly secondUvs?: CornerValues;
  /** Red, green and blue from 0 to 1, as sRGB levels. They multiply the material's colour. */
  readonly colors?: CornerValues;
  /** Each is laid over the material of the shape that places the mesh. */
  readonly materials: readonly Partial<Material>[];
  /** For each triangle, the number of its material; without it all have the first. */
  readonly materialIndices?: Int32Array;
}

/** A mesh, moved by its position. */
export interface MeshShape extends ShapeBase {
  readonly kind: "mesh";
  readonly mesh: Mesh;
  /** From the mesh's space into its model's, before `transform`. */
  readonly placing?: Matrix;
}

/** The addresses of a mesh's arrays, or 0 for those it lacks. Positions are measured from the middle of its box. */
export const MESH = new Layout({
  tree: "int",
  positions: "int",
  positionIndices: "int",
  normals: "int",
  normalIndices: "int",
  uvs: "int",
  uvIndices: "int",
  secondUvs: "int",
  secondUvIndices: "int",
  colors: "int",
  colorIndices: "int",
  materialIndices: "int",
});
type MeshRecord = RecordOf<typeof MESH>;

const boxes = new WeakMap<Mesh, Box>();

export function meshBox(mesh: Mesh): Box {
  const box = boxes.get(mesh) ?? boxAround(mesh.positions.values);
  boxes.set(mesh, box);
  return box;
}

/** A mesh is hit through its own tree, so the renderer does the rest with the functions below. */
export const mesh: Pick<Geometry<MeshShape>, "size" | "curvature" | "body"> = {
  // Meshes are stored left-handed; a model is never mirrored.
  size: (_, isRightHanded) => vector(1, 1, isRightHanded ? -1 : 1),
  curvature: (shape) => shape.mesh.normals && 0,
  body(shape) {
    const { center, half } = meshBox(shape.mesh);
    return { origin: { ...center, w: 0 }, bounds: { center: point(0, 0, 0), half } };
  },
};

function cornerValues(values: Int, indices: Int, triangle: Int): Corners {
  const row = indices.add(triangle.mul(12));
  const corner = (offset: number): Vec3 => loadVec3(values.add(loadInt(row, offset).mul(12)));
  return [corner(0), corner(4), corner(8)];
}

function hasValues(indices: Int, triangle: Int): Int {
  return computeIf(indices, indices, () => loadInt(indices.add(triangle.mul(12))).ne(-1));
}

export function meshCorners(record: MeshRecord, triangle: Int): Corners {
  return cornerValues(record.positions, record.positionIndices, triangle);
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
    const { normals, normalIndices } = this.record;
    return computeIf(hasValues(normalIndices, this.triangle), { smoothNormal: flat, bulge: vec3(0) }, () => {
      const atCorners = cornerValues(normals, normalIndices, this.triangle);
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
  chart(isSecond: boolean = false): Chart {
    const { record } = this;
    const [uvs, uvIndices] = isSecond ? [record.secondUvs, record.secondUvIndices] : [record.uvs, record.uvIndices];
    return computeIf(hasValues(uvIndices, this.triangle), sphericalChart(this.place), () => {
      const [a, b, c] = cornerValues(uvs, uvIndices, this.triangle);
      const axis = (name: "x" | "y", at: Float): ChartAxis => ({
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

  /** White where it has no colours. */
  color(): Vec3 {
    const { colors, colorIndices } = this.record;
    return computeIf(hasValues(colorIndices, this.triangle), vec3(1), () =>
      this.blend(cornerValues(colors, colorIndices, this.triangle)),
    );
  }

  private blend([a, b, c]: Corners): Vec3 {
    return a.add(b.sub(a).mul(this.weights.x)).add(c.sub(a).mul(this.weights.y));
  }
}
