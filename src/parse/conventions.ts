// Other projects' readings of the same text. Each turns the scene that we read into the one that they mean.
import { add, negate, normalize, scale, type Tuple } from "../math/tuple.js";
import type { Cone } from "../shapes/cone.js";
import type { Cylinder } from "../shapes/cylinder.js";
import type { Shape } from "../shapes/shape.js";
import type { World } from "../world/world.js";

function replacing<Kind extends Shape["kind"]>(
  kind: Kind,
  replace: (shape: Extract<Shape, { kind: Kind }>) => Shape | Shape[],
): (world: World) => World {
  return (world) => ({
    ...world,
    shapes: world.shapes.flatMap((shape) =>
      shape.kind === kind ? replace(shape as Extract<Shape, { kind: Kind }>) : shape,
    ),
  });
}

/** The point this far along a shape's axis. */
function along({ position, direction, transform }: Cone | Cylinder, distance: number): Tuple {
  const step = scale(normalize(direction), distance);
  return add(position, transform?.multiplyTuple(step) ?? step);
}

const CONVENTIONS = {
  "right-handed": (world: World): World => ({ ...world, rightHanded: true }),
  "vertical-fov": (world: World): World => ({
    ...world,
    cameras: world.cameras.map((camera) => ({ ...camera, verticalFov: true })),
  }),
  "cylinder-base": replacing("cylinder", (cylinder) => ({
    ...cylinder,
    position: along(cylinder, cylinder.height / 2),
  })),
  "open-cylinders": replacing("cylinder", (cylinder) => ({ ...cylinder, open: true })),
  "cone-base": replacing("cone", (cone) => ({
    ...cone,
    position: along(cone, cone.height),
    direction: negate(cone.direction),
  })),
  "double-cone": replacing("cone", (cone) => {
    const half = { ...cone, height: cone.height / 2, diameter: (cone.diameter * cone.height) / 2 };
    return [half, { ...half, direction: negate(cone.direction) }];
  }),
};

export type Convention = keyof typeof CONVENTIONS;

export const CONVENTION_NAMES = Object.keys(CONVENTIONS) as Convention[];

/** Always in the same order, and each once. */
export function applyConventions(world: World, conventions: readonly Convention[]): World {
  const unknown = conventions.find((name) => !CONVENTION_NAMES.includes(name));
  if (unknown !== undefined) throw new RangeError(`unknown convention "${unknown}"`);
  return CONVENTION_NAMES.filter((name) => conventions.includes(name)).reduce(
    (so, name) => CONVENTIONS[name](so),
    world,
  );
}
