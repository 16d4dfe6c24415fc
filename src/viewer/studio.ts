import { isDeepStrictEqual } from "node:util";
import { add, asVector, dot, magnitude, point, scale, subtract, type Tuple } from "../math/tuple.js";
import { boundsOf } from "../shapes/extent.js";
import type { Shape } from "../shapes/shape.js";
import { isCatcher } from "../shapes/shape.js";
import { type Camera, cameraAxes } from "../world/camera.js";
import { withLightTurned } from "../world/turntable.js";
import type { World } from "../world/world.js";
import { Flight } from "./flight.js";
import { levelAxes } from "./navigation.js";
import { orbited, rotationBetween } from "./orbit.js";

/** Enough to give a camera that looks straight up or down a heading. */
const OFF_POLE = 1e-4;

/** With y as its up. A model's own camera may have any. */
function levelled(camera: Camera): Camera {
  if (!camera.up) return camera;
  const { ahead, up } = cameraAxes(camera, false);
  return { ...camera, up: undefined, direction: add(ahead, scale(up, -OFF_POLE * ahead.y)) };
}

/** The light keeps to the camera's heading. It stays overhead until the camera looks up, and then tips with it. */
function lightFrame(camera: Camera): Camera {
  const level = levelled(camera);
  return level.direction.y > 0 ? level : { ...level, direction: levelAxes(level, false).ahead };
}

/** A model in its studio. The light goes along with the camera, as if the model turned. */
export class Studio extends Flight {
  /** Of a ball around the model. */
  readonly center: Tuple;
  readonly radius: number;
  private readonly withoutFloor: readonly Shape[];
  private shown: { key: unknown; world: World } | undefined;

  /** From `litFor`, the light is that of a render. */
  constructor(
    scene: World,
    camera: Camera,
    public litFor: Camera,
  ) {
    super(scene, camera);
    this.withoutFloor = scene.shapes.filter((shape) => !isCatcher(shape));
    const box = boundsOf(this.withoutFloor, scene.rightHanded);
    this.center = box?.center ?? point(0, 0, 0);
    this.radius = (box && magnitude(box.half)) || 1;
  }

  override world(): World {
    const { scene, camera, litFor } = this;
    const isTurned = camera.direction !== litFor.direction;
    // From below, the floor's shadow would lie over the model.
    const isBelow = camera.ortho === undefined ? camera.position.y < 0 : camera.direction.y > 0;
    const key = [isTurned && camera.direction, isBelow];
    if (this.shown && isDeepStrictEqual(this.shown.key, key)) return this.shown.world;
    const turn = rotationBetween(lightFrame(litFor), lightFrame(camera));
    const lit = isTurned ? withLightTurned(scene, turn, this.center) : scene;
    this.shown = { key, world: isBelow ? { ...lit, shapes: this.withoutFloor } : lit };
    return this.shown.world;
  }

  holds(place: Tuple): boolean {
    return magnitude(asVector(subtract(place, this.center))) <= this.radius;
  }

  orbit(yaw: number, pitch: number, pivot: Tuple = this.center): void {
    const camera = orbited(levelled(this.camera), this.scene.rightHanded ?? false, pivot, yaw, pitch);
    const { ahead } = cameraAxes(camera, false);
    // An orthographic camera sees nothing behind it, and loses nothing by backing away.
    const depth = dot(asVector(subtract(this.center, camera.position)), ahead);
    const back = camera.ortho === undefined ? 0 : Math.max(0, 2 * this.radius - depth);
    this.camera = { ...camera, position: add(camera.position, scale(ahead, -back)) };
  }
}
