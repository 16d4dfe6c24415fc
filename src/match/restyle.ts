// Changes to a world that let a trial ask a narrower question.
import { addColors, color, scaleColor } from "../math/color.js";
import type { Shape } from "../shapes/shape.js";
import type { World } from "../world/world.js";

/** No two programs lay checkers out alike, so each pattern becomes its mean colour. */
export function withoutPatterns(world: World): World {
  const plain = (shape: Shape): Shape => {
    const { pattern, ...material } = shape.material;
    return pattern
      ? { ...shape, material: { ...material, color: scaleColor(addColors(...pattern.colors), 0.5) } }
      : shape;
  };
  return { ...world, shapes: world.shapes.map(plain) };
}

/** Paints each shape in the colour that spells its number, from 1. */
export function numbered({ cameras, shapes, rightHanded }: World): World {
  const painted = shapes.map((shape, i): Shape => {
    const [red, green, blue] = [0, 8, 16].map((shift) => (((i + 1) >> shift) & 255) / 255);
    const material = { color: color(red, green, blue), emit: 1, diffuse: 0, specular: 0 };
    return shape.kind === "mesh"
      ? { ...shape, material, mesh: { positions: shape.mesh.positions, materials: [{}] } }
      : { ...shape, material };
  });
  return { cameras, rightHanded, lights: [], shapes: painted };
}
