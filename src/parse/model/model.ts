import type { Matrix } from "../../math/matrix.js";
import type { Light } from "../../shading/light.js";
import type { Mesh } from "../../shapes/mesh.js";
import type { InputFile } from "../../text/file-system.js";
import type { Camera } from "../../world/camera.js";
import type { AssetLoader, Located, Reference } from "../assets.js";
import type { BrokenFaces } from "./repair/broken-faces.js";

/** One use of a mesh. Several may share it. */
export interface ModelPart {
  readonly mesh: Mesh;
  /** From the mesh's space into the model's, with any translation. It is invertible, and may mirror. */
  readonly transform?: Matrix;
  /** Its triangles stand in for the file's points or lines. */
  readonly isPointsOrLines?: boolean;
  /** It is drawn, but does not count where the model is fitted or framed. */
  readonly isUnframed?: boolean;
}

/** What a model file holds. Files are right-handed and this is not: every z is negated, and every winding reversed. */
export interface Model {
  /** At least one, each with at least one triangle. */
  readonly parts: readonly ModelPart[];
  readonly cameras: readonly Camera[];
  readonly lights?: readonly Light[];
  /** The names of the sets of materials, or of the plates, that it can be read with. */
  readonly variants?: readonly string[];
  /** The file's own axis that most likely points up. The parts are not turned for it. */
  readonly up: "y" | "z";
  /** Its shape speaks as much for the other axis. */
  readonly isUpDoubtful?: boolean;
}

/** What a reader gives: its positions may be NaN, and its faces wound any way. */
export interface ModelFile extends Omit<Model, "up"> {
  /** Where the format does not say, the text that may name the tool that wrote the file, and a cloud's points. */
  readonly up: Model["up"] | { readonly header: string; readonly points?: Float64Array };
  /** Meshes without normals are to be smooth but for their creases. */
  readonly needsNormals?: boolean;
  /** Those that the reader has left out. */
  readonly broken?: BrokenFaces;
}

export interface ModelReference extends Reference {
  /** One of the model's `variants`, in place of its usual materials. */
  readonly variant?: string;
}

/** Throws a TextError for a damaged file, and adds its triangles to the loader's count. */
export type ModelReader = (
  located: Located,
  file: InputFile,
  assets: AssetLoader,
  variant?: string,
) => Promise<ModelFile>;
