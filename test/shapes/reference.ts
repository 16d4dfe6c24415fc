// Shapes as the format describes them, in f64, sharing no formula with the kernel: a solid only says what is inside.
import { add, cross, dot, Matrix, point, rotationOnto, scale, subtract, translation } from "../../src/math/index.js";

const INSIDE = {
  sphere: ({ x, y, z }, s) => Math.hypot(x, y, z) < s.diameter / 2,
  plane: ({ y }) => y < 0,
  cylinder: ({ x, y, z }, s) => Math.hypot(x, z) < s.diameter / 2 && Math.abs(y) < s.height / 2,
  cone: ({ x, y, z }, s) => y < s.height && Math.hypot(x, z) < ((s.diameter / 2) * y) / s.height,
  paraboloid: ({ x, y, z }, s) => y < s.height && Math.hypot(x, z) < (s.diameter / 2) * Math.sqrt(y / s.height),
  hyperboloid: ({ x, y, z }, s) =>
    Math.abs(y) < s.height / 2 &&
    4 * (x * x + z * z) < s.waist ** 2 + (s.diameter ** 2 - s.waist ** 2) * ((2 * y) / s.height) ** 2,
  box: (p, s) => ["x", "y", "z"].every((axis) => Math.abs(p[axis]) < s.size[axis] / 2),
  pyramid: ({ x, y, z }, s) => y > 0 && Math.max(Math.abs(x), Math.abs(z)) < (s.side / 2) * (1 - y / s.height),
  torus: ({ x, y, z }, s) => Math.hypot(Math.hypot(x, z) - s.ring / 2, y) < s.tube / 2,
};

const ON_FLAT = {
  disc: ({ x, z }, s) => Math.hypot(x, z) < s.diameter / 2,
  square: ({ x, z }, s) => Math.max(Math.abs(x), Math.abs(z)) < s.side / 2,
};

export const along = ({ origin, direction }, distance) => add(origin, scale(direction, distance));

function inverseOf({ position: p, direction, transform = Matrix.identity(4) }) {
  const turn = direction ? rotationOnto(direction) : Matrix.identity(4);
  return translation(p.x, p.y, p.z).multiply(transform).multiply(turn).inverse();
}

const inverses = new WeakMap();

function localRay(shape, ray) {
  if (!inverses.has(shape)) inverses.set(shape, inverseOf(shape));
  const toLocal = inverses.get(shape);
  return { origin: toLocal.multiplyTuple(ray.origin), direction: toLocal.multiplyTuple(ray.direction) };
}

/** By Möller and Trumbore. */
export function crossTriangle({ origin, direction }, a, b, c) {
  const [ab, ac, from] = [subtract(b, a), subtract(c, a), subtract(origin, a)];
  const volume = dot(ab, cross(direction, ac));
  const [u, v] = [dot(from, cross(direction, ac)) / volume, dot(direction, cross(from, ab)) / volume];
  const distance = dot(ac, cross(from, ab)) / volume;
  return u >= 0 && v >= 0 && u + v <= 1 && distance > 0 ? distance : undefined;
}

/** The first crossing between `from` and `to`. A solid is searched in `steps` steps, so a thin corner may be missed. */
export function firstCrossing(shape, worldRay, from, to, steps) {
  const ray = localRay(shape, worldRay);
  const within = (distance) => (distance > from && distance < to ? distance : undefined);
  if (shape.kind === "triangle") {
    const corner = (p) => add(point(0, 0, 0), subtract(p, shape.position));
    return within(crossTriangle(ray, ...[shape.position, shape.second, shape.third].map(corner)));
  }
  if (shape.kind in ON_FLAT) {
    const distance = -ray.origin.y / ray.direction.y;
    return ON_FLAT[shape.kind](along(ray, distance), shape) ? within(distance) : undefined;
  }
  const [{ origin: o, direction: d }, contains] = [ray, INSIDE[shape.kind]];
  const isInside = (t) => contains({ x: o.x + t * d.x, y: o.y + t * d.y, z: o.z + t * d.z }, shape);
  const startsInside = isInside(from);
  for (let step = 0; step < steps; step++) {
    let after = from + ((to - from) * (step + 1)) / steps;
    if (isInside(after) === startsInside) continue;
    let before = from + ((to - from) * step) / steps;
    for (let halving = 0; halving < 40; halving++) {
      if (isInside((before + after) / 2) === startsInside) before = (before + after) / 2;
      else after = (before + after) / 2;
    }
    return after;
  }
  return undefined;
}

/** One of each kind, about `unit` times 2 across, near `position`. */
export function randomShape(kind, random, position, unit = 1) {
  const size = () => unit * random.number(1, 3);
  const near = () => add(position, scale(random.direction(), 2 * unit));
  const fields = {
    sphere: () => ({ diameter: size(), direction: undefined }),
    plane: () => ({}),
    cylinder: () => ({ diameter: size(), height: size() }),
    cone: () => ({ diameter: size(), height: size() }),
    paraboloid: () => ({ diameter: size(), height: size() }),
    hyperboloid: () => ({ waist: size() * random.number(0.2, 1), diameter: size(), height: size() }),
    disc: () => ({ diameter: size() }),
    square: () => ({ side: size() }),
    triangle: () => ({ second: near(), third: near(), direction: undefined }),
    box: () => ({ size: { x: size(), y: size(), z: size(), w: 0 } }),
    pyramid: () => ({ side: size(), height: size() }),
    torus: () => ({ ring: size(), tube: size() * random.number(0.03, 0.6) }),
  };
  return {
    kind,
    position,
    direction: random.direction(),
    material: { color: { red: 1, green: 1, blue: 1 } },
    ...fields[kind](),
  };
}
