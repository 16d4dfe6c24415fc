import type { Line } from "../text/lines.js";
import type { Level } from "../world/level.js";
import type { World } from "../world/world.js";
import type { AssetLoader } from "./assets.js";

export interface Content {
  readonly world: World;
  /** For a .cub file: the map that the world is one moment of. */
  readonly level?: Level;
  /** For a .rt file: its cameras have four fields. */
  readonly isDialect?: boolean;
}

/** One for each format of scene. */
export interface SceneReader {
  readonly extension: string;
  take(line: Line): void;
  /** Undefined only after it has reported an error. */
  finish(assets: AssetLoader): Promise<Content | undefined>;
}
