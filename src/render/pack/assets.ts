import type { Image } from "../../image/image.js";
import type { Heap } from "../../lanes/heap.js";
import type { TextureStore } from "../../shading/material.js";
import { packHeightImage, packNormalMap } from "../../shading/relief.js";
import { type PackedTexture, packTexture } from "../../shading/texture.js";
import type { Mesh } from "../../shapes/mesh.js";
import type { Pool } from "../threads/pool.js";
import { packMesh } from "./mesh.js";

/** Images and meshes in the heap. Each is stored once, and stays while a world is changed and packed again. */
export class Assets implements TextureStore {
  /** The heap above this address holds none of them. */
  end: number;
  private readonly colorImages = new Map<Image, PackedTexture>();
  private readonly heightImages = new Map<Image, number>();
  private readonly normalMaps = new Map<Image, number>();
  private readonly meshes = new Map<Mesh, number>();

  constructor(
    private readonly heap: Heap,
    private readonly pool: Pool,
  ) {
    this.end = heap.top;
  }

  colors(image: Image): PackedTexture {
    return this.colorImages.get(image) ?? this.keep(this.colorImages, image, packTexture(this.heap, image));
  }

  heights(image: Image): number {
    return this.heightImages.get(image) ?? this.keep(this.heightImages, image, packHeightImage(this.heap, image));
  }

  normals(image: Image): number {
    return this.normalMaps.get(image) ?? this.keep(this.normalMaps, image, packNormalMap(this.heap, image));
  }

  async mesh(mesh: Mesh, signal: AbortSignal | undefined): Promise<number> {
    const { heap, pool } = this;
    return this.meshes.get(mesh) ?? this.keep(this.meshes, mesh, await packMesh({ heap, pool, signal }, mesh));
  }

  private keep<Asset, Packed>(kept: Map<Asset, Packed>, asset: Asset, packed: Packed): Packed {
    kept.set(asset, packed);
    this.end = this.heap.top;
    return packed;
  }
}
