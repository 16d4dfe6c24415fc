import type { Camera } from "../camera.js";
import type { World } from "../world.js";

/** One way in which another project reads the same text. `value` is 1 for a switch. */
export interface ConventionRule {
  /** The range of its number; a switch has none. */
  readonly range?: readonly [least: number, most: number];
  /** Its value is a colour, written RRGGBB and held as the number 0xRRGGBB. */
  readonly isColor?: boolean;
  /** What a program with this habit does, in plain words. */
  habit(value: number): string;
  /** What the subject says instead. Without it, the subject leaves the choice free. */
  readonly subject?: string;
  /** Turns the scene that we read into the one that they mean. */
  apply(world: World, value: number): World;
  /** Turns a camera back into the one that they would write. */
  writtenCamera?(camera: Camera, value: number): Camera;
}
