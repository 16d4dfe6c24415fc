import { type Diagnostic, formatDiagnostic } from "../text/diagnostic.js";
import type { World } from "../world/world.js";
import { type Inspection, inspectScene, type ReadOptions, type Source } from "./inspect.js";

export interface Scene {
  readonly world: World;
  readonly warnings: readonly Diagnostic[];
  /** The images, meshes, material files and `.minirtrc` that it read. */
  readonly files: readonly string[];
  /** Only where some value moves: the world at a moment from 0 to 1. Rejects with a SceneError if it has errors then. */
  readonly worldAt?: (at: number) => Promise<World>;
}

/** A scene has errors. The message lists them, with its warnings, as the command does. */
export class SceneError extends Error {
  override readonly name: string = "SceneError";

  constructor(
    file: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(diagnostics.map((diagnostic) => formatDiagnostic(file, diagnostic)).join("\n"));
  }
}

export interface ParseOptions extends ReadOptions {
  /** Where its images and meshes are looked for first; by default the current folder. */
  readonly folder?: string;
}

/** Reads a .rt or .cub file with its images and meshes, or a model into its studio. Rejects with a SceneError if it has errors. */
export function readScene(path: string, options: ReadOptions = {}): Promise<Scene> {
  return sceneFrom({ path }, options);
}

/** Like `readScene`, for text, its bytes, or a stream of them. */
export function parseScene(
  text: string | Uint8Array | AsyncIterable<Uint8Array>,
  options: ParseOptions = {},
): Promise<Scene> {
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  return sceneFrom({ folder: options.folder, chunks: bytes instanceof Uint8Array ? [bytes] : bytes }, options);
}

async function sceneFrom(source: Source, options: ReadOptions): Promise<Scene> {
  const inspection = await inspectScene(source, options);
  const { diagnostics, files, inspectAt } = inspection;
  const name = source.path ?? "<scene>";
  const scene = { world: worldOf(name, inspection), warnings: diagnostics, files };
  return inspectAt ? { ...scene, worldAt: async (at) => worldOf(name, await inspectAt(at)) } : scene;
}

/** `when` starts each message. */
export function worldOf(name: string, { world, diagnostics }: Inspection, when: string = ""): World {
  if (world) return world;
  const dated = (each: Diagnostic): Diagnostic =>
    each.severity === "error" ? { ...each, message: when + each.message } : each;
  throw new SceneError(name, diagnostics.map(dated));
}
