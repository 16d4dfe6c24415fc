// Single rays, to find out what stands where.
import { add, asVector, magnitude, normalize, scale, subtract, type Tuple, vector } from "../../math/tuple.js";
import type { Light } from "../../shading/light.js";
import { isFlat, type Shape } from "../../shapes/shape.js";
import { directionThrough } from "../../world/camera.js";
import type { World } from "../../world/world.js";
import type { Shot } from "../shot.js";
import type { Sighting, Stage } from "../stage.js";

/** A ray that goes on from a surface starts this share of its way beyond or before it. */
const STEP = 1e-4;
const MOST_CROSSINGS = 32;
/** Along no axis, where it might run in a face. */
const ASKEW = normalize(vector(0.31, 0.83, 0.47));

export interface SeenPoint {
  readonly shape: Shape;
  /** Just in front of its surface. */
  readonly point: Tuple;
}

export class Probes {
  /** The stage holds this world. */
  constructor(
    private readonly stage: Stage,
    private readonly world: World,
    private readonly shot: Shot,
  ) {}

  /** What the camera sees on a grid over its picture. */
  async grid(side: number): Promise<SeenPoint[]> {
    const { shot, world } = this;
    const seen: SeenPoint[] = [];
    for (let cell = 0; cell < side * side; cell++) {
      const [x, y] = [((cell % side) + 0.5) / side, (Math.floor(cell / side) + 0.5) / side];
      const direction = directionThrough(
        shot.camera,
        world.rightHanded ?? false,
        shot,
        x * shot.width,
        y * shot.height,
      );
      const hit = await this.cast(shot.camera.position, direction);
      if (hit)
        seen.push({ shape: hit.shape, point: add(shot.camera.position, scale(direction, hit.distance * (1 - STEP))) });
    }
    return seen;
  }

  /** The solids that a point is inside: a ray from there leaves them before it has entered them. */
  async enclosing(point: Tuple): Promise<Shape[]> {
    const isInside = new Map<Shape, boolean>();
    for (let crossing = 0, passed = 0; crossing < MOST_CROSSINGS; crossing++) {
      const hit = await this.cast(add(point, scale(ASKEW, passed)), ASKEW);
      if (!hit) break;
      if (!isInside.has(hit.shape)) isInside.set(hit.shape, !hit.isEntering);
      passed = (passed + hit.distance) * (1 + STEP);
    }
    return [...isInside.keys()].filter((shape) => isInside.get(shape) && !isFlat(shape) && shape.kind !== "mesh");
  }

  /** The opaque shape that is first between a point and a light. */
  async blocker(point: Tuple, light: Light): Promise<Shape | undefined> {
    const way = light.kind === "sun" ? scale(light.direction, -1) : asVector(subtract(light.position, point));
    const hit = magnitude(way) > 0 ? await this.cast(point, way) : undefined;
    const isBetween = hit && (light.kind === "sun" || hit.distance < magnitude(way) * (1 - STEP));
    return isBetween && !hit.shape.material.transparency ? hit.shape : undefined;
  }

  private cast(position: Tuple, direction: Tuple): Promise<Sighting | undefined> {
    const { stage, shot } = this;
    const camera = { position, direction, fov: 1, aperture: shot.camera.aperture };
    return stage.probe({ ...shot, camera }, shot.width / 2, shot.height / 2);
  }
}
