import { radians } from "../math/transform.js";
import type { Tuple } from "../math/tuple.js";
import { medianDistance } from "../world/world.js";
import type { CameraController } from "./camera-controller.js";
import { dollied, panned } from "./orbit.js";
import type { ProgressiveRenderer, View } from "./progressive-renderer.js";
import { Projection } from "./projection.js";
import type { Gesture, Spot } from "./protocol.js";

/** For a drag across the picture's shorter side. */
const ORBIT_ANGLE = radians(240);
const FACTOR_PER_STEP = 1.15;
/** The least and the most that the picture spans, in radii of the model. */
const [MIN_SPAN, MAX_SPAN] = [0.002, 40];
/** A floor at this many times the typical distance would throw the camera out of the scene. */
const HORIZON = 20;

/** The drags and turns of the wheel that move the camera about a point of the scene. */
export class Gestures {
  private drag: { readonly gesture: Gesture; readonly anchor: Tuple; spot: Spot } | undefined;

  constructor(
    private readonly controller: CameraController,
    private readonly renderer: Pick<ProgressiveRenderer, "pick">,
  ) {}

  /** `selected` is the pivot of the selection. */
  async begin(gesture: Gesture, spot: Spot, view: View, selected?: Tuple): Promise<void> {
    const pivot = gesture === "orbit" ? (selected ?? this.middleOfModel(view)) : undefined;
    this.drag = { gesture, spot, anchor: pivot ?? (await this.anchorAt(spot, view)) };
  }

  follow(to: Spot, view: View): void {
    if (!this.drag) return;
    const { gesture, anchor, spot: from } = this.drag;
    const { width, height } = view.size;
    const perPixel = ORBIT_ANGLE / Math.min(width, height);
    if (gesture === "pan") this.controller.moveTo(panned(new Projection(view), anchor, from, to));
    else this.controller.orbit((to[0] - from[0]) * width * perPixel, (from[1] - to[1]) * height * perPixel, anchor);
    this.drag.spot = to;
  }

  /** Towards what is under the pointer, which it never passes. */
  async dolly(steps: number, spot: Spot, view: View): Promise<void> {
    const { studio } = this.controller;
    if (!studio) return;
    const [projection, anchor] = [new Projection(view), await this.anchorAt(spot, view)];
    const span = projection.spanAt(anchor) / studio.radius;
    const [least, most] = [Math.min(1, MIN_SPAN / span), Math.max(1, MAX_SPAN / span)];
    this.controller.moveTo(dollied(projection, anchor, Math.max(least, Math.min(most, FACTOR_PER_STEP ** steps))));
  }

  /** Undefined in a close-up, where a turn about it would throw the detail out of the picture. */
  private middleOfModel(view: View): Tuple | undefined {
    const { studio } = this.controller;
    if (!studio) return undefined;
    const projection = new Projection(view);
    const isWhole = projection.depthOf(studio.center) > 0 && projection.spanAt(studio.center) > 0.7 * studio.radius;
    return isWhole ? studio.center : undefined;
  }

  /** The point under the pointer, or else one as far ahead as the model or the typical shape. */
  private async anchorAt(spot: Spot, view: View): Promise<Tuple> {
    const { studio } = this.controller;
    const seen = await this.renderer.pick(view, ...spot);
    const projection = new Projection(view);
    const depth = studio
      ? Math.max(projection.depthOf(studio.center), studio.radius / 10)
      : medianDistance(view.world, view.camera.position);
    if (seen && (studio ? studio.holds(seen.point) : projection.depthOf(seen.point) < HORIZON * depth))
      return seen.point;
    return projection.placeAt(spot, depth);
  }
}
