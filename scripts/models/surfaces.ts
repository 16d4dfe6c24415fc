// Smooth surfaces from formulas: lathed, swept along a curve, or any other grid of points.
import { add, cross, magnitude, normalize, scale, subtract, type Tuple, vector } from "../../src/math/tuple.js";

export interface Surface {
  readonly positions: readonly Tuple[];
  readonly normals: readonly Tuple[];
  readonly indices: readonly number[];
}

/** Its parameter runs from 0 to 1. */
export type Curve = (t: number) => Tuple;

const EPSILON = 1e-4;

/** A cubic B-spline from the first of these x, y pairs to the last. Doubling a pair sharpens the bend there. */
export function spline(...coordinates: number[]): Curve {
  const last = coordinates.length / 2 - 1;
  const control = (i: number): Tuple => {
    if (i < 0) return subtract(scale(control(0), 2), control(1));
    if (i > last) return subtract(scale(control(last), 2), control(last - 1));
    return vector(coordinates[2 * i], coordinates[2 * i + 1], 0);
  };
  return (t) => {
    const span = Math.max(0, Math.min(last - 1, Math.floor(t * last)));
    const s = t * last - span;
    const weights = [(1 - s) ** 3, 3 * s ** 3 - 6 * s * s + 4, -3 * s ** 3 + 3 * s * s + 3 * s + 1, s ** 3];
    return weights.map((weight, i) => scale(control(span + i - 1), weight / 6)).reduce(add);
  };
}

/** Rings of points, by an angle and a parameter from 0 to 1. A ring may shrink to a point at either end. */
export function grid(sides: number, rings: number, pointAt: (angle: number, t: number) => Tuple): Surface {
  const [positions, normals, indices]: [Tuple[], Tuple[], number[]] = [[], [], []];
  for (let ring = 0; ring <= rings; ring++) {
    for (let side = 0; side < sides; side++) {
      const [angle, t] = [(2 * Math.PI * side) / sides, ring / rings];
      const inner = Math.min(1 - EPSILON, Math.max(EPSILON, t));
      const around = subtract(pointAt(angle + EPSILON, inner), pointAt(angle - EPSILON, inner));
      const along = subtract(pointAt(angle, inner + EPSILON), pointAt(angle, inner - EPSILON));
      positions.push(pointAt(angle, t));
      normals.push(normalize(cross(around, along)));
      const [a, b] = [ring * sides + side, ring * sides + ((side + 1) % sides)];
      if (ring < rings) indices.push(a, b, b + sides, a, b + sides, a + sides);
    }
  }
  return { positions, normals, indices };
}

export function aroundY(radius: number, height: number, angle: number): Tuple {
  return vector(radius * Math.sin(angle), height, radius * Math.cos(angle));
}

/** Turns a profile of radius and height about y. The outside is on the right of the profile's way. */
export function lathe(sides: number, rings: number, profile: Curve): Surface {
  return grid(sides, rings, (angle, t) => aroundY(profile(t).x, profile(t).y, angle));
}

/** Like `lathe`, about a path in the plane z = 0. The profile's height is the path's parameter. */
export function tube(sides: number, rings: number, path: Curve, profile: Curve): Surface {
  return grid(sides, rings, (angle, along) => {
    const { x: radius, y: t } = profile(along);
    const tangent = subtract(path(t + EPSILON), path(t - EPSILON));
    const aside = scale(vector(tangent.y, -tangent.x, 0), Math.sin(angle) / magnitude(tangent));
    return add(path(t), scale(add(aside, vector(0, 0, Math.cos(angle))), radius));
  });
}

export function turned({ positions, normals, indices }: Surface, angle: number): Surface {
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  const turn = ({ x, y, z }: Tuple): Tuple => vector(x * cosine + z * sine, y, z * cosine - x * sine);
  return { positions: positions.map(turn), normals: normals.map(turn), indices };
}
