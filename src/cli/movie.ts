import type { Image } from "../image/image.js";
import type { MovieShape } from "../image/write/movie-shape.js";

export interface Movie {
  /** The frame's pixels are needed only until this resolves. */
  add(frame: Image): Promise<void>;
  /** Only now does the file appear. */
  finish(): Promise<void>;
  /** Leaves no trace. It is harmless after `finish` or a failure. */
  abandon(): Promise<void>;
}

export function isMovieName(path: string): boolean {
  return /\.(gif|apng|mp4|webm)$/i.test(path);
}

/** Fails at once if the file cannot be written, or needs an ffmpeg that is not there. */
export async function openMovie(path: string, shape: MovieShape): Promise<Movie> {
  return (await import("./movies/movie-file.js")).openMovieFile(path, shape);
}
