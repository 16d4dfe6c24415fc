import { appendFileSync } from "node:fs";
import { APNG_END, ApngEncoder } from "../../image/write/apng.js";
import type { MovieShape } from "../../image/write/movie-shape.js";
import type { Movie } from "./recorder.js";

export function recordApng(file: string, shape: MovieShape): Movie {
  const encoder = new ApngEncoder(shape);
  return {
    add: async (frame) => appendFileSync(file, await encoder.encode(frame)),
    finish: async () => appendFileSync(file, APNG_END),
    abandon: async () => undefined,
  };
}
