// What the photon pass leaves in shared memory.

import { Layout } from "../../lanes/layout.js";

/** `light` is a point light, a spot or a sun. `panorama` is a LIGHT that stands for the sun in the panorama. */
export const SOURCE_KINDS = ["light", "panorama", "emitter"] as const;

/** A grid of photons from one source, which would leave the box around one target by one face. */
export const BEAM = new Layout({
  sourceKind: "int",
  /** Its LIGHT or EMITTER. */
  source: "int",
  /** Up to this distance a lamp's light does not fade. It is 0 for other sources. */
  range: "float",
  /** The place of the target in the world's list. */
  shapeIndex: "int",
  seed: "int",
  /** The middle of its first cell, the steps to the next column and row, and the face's normal. */
  firstCell: "vector",
  grid: "basis",
  /** That one photon stands for. */
  cellArea: "float",
  boxCenter: "vector",
  boxNormals: "basis",
  boxDepths: "vector",
});

/** One thread's turn at a beam. The kernel says how many photons it has stored. */
export const BEAM_TILE = new Layout({
  beam: "int",
  left: "int",
  top: "int",
  right: "int",
  bottom: "int",
  stored: "int",
});
export const TILE_SIDE = 32;
/** A photon that goes on from a partly matte surface is stored more than once. */
export const TILE_CAPACITY = 4 * TILE_SIDE ** 2;

/** The places of a stored photon's vectors, among its floats. */
export const PHOTON = { position: 0, normal: 3, direction: 6, flux: 9, floats: 12 } as const;

/** A few photons that landed together, spread over a disc. */
export const SPLAT = new Layout({
  center: "vector",
  inverseRadiusSquared: "float",
  normal: "vector",
  direction: "vector",
  /** At its centre. */
  irradiance: "color",
});
/** How far off its plane a splat still counts, as a share of its radius. */
export const SPLAT_THICKNESS = 0.25;
