// Phong's shading of a G-buffer, in each of the styles that students give it.
import { type Color, levelsOf, WHITE } from "../../math/color.js";
import { magnitude, subtract } from "../../math/tuple.js";
import type { Habits } from "../styles.js";
import type { Program } from "./program.js";
import { type GBuffer, TERM } from "./trace.js";

/** As minirt shades without conventions. */
const PHONG = { diffuse: 0.9, specular: 0.9, shininess: 200 };
/** The logarithm of a highlight too faint to show. */
const FAINT = -7;
const OPAQUE = 255 << 24;

const channelsOf = ({ red, green, blue }: Color, factor: number = 1): number[] =>
  [red, green, blue].map((channel) => channel * factor);

/** The numbers that the hot loop needs, in one layout of fields. */
class Shader {
  private readonly colors: Float64Array;
  private readonly lights: Float64Array;
  private readonly ambient: Float64Array;
  private readonly diffuse: number = 0.5;
  private readonly specular: number = 0.5;
  private readonly shininess: number = 0.5;
  private readonly inShadow: number = 0.5;
  private readonly gamma: number = 0.5;
  /** Light fades with this power of the distance, and is as bright as written at `reach`. */
  private readonly power: number = 0.5;
  private readonly reach: number = 0.5;
  /** The shares of the ambient, the diffuse and the specular light that the shape's colour tints: 0 or 1. */
  private readonly ambientTint: number;
  private readonly diffuseTint: number;
  private readonly specularTint: number;
  private readonly maxLight: number;
  private readonly highlightTerm: number;
  private readonly isScaled: boolean;
  private readonly overflow: Program["overflow"];

  constructor({ solids, lamps, ambient, camera, overflow }: Program, habits: Habits) {
    const written = lamps.map(({ color, brightness }) =>
      channelsOf(habits["white-lights"] ? WHITE : color, brightness),
    );
    this.colors = new Float64Array(solids.flatMap(({ color }) => channelsOf(color)));
    this.lights = new Float64Array(written.flat().map((light) => light * (habits["light-scale"] ?? 1)));
    this.ambient = new Float64Array(channelsOf(ambient.color, ambient.ratio * (habits["ambient-scale"] ?? 1))).map(
      (own, channel) => written.reduce((sum, light) => sum + light[channel] * (habits["lamp-ambient"] ?? 0), own),
    );
    this.diffuse = habits["mandatory-shading"] ? 1 : PHONG.diffuse;
    this.specular = habits.highlight ?? (habits["mandatory-shading"] ? 0 : PHONG.specular);
    this.shininess = habits.shininess ?? PHONG.shininess;
    this.inShadow = habits["shadow-light"] ?? 0;
    this.gamma = habits.gamma ?? 1;
    this.power = habits.falloff ? 2 : (habits.fading ?? 0);
    this.reach =
      habits.falloff ?? Math.max(1, ...lamps.map(({ position }) => magnitude(subtract(position, camera.position))));
    this.ambientTint = habits["untinted-ambient"] ? 0 : 1;
    this.diffuseTint = habits["untinted-diffuse"] ? 0 : 1;
    this.specularTint = habits["tinted-highlights"] ? 1 : 0;
    this.maxLight = habits["clamped-light"] ? 1 : 1e6;
    this.highlightTerm = habits["blinn-highlights"] ? TERM.blinn : TERM.phong;
    this.isScaled = habits["scaled-overflow"] !== undefined;
    this.overflow = overflow;
  }

  /** Leaves the background as it is. */
  paint(numbers: Int32Array, terms: Float32Array, pixels: Int32Array): void {
    const { colors, lights, ambient, ambientTint, diffuseTint, specularTint, maxLight } = this;
    const stride = (lights.length / 3) * TERM.count;
    for (let sample = 0; sample < numbers.length; sample++) {
      if (numbers[sample] === 0) continue;
      let red = ambient[0] * ambientTint;
      let green = ambient[1] * ambientTint;
      let blue = ambient[2] * ambientTint;
      let addedRed = ambient[0] - red;
      let addedGreen = ambient[1] - green;
      let addedBlue = ambient[2] - blue;
      for (let i = 0, at = (sample * stride) | 0; i < lights.length; i += 3, at += TERM.count) {
        let strength = terms[at + TERM.isShadowed] > 0 ? this.inShadow : 1;
        if (terms[at + TERM.cosine] === 0 || strength === 0) continue;
        if (this.power > 0) strength *= Math.exp(this.power * Math.log(this.reach / terms[at + TERM.distance]));
        const exponent = this.shininess * terms[at + this.highlightTerm];
        const gloss = this.specular > 0 && exponent > FAINT ? strength * this.specular * Math.exp(exponent) : 0;
        const matte = strength * this.diffuse * terms[at + TERM.cosine];
        const tinted = matte * diffuseTint + gloss * specularTint;
        const added = matte + gloss - tinted;
        red += lights[i] * tinted;
        green += lights[i + 1] * tinted;
        blue += lights[i + 2] * tinted;
        addedRed += lights[i] * added;
        addedGreen += lights[i + 1] * added;
        addedBlue += lights[i + 2] * added;
      }
      const color = 3 * numbers[sample] - 3;
      red = colors[color] * Math.min(red, maxLight) + addedRed;
      green = colors[color + 1] * Math.min(green, maxLight) + addedGreen;
      blue = colors[color + 2] * Math.min(blue, maxLight) + addedBlue;
      const scale = this.isScaled ? 1 / Math.max(1, red, green, blue) : 1;
      const rgb = (this.level(red * scale) << 16) | (this.level(green * scale) << 8) | this.level(blue * scale);
      pixels[sample] = ((rgb >> 16) & 255) | (rgb & 0xff00) | ((rgb & 255) << 16) | OPAQUE;
    }
  }

  private level(value: number): number {
    const level = (255 * (this.gamma === 1 ? value : Math.exp(Math.log(value) / this.gamma)) + 0.5) | 0;
    if (level < 256 || this.overflow === "spills") return level;
    return this.overflow ? level & 255 : 255;
  }
}

/** RGBA for each sample. Of the habits, only those of shading count here. */
export function shade(program: Program, habits: Habits, { numbers, terms }: GBuffer): Uint8Array {
  const [red, green, blue] = levelsOf(habits.background ?? 0);
  const pixels = new Int32Array(numbers.length).fill(red | (green << 8) | (blue << 16) | OPAQUE);
  new Shader(program, habits).paint(numbers, terms, pixels);
  return new Uint8Array(pixels.buffer);
}
