import { add, asVector, dot, scale, subtract, type Tuple } from "../math/tuple.js";
import { cameraAxes, directionThrough, pixelSize } from "../world/camera.js";
import type { View } from "./progressive-renderer.js";
import type { Spot } from "./protocol.js";

/** Lines are cut off at this share of the depth of their far end. */
const NEAR = 1e-2;
/** How far the marker of what lies outside the picture stays from its edge. */
const MARGIN = 0.025;

/** Between the world and the picture of one view. */
export class Projection {
  readonly eye: Tuple;
  readonly axes: ReturnType<typeof cameraAxes>;
  /** The picture's width and height, one unit ahead. */
  private readonly width: number;
  private readonly height: number;

  constructor(private readonly view: View) {
    const { camera, world, size } = view;
    this.eye = asVector(camera.position);
    this.axes = cameraAxes(camera, world.rightHanded ?? false);
    this.width = pixelSize(camera, size) * size.width;
    this.height = pixelSize(camera, size) * size.height;
  }

  depthOf(place: Tuple): number {
    return dot(this.toward(place), this.axes.ahead);
  }

  /** The length that spans the picture's shorter side, at this place. */
  spanAt(place: Tuple): number {
    return Math.abs(this.depthOf(place)) * Math.min(this.width, this.height);
  }

  /** For a place ahead of the camera. */
  spotOf(place: Tuple): Spot {
    const [[x, y], depth] = [this.aside(this.toward(place)), this.depthOf(place)];
    return [0.5 + x / depth, 0.5 + y / depth];
  }

  /** What is seen this way from the camera, or the edge beyond which it lies. */
  markerOf(direction: Tuple): { spot: Spot; isOutside: boolean } {
    const [[x, y], depth] = [this.aside(direction), dot(direction, this.axes.ahead)];
    const least = Math.max(Math.abs(x), Math.abs(y)) / (0.5 - MARGIN);
    const divisor = Math.max(depth, least);
    return { spot: divisor > 0 ? [0.5 + x / divisor, 0.5 + y / divisor] : [0.5, MARGIN], isOutside: depth <= least };
  }

  /** The part of a line that is ahead of the camera. */
  segment(a: Tuple, b: Tuple): Spot[] {
    const [near, far] = this.depthOf(a) < this.depthOf(b) ? [a, b] : [b, a];
    const [from, to] = [this.depthOf(near), this.depthOf(far)];
    if (to <= 0) return [];
    const cut = from < NEAR * to ? (NEAR * to - from) / (to - from) : 0;
    return [this.spotOf(add(near, scale(subtract(far, near), cut))), this.spotOf(far)];
  }

  rayThrough([x, y]: Spot): Tuple {
    const { camera, world, size } = this.view;
    return directionThrough(camera, world.rightHanded ?? false, size, x * size.width, y * size.height);
  }

  toward(place: Tuple): Tuple {
    return subtract(asVector(place), this.eye);
  }

  private aside(direction: Tuple): Spot {
    return [dot(direction, this.axes.right) / this.width, -dot(direction, this.axes.up) / this.height];
  }
}
