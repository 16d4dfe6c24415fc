import { add, magnitude, scale } from "../math/tuple.js";
import type { Shape } from "../shapes/shape.js";
import { type Camera, cameraAxes } from "../world/camera.js";
import { medianDistance, type World } from "../world/world.js";
import { levelAxes, type Navigation, type Thrust } from "./navigation.js";

/** The seconds that it takes to reach the typical shape. */
const CROSSING_SECONDS = 2;

/** Free flight through a .rt scene. */
export class Flight implements Navigation {
  private readonly speed: number;

  constructor(
    protected readonly scene: World,
    public camera: Camera,
  ) {
    this.speed = medianDistance(scene, scene.cameras[0].position) / CROSSING_SECONDS;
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
