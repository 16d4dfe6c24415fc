import type { Picture } from "../context/pass.js";

/** How a picture is of no use. */
export type Symptom =
  "no shape is seen" | "the picture is all black" | "the picture is nearly black" | "the picture is one flat colour";

/** In levels of 255. */
const [NEARLY_BLACK, FLAT_RANGE] = [12, 6];
/** A picture is flat in spite of this share of other pixels. */
const SPECK = 0.001;
/** Fewer pixels may well be alike by chance. */
const MIN_PIXELS = 64;
/** A good picture shows itself in this many, which spares a quick render a look at all. */
const GLANCE = 1021;

/** Of every `step`th pixel: the brightest level, and the share that is unlike the first. */
function survey(data: Uint8Array, step: number): { brightest: number; unlike: number } {
  let [brightest, unlike] = [0, 0];
  for (let at = 0; at < data.length; at += 4 * step) {
    let distance = 0;
    for (let channel = 0; channel < 4; channel++)
      distance = Math.max(distance, Math.abs(data[at + channel] - data[channel]));
    brightest = Math.max(brightest, data[at], data[at + 1], data[at + 2]);
    if (distance > FLAT_RANGE) unlike++;
  }
  return { brightest, unlike: (4 * step * unlike) / data.length };
}

export function symptomOf({ canvas: { data }, sawShape }: Picture): Symptom | undefined {
  if (!sawShape) return "no shape is seen";
  const glance = survey(data, 1 + 2 * Math.floor(data.length / 8 / GLANCE));
  if (glance.brightest > NEARLY_BLACK && glance.unlike > 20 * SPECK) return undefined;
  const { brightest, unlike } = survey(data, 1);
  if (brightest === 0) return "the picture is all black";
  if (data.length < 4 * MIN_PIXELS) return undefined;
  if (brightest <= NEARLY_BLACK) return "the picture is nearly black";
  return unlike > SPECK ? undefined : "the picture is one flat colour";
}
