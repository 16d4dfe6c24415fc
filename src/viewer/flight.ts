import { add, magnitude, scale } from "../math/tuple.js";
import { place } from "../shapes/placement.js";
import type { Shape } from "../shapes/shape.js";
import { type Camera, cameraAxes } from "../world/camera.js";
import type { World } from "../world/world.js";
import { levelAxes, type Navigator, type Thrust } from "./navigator.js";

const SAMPLED_SHAPES = 200;
/** The seconds that it takes to reach the typical shape. */
const CROSSING_SECONDS = 2;

/** The median distance of the shapes, which neither a giant floor nor a far star can skew. */
function typicalDistance({ shapes }: World, { position }: Camera): number {
  const stride = Math.ceil(shapes.length / SAMPLED_SHAPES);
  const distances = shapes
    .filter((_, i) => i % stride === 0)
    .map((shape) => place(shape, position, false))
    .map(({ bounds, center }) =>
      bounds ? Math.max(magnitude(bounds.center), magnitude(bounds.half)) : magnitude(center),
    )
    .filter((distance) => distance > 0);
  return distances.sort((a, b) => a - b)[(distances.length - 1) >> 1] ?? 1;
}

/** Free flight through a .rt scene. */
export class Flight implements Navigator {
  private readonly speed: number;

  constructor(
    private readonly scene: World,
    public camera: Camera,
  ) {
    this.speed = typicalDistance(scene, scene.cameras[0]) / CROSSING_SECONDS;
  }

  world(): World {
    return this.scene;
  }

  advance(thrust: Thrust, seconds: number): boolean {
    const { camera, scene } = this;
    const { right, up } = levelAxes(camera, scene.rightHanded ?? false);
    const velocity = [
      scale(cameraAxes(camera, false).ahead, thrust.ahead),
      scale(right, thrust.right),
      scale(up, thrust.up),
    ].reduce(add);
    if (magnitude(velocity) > 0)
      this.camera = { ...camera, position: add(camera.position, scale(velocity, this.speed * seconds)) };
    return false;
  }

  describe({ kind, line }: Shape): string {
    return `${kind}, line ${line}`;
  }
}
