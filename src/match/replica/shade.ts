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

const channelsOf = ({ red, green, blue }: Color, factor: number = 1): number[] =>
  [red, green, blue].map((channel) => channel * factor);

/** RGBA for each sample. Of the habits, only those of shading count here. */
export function shade(program: Program, habits: Habits, { numbers, terms }: GBuffer): Uint8Array {
  const { solids, lamps, overflow } = program;
  const { gamma = 1, falloff = 0, fading = 0, shininess = PHONG.shininess } = habits;
  const diffuse = habits["mandatory-shading"] ? 1 : PHONG.diffuse;
  const specular = habits.highlight ?? (habits["mandatory-shading"] ? 0 : PHONG.specular);
  const colors = Float64Array.from(solids.flatMap(({ color }) => channelsOf(color)));
  const written = lamps.map(({ color, brightness }) => channelsOf(habits["white-lights"] ? WHITE : color, brightness));
  const lights = Float64Array.from(written.flat(), (light) => light * (habits["light-scale"] ?? 1));
  const ambient = Float64Array.from(
    channelsOf(program.ambient.color, program.ambient.ratio * (habits["ambient-scale"] ?? 1)),
    (own, channel) => written.reduce((sum, light) => sum + light[channel] * (habits["lamp-ambient"] ?? 0), own),
  );
  const usualDistance = Math.max(
    1,
    ...lamps.map(({ position }) => magnitude(subtract(position, program.camera.position))),
  );
  const highlightTerm = habits["blinn-highlights"] ? TERM.blinn : TERM.phong;
  const inShadow = habits["shadow-light"] ?? 0;
  const [isTinted, isClamped, isScaled, isAmbientUntinted, isDiffuseUntinted] = (
    ["tinted-highlights", "clamped-light", "scaled-overflow", "untinted-ambient", "untinted-diffuse"] as const
  ).map((name) => habits[name] !== undefined);
  const [skyRed, skyGreen, skyBlue] = levelsOf(habits.background ?? 0);
  const pixels = new Int32Array(numbers.length).fill(skyRed | (skyGreen << 8) | (skyBlue << 16) | (255 << 24));
  const [matte, gloss, sum] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];
  for (let sample = 0; sample < numbers.length; sample++) {
    if (numbers[sample] === 0) continue;
    matte[0] = matte[1] = matte[2] = gloss[0] = gloss[1] = gloss[2] = 0;
    for (let i = 0, at = sample * lamps.length * TERM.count; i < lights.length; i += 3, at += TERM.count) {
      let strength = terms[at + TERM.isShadowed] ? inShadow : 1;
      if (terms[at + TERM.cosine] === 0 || strength === 0) continue;
      if (falloff) strength *= (falloff / terms[at + TERM.distance]) ** 2;
      if (fading) strength *= Math.exp(fading * Math.log(usualDistance / terms[at + TERM.distance]));
      const exponent = shininess * terms[at + highlightTerm];
      const highlight = specular > 0 && exponent > FAINT ? strength * specular * Math.exp(exponent) : 0;
      for (let channel = 0; channel < 3; channel++) {
        matte[channel] += lights[i + channel] * strength * diffuse * terms[at + TERM.cosine];
        gloss[channel] += lights[i + channel] * highlight;
      }
    }
    for (let channel = 0; channel < 3; channel++) {
      let tinted = 0;
      let untinted = 0;
      if (isAmbientUntinted) untinted += ambient[channel];
      else tinted += ambient[channel];
      if (isDiffuseUntinted) untinted += matte[channel];
      else tinted += matte[channel];
      if (isTinted) tinted += gloss[channel];
      else untinted += gloss[channel];
      sum[channel] = colors[3 * numbers[sample] - 3 + channel] * (isClamped && tinted > 1 ? 1 : tinted) + untinted;
    }
    const largest = isScaled ? Math.max(1, sum[0], sum[1], sum[2]) : 1;
    let rgb = 0;
    for (let channel = 0; channel < 3; channel++) {
      const value = sum[channel] / largest;
      const level = (255 * (gamma === 1 ? value : Math.exp(Math.log(value) / gamma)) + 0.5) | 0;
      rgb = (rgb << 8) | (level < 256 || overflow === "spills" ? level : overflow ? level & 255 : 255);
    }
    pixels[sample] = ((rgb >> 16) & 255) | (rgb & 0xff00) | ((rgb & 255) << 16) | (255 << 24);
  }
  return new Uint8Array(pixels.buffer);
}
