import { resolve } from "node:path";
import { Canvas } from "../image/canvas.js";
import { type Image, UnknownFormatError } from "../image/image.js";
import type { Mesh } from "../shapes/mesh.js";
import { quote } from "../text/diagnostic.js";
import { foldersFrom, statIfThere } from "../text/files.js";
import type { Place, Report } from "../text/report.js";
import { describeFailure, regular } from "./failure.js";
import { LEAVE_OUT } from "./remedies.js";

/** A path as a file wrote it, and the place in the scene that answers for it. */
export interface Reference {
  readonly path: string;
  readonly place: Place;
  /** The folder of the file that names it, where that is not the scene. */
  readonly folder?: string;
  /** How the scene came to need it, such as `mesh "a.obj", line 3: `. */
  readonly through?: string;
}

function* candidates(path: string, folder: string): Generator<string> {
  for (const spelling of new Set([path, path.replaceAll("\\", "/")])) {
    for (const above of foldersFrom(folder)) yield resolve(above, spelling);
    yield resolve(spelling);
  }
}

/** Finds and reads the images and meshes of one scene, each once. What fails is reported, and comes back undefined. */
export class AssetLoader {
  /** The files that were read, and the places where a missing one was looked for. */
  readonly files = new Set<string>();
  readonly sought = new Set<string>();
  triangles: number = 0;
  private readonly images = new Map<string, Image | undefined>();
  private readonly meshes = new Map<string, Mesh | undefined>();
  private readonly missed = new WeakSet<Reference>();
  private readonly found = new Map<string, string | undefined>();

  constructor(
    readonly report: Report,
    private readonly folder: string,
    /** Off for those who only want to know which files a scene reads. */
    private readonly decodesImages: boolean = true,
  ) {}

  /** Looks beside the file that names it, then in each folder above, then in the current folder. */
  find({ path, folder = this.folder }: Pick<Reference, "path" | "folder">): string | undefined {
    const key = `${folder}\0${path}`;
    if (!this.found.has(key)) {
      const places = [...candidates(path, folder)];
      const file = places.find((place) => statIfThere(place)?.isFile()) ?? places.find(statIfThere);
      for (const place of file ? [] : places) this.sought.add(place);
      if (file) this.files.add(file);
      this.found.set(key, file);
    }
    return this.found.get(key);
  }

  image(reference: Reference): Promise<Image | undefined> {
    return this.load("image", this.images, reference, async (file) =>
      this.decodesImages ? (await import("../image/read.js")).readImageFile(file) : new Canvas(1, 1),
    );
  }

  mesh(reference: Reference): Promise<Mesh | undefined> {
    return this.load("mesh", this.meshes, reference, async (file) =>
      (await import("./obj/read.js")).readObj(file, reference, this),
    );
  }

  private async load<Asset>(
    kind: string,
    loaded: Map<string, Asset | undefined>,
    reference: Reference,
    read: (file: string) => Promise<Asset>,
  ): Promise<Asset | undefined> {
    const { path, place, through = "" } = reference;
    const name = `${through}${kind} ${quote(path)}`;
    const file = this.find(reference);
    if (file === undefined) {
      // `bumpmap` and a named material use one mention several times.
      if (this.missed.has(reference)) return undefined;
      this.missed.add(reference);
      const hint = "it was looked for beside the file that names it, in each folder above, and in the current folder";
      this.report.forgivable(place, `${name} was not found`, LEAVE_OUT, [hint]);
      return undefined;
    }
    if (!loaded.has(file)) {
      loaded.set(file, undefined);
      try {
        loaded.set(file, await read(regular(file)));
      } catch (error) {
        const message = name + describeFailure(error);
        if (error instanceof UnknownFormatError) this.report.forgivable(place, message, LEAVE_OUT);
        else this.report.error(place, message);
      }
    }
    return loaded.get(file);
  }
}
