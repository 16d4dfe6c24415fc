import type { Image } from "../../image/image.js";
import type { MovieShape } from "../../image/write/movie-shape.js";

export interface Movie {
  /** The frame's pixels are needed only until this resolves. */
  add(frame: Image): Promise<void>;
  /** Only now does the file appear. */
  finish(): Promise<void>;
  /** Leaves no trace. It is harmless after `finish` or a failure. */
  abandon(): Promise<void>;
}

/** Starts a movie in the empty file at this path. */
export type Recorder = (file: string, shape: MovieShape) => Movie;
