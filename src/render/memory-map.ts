// What packing leaves in shared memory for the kernel. Points are measured from the anchor, a place near the camera.
import { Layout } from "../lanes/layout.js";

/** A shape's parameters follow its record. Of two coinciding shapes, the one at the lower address is seen. */
export const SHAPE = new Layout({
  kind: "int",
  center: "vector",
  toLocal: "basis",
  /** A crossing this near to a light needs a closer look before it counts as a shadow. */
  shadowEpsilon: "float",
  /** The size of the numbers that describe it, by axis, which bounds their rounding error. */
  magnitude: "vector",
  /** Its MATERIAL; for a mesh the first of a row. */
  material: "int",
  size: "vector",
  mesh: "int",
  /** Its place in the world's list. */
  index: "int",
  /** The SOLID that it is a part of, or 0; and -1 where it is cut away from that, else 1. */
  solid: "int",
  outward: "float",
});

/** The largest magnitude of its parts, and the first MEMBERSHIP test. */
export const SOLID = new Layout({
  /** The frame in which its tests are asked: the world's, or that of the prototype whose tests it shares. */
  center: "vector",
  toLocal: "basis",
  magnitude: "vector",
  firstTest: "int",
});

/** Asks whether a point is in a shape or, where that is 0, in a box. Each answer names a test at a lower address. */
export const MEMBERSHIP = new Layout({
  shape: "int",
  ifInside: "int",
  ifOutside: "int",
  center: "vector",
  half: "vector",
});
/** In place of a further test. */
export const VERDICT = { outside: 0, inside: 1 } as const;

/** The shapes that some set of rays may hit. */
export const SHAPE_SET = new Layout({
  /** A node, a leaf, or 0. */
  bvh: "int",
  /** Planes have no box to put in a BVH; this is a list of their addresses. */
  planesStart: "int",
  planesEnd: "int",
  /** One shape that is a mesh, or 0, and the root to use in place of its own. */
  mesh: "int",
  meshBvh: "int",
});

export const SCENE = new Layout({
  /** The SHAPE_SET of all shapes. */
  shapeSet: "int",
  ambient: "color",
  background: "int",
  /** What a path that has bounced sees when it escapes, unless there is a panorama. */
  surroundings: "color",
  /** The address of the FOG, or 0. */
  fog: "int",
  inverseGamma: "float",
  /** See `packAlbedoTables`. */
  albedoTables: "int",
});

/** For path tracing: the EMITTER records with their light tree, and the panorama's table of cells. */
export const LIGHT_SAMPLING = new Layout({
  firstEmitter: "int",
  emitterTree: "int",
  firstPicksLog2: "int",
  skylight: "int",
  /** See `PanoramaSun`. */
  toSun: "vector",
  sunThreshold: "float",
});

/** For path tracing: the shadow on a catcher. `toGrid` gives cells across and up from its middle, and the height. */
export const CATCHER = new Layout({ center: "vector", toGrid: "basis", color: "color", opacities: "int" });
/** Where the row of those starts and ends. */
export const CATCHERS = new Layout({ start: "int", end: "int" });

export const VIEW = new Layout({
  eye: "vector",
  /** A pixel right, a pixel down, and one unit ahead. In perspective a pixel is measured there. */
  screen: "basis",
  halfWidth: "float",
  halfHeight: "float",
  /** From the unit disc to the lens. */
  lens: "basis",
  inverseFocus: "float",
  lightsStart: "int",
  lightsEnd: "int",
  /** The light tree of further lights, which follow those. */
  lampTree: "int",
  maxBounces: "int",
  seed: "int",
  /** No pixel has more samples than 2 to this power. */
  log2Samples: "int",
  /** The share of a pixel's side that one sample stands for, measured as in `screen`. */
  sampleSize: "float",
  /** A row of the media that the camera is in. */
  media: "int",
});

/** Pixels are traced in blocks of 2x2. A strip is a row of blocks, and a tile is one thread's turn. */
export const FRAME = new Layout({
  left: "int",
  top: "int",
  columns: "int",
  strips: "int",
  /** The rows of the picture from one strip to the next: 2, or more for a slice. */
  stripStep: "int",
  tileColumns: "int",
  tileStrips: "int",
  tilesAcross: "int",
  packets: "int",
  /** For each pixel: the most that this pass adds, and those of earlier passes. */
  samples: "int",
  earlierSamples: "int",
  /** 1 over the number of samples that a pixel has. */
  sampleWeight: "float",
  /** For adaptive sampling: a pixel's samples in the first round, and the mean square error at which a block is done. */
  firstSamples: "int",
  varianceGoal: "float",
  /** Where sums of samples outlast a pass, block by block. */
  film: "int",
  pixels: "int",
  exposure: "float",
  /** As it is displayed. */
  background: "color",
});

/** Four of a block's samples: each field is a row of four lanes. */
export const PACKET = { x: 0, y: 16, sampleIndex: 32, pixel: 48, size: 64 } as const;

/** A question about one point of the picture, and the kernel's answer. */
export const PROBE = new Layout({ x: "float", y: "float", shape: "int", distance: "float", isEntering: "int" });

/** The records of which there is one. Address 0 stands for none, and a record there reads as zeros. */
export const ADDRESSES = {
  scene: 256,
  lightSampling: 320,
  view: 384,
  frame: 576,
  probe: 704,
  /** Set to 1 once a camera ray has hit something. */
  sawShape: 768,
  textureJob: 800,
  bvhJob: 832,
  meshItemsJob: 864,
  denoiseJob: 896,
  /** The MEDIUM outside all glass, below all others. */
  air: 1024,
  /** Or the job of a survey of daylight. */
  occlusionJob: 1088,
  catchers: 1200,
  edgeJob: 1216,
  photonMap: 1248,
  end: 1280,
} as const;

/** The memory that each thread has to itself. */
export const WORKSPACE = {
  sums: 0,
  quarters: 640,
  /** A SHAPE_SET for one part of another. */
  partialShapeSet: 512,
  /** For shadow rays that have no shape set. */
  lastBlocker: 576,
  sceneStack: 1024,
  meshStack: 5120,
  cell: 9216,
  /** Rays that wait their turn, or the paths of a wavefront. Building a BVH and finding edges use the same room. */
  waitingRays: 90_112,
  /** What a ray has found, while it looks again. */
  earlierSurface: 331_776,
  earlierDescription: 332_800,
  /** The samples of a cell that is to be denoised. */
  cellSums: 333_824,
  size: 378_880,
} as const;
