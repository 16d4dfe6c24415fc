import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import jpeg from "jpeg-js";
import { Canvas, type Image, Renderer, type RenderOptions, readScene } from "../src/index.js";
import { resized } from "../src/match/raster.js";

interface Picture {
  readonly scene: string;
  readonly height?: number;
  /** Which of the scene's cameras, counted from 0. */
  readonly camera?: number;
  /** Only for a picture that shows what an option does, or that is rendered small. */
  readonly options?: RenderOptions;
}

const PLAIN = ["first", "subject", "shapes", "materials", "textures", "meshes", "lights", "lens", "cornell"];

/** In the order of the cameras of swatches.rt. */
const SWATCHES = "phong plastic metal brushed varnish car-paint velvet glass frosted soap film mirror shade glow".split(
  " ",
);

const PICTURES: Record<string, Picture> = {
  ...Object.fromEntries(PLAIN.map((name) => [name, { scene: `${name}.rt` }])),
  ...Object.fromEntries(
    SWATCHES.map((name, i) => [`material-${name}`, { scene: "swatches.rt", height: 240, camera: i }]),
  ),
  quadrics: { scene: "quadrics.rt" },
  patterns: { scene: "patterns.rt" },
  diamond: { scene: "diamond.rt" },
  wine: { scene: "wine.rt", height: 720 },
  prism: { scene: "prism.rt", height: 540 },
  chess: { scene: "chess.rt", height: 540 },
  daylight: { scene: "daylight.rt", height: 560 },
  "gear-views": {
    scene: "models/gear.stl",
    height: 640,
    options: { width: 960, height: 640, views: ["front", "right", "top", "iso"], edges: true },
  },
  keep: { scene: "keep.cub" },
  showpiece: { scene: "showpiece.rt", height: 720 },
  "subject-gi": { scene: "subject.rt", options: { gi: true, denoise: true } },
  ...Object.fromEntries(
    [1, 2, 3, 4, 5, 6].map((step) => [
      `tutorial-${step}`,
      { scene: `tutorial/step-${step}.rt`, height: 270, options: { width: 480, height: 270, antialiasing: 63 } },
    ]),
  ),
};

const MOVIES: Record<string, string[]> = {
  loop: ["scenes/loop.rt", "-r", "320x180"],
  "tutorial-7": ["scenes/tutorial/step-7.rt", "-r", "320x180"],
};

const MODELS = ["teapot.glb", "goblet.glb", "stool.glb", "gear.stl"];
const THUMBNAIL_SIDE = 320;

async function thumbnailSheet(renderer: Renderer): Promise<Canvas> {
  const sheet = new Canvas(THUMBNAIL_SIDE * MODELS.length, THUMBNAIL_SIDE);
  const rowBytes = THUMBNAIL_SIDE * 4;
  for (const [column, model] of MODELS.entries()) {
    const { world } = await readScene(`scenes/models/${model}`);
    const { data } = await renderer.render(world, { width: THUMBNAIL_SIDE, height: THUMBNAIL_SIDE });
    for (let y = 0; y < THUMBNAIL_SIDE; y++) {
      sheet.data.set(data.subarray(y * rowBytes, (y + 1) * rowBytes), (y * MODELS.length + column) * rowBytes);
    }
  }
  return sheet;
}

async function picture(renderer: Renderer, { scene, height = 360, camera = 0, options }: Picture): Promise<Image> {
  const { world } = await readScene(`scenes/${scene}`);
  const canvas = await renderer.render(world, { camera: world.cameras[camera], ...options });
  const size = { width: Math.round((canvas.width * height) / canvas.height), height };
  return resized(canvas, { x: 0, y: 0, width: canvas.width, height: canvas.height }, size);
}

const chosen = process.argv.slice(2);
const renderer = new Renderer();
mkdirSync("docs/images", { recursive: true });
for (const name of chosen.length > 0 ? chosen : ["thumbnails", ...Object.keys({ ...PICTURES, ...MOVIES })]) {
  if (name in MOVIES) {
    const command = ["--import=tsx", "src/cli/main.ts", ...MOVIES[name], "-o", `docs/images/${name}.gif`];
    execFileSync(process.execPath, command, { stdio: "inherit" });
    continue;
  }
  const image = await (name === "thumbnails" ? thumbnailSheet(renderer) : picture(renderer, PICTURES[name]));
  writeFileSync(`docs/images/${name}.jpg`, jpeg.encode(image, 88).data);
  console.log(`docs/images/${name}.jpg`);
}
await renderer.close();
