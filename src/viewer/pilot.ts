import { isDeepStrictEqual } from "node:util";
import { radians } from "../math/transform.js";
import type { Content } from "../parse/reader.js";
import { type Camera, pixelSize, type Resolution } from "../world/camera.js";
import { chooseCamera, framed } from "../world/framing.js";
import type { CameraSettings } from "../world/settings.js";
import { Flight } from "./flight.js";
import { balance, type Navigator, thrustOf, turned } from "./navigator.js";
import type { Motion } from "./protocol.js";
import { Walk } from "./walk.js";

const DEGREES_PER_SECOND = 100;
const FOV_PER_STEP = 1.06;
const [NARROWEST, WIDEST] = [1, 160];
/** After a stall, a held key must not throw the camera across the scene. */
const LONGEST_STEP_SECONDS = 0.25;

/** Turns keys, drags and the wheel into the motion of a camera. */
export class Pilot {
  navigator!: Navigator;
  private held: readonly Motion[] = [];
  private lastTime: number = performance.now();

  constructor(
    public content: Content,
    private cameraIndex: number,
    aim: CameraSettings,
  ) {
    this.board(chooseCamera(content.world, { ...aim, camera: cameraIndex + 1 }));
  }

  /** A camera that is to fit the picture finds its place only once the window's size is known. */
  frame(size: Resolution): void {
    this.navigator.camera = framed(this.content.world, this.navigator.camera, size);
  }

  /** The camera stays where the user took it, unless the file's own has been edited. */
  replaceContent(content: Content): void {
    const before = this.written;
    this.content = content;
    this.cameraIndex = Math.min(this.cameraIndex, content.world.cameras.length - 1);
    this.board(isDeepStrictEqual(before, this.written) ? this.navigator.camera : this.written);
  }

  /** Gives the number of the camera that it has switched to, from 1. */
  nextCamera(): number {
    this.cameraIndex = (this.cameraIndex + 1) % this.content.world.cameras.length;
    this.navigator.camera = this.written;
    return this.cameraIndex + 1;
  }

  hold(motions: readonly Motion[]): void {
    // So that a tap between two frames counts too.
    this.advance();
    this.held = motions;
  }

  /** The view turns the way the pointer goes, by the angle that the drag spans. */
  drag(x: number, y: number, size: Resolution): void {
    const angle = (pixels: number): number => Math.atan(pixels * pixelSize(this.navigator.camera, size));
    this.turn(angle(x * size.width), -angle(y * size.height));
  }

  zoom(steps: number): void {
    const { camera } = this.navigator;
    this.navigator.camera = {
      ...camera,
      fov: Math.max(NARROWEST, Math.min(WIDEST, camera.fov * FOV_PER_STEP ** steps)),
    };
  }

  /** Catches up with the clock, and tells whether anything is still in motion. */
  advance(): boolean {
    const { held, navigator } = this;
    const now = performance.now();
    const seconds = Math.min(LONGEST_STEP_SECONDS, (now - this.lastTime) / 1000);
    this.lastTime = now;
    const angle = radians(Math.min(DEGREES_PER_SECOND, 2 * navigator.camera.fov)) * seconds;
    this.turn(angle * balance(held, "turnRight", "turnLeft"), angle * balance(held, "lookUp", "lookDown"));
    return navigator.advance(thrustOf(held), seconds) || held.some((motion) => motion !== "hurry");
  }

  private get written(): Camera {
    return this.content.world.cameras[this.cameraIndex];
  }

  private turn(yaw: number, pitch: number): void {
    this.navigator.camera = turned(this.navigator.camera, this.content.world.rightHanded ?? false, yaw, pitch);
  }

  private board(camera: Camera): void {
    const { world, level } = this.content;
    this.navigator = level
      ? new Walk(level, camera, this.navigator instanceof Walk ? this.navigator : undefined)
      : new Flight(world, camera);
  }
}
