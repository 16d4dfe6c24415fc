// How the values of options and settings are written.

import { sizeFault } from "../../image/image.js";
import { point, type Tuple } from "../../math/tuple.js";
import type { Resolution } from "../../world/camera.js";
import { type Convention, conventionFault } from "../../world/conventions/table.js";
import type { Orbit } from "../../world/settings.js";
import { LARGEST_NUMBER } from "../limits.js";
import { parseNumber } from "../number.js";

/** Its message is a clause that says what was expected. */
export class ValueError extends Error {}

export function refuse(expected: string): never {
  throw new ValueError(`expected ${expected}`);
}

export function whole(least: number, most: number): (text: string) => number {
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most
      ? Number(text)
      : refuse(`a whole number from ${least} to ${most}`);
}

export function decimal(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text.trim());
    return value !== undefined && value >= least && value <= most ? value : refuse(`a number from ${least} to ${most}`);
  };
}

export function oneOf<const Choice extends string>(...choices: Choice[]): (text: string) => Choice {
  return (text) => choices.find((choice) => choice === text) ?? refuse(`one of ${choices.join(", ")}`);
}

export function wholeNumbers(pattern: RegExp, text: string, expected: string): number[] {
  return pattern.exec(text)?.slice(1).map(Number) ?? refuse(expected);
}

export function resolution(text: string): Resolution {
  const [width, height] = wholeNumbers(/^(\d+)[x\u00d7 ](\d+)$/i, text, "a width and a height, like 800x600");
  const fault = sizeFault(width, height);
  if (fault) throw new ValueError(fault);
  return { width, height };
}

export function position(text: string): Tuple {
  const parts = text.split(",");
  if (parts.length !== 3) refuse("x,y,z, like 0,1,0");
  const [x, y, z] = parts.map(decimal(-LARGEST_NUMBER, LARGEST_NUMBER));
  return point(x, y, z);
}

export function cameraNumber(text: string): number {
  return /^[1-9]\d{0,8}$/.test(text) ? Number(text) : refuse("a camera's number, from 1");
}

export function conventions(text: string): Convention[] {
  return (text === "none" ? [] : text.split(",")).map((word) => {
    const fault = conventionFault(word.trim());
    return fault ? refuse(fault) : (word.trim() as Convention);
  });
}

export function orbit(text: string): Orbit {
  const parts = text.split(",");
  if (parts.length !== 2) refuse("azimuth,elevation in degrees, like 30,20");
  return { azimuth: decimal(-720, 720)(parts[0]), elevation: decimal(-90, 90)(parts[1]) };
}
