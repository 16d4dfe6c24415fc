import type { Canvas } from "../image/canvas.js";
import { PngEncoder } from "../image/write/png.js";
import type { Shot } from "../render/shot.js";
import type { ShootOptions } from "../render/stage.js";
import type { World } from "../world/world.js";
import { Failure } from "./errors.js";
import { encodePicture, type StillFormat, stillFormatOf } from "./formats.js";
import { leaveSignalsToSystem } from "./signals.js";
import { writeWhole } from "./write-file.js";

/** Finishing the PNG of a larger picture may take a while. */
const FEW_PIXELS = 2 ** 23;

/** The file of one rendered picture. It is made before the render, and refuses a format that cannot hold the shot. */
export class Still {
  private readonly format: StillFormat | undefined;
  private encoder: PngEncoder | undefined;
  private film: Uint8Array | undefined;
  private edges: Uint8Array | undefined;

  constructor(
    private readonly path: string,
    private readonly world: World,
    private readonly shot: Shot,
  ) {
    this.format = stillFormatOf(path);
    if (this.format && shot.slice)
      throw new Failure(`cannot write ${path}: a slice is a PNG; give this format to minirt merge`);
    if (this.format === "hdr" && !shot.gi)
      throw new Failure(`cannot write ${path}: an HDR file holds linear light, which needs --gi`);
  }

  /** What the format asks of the render. */
  get renderOptions(): ShootOptions & Pick<Shot, "rgbe"> {
    if (this.format) return this.format === "hdr" ? { rgbe: true } : {};
    return {
      onRows: (growing, rows) => {
        this.encoder ??= new PngEncoder(growing, this.shot.transparent);
        this.encoder.advance(rows);
      },
      onFilm: (sums, edges) => {
        this.film = sums;
        this.edges = edges;
      },
    };
  }

  /** Gives the bytes that it wrote. */
  async write(canvas: Canvas): Promise<Uint8Array> {
    const { path, format, shot } = this;
    if (format || shot.slice || canvas.width * canvas.height > FEW_PIXELS) await leaveSignalsToSystem();
    const file = await (format ? encodePicture(path, { ...canvas, isRadiance: format === "hdr" }) : this.png(canvas));
    await writeWhole(path, file);
    return file;
  }

  private async png(canvas: Canvas): Promise<Uint8Array> {
    const { world, shot, film, encoder = new PngEncoder(canvas, shot.transparent) } = this;
    const label = shot.slice ? (await import("./slice-label.js")).labelChunk(world, shot) : [];
    return encoder.finish(film ? [...label, ...(await import("./slice-film.js")).filmChunks(film, this.edges)] : label);
  }
}
