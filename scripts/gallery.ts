// Renders the manual's pictures from scenes/. They are JPEGs, to keep the repository light.
import { mkdirSync, writeFileSync } from "node:fs";
import jpeg from "jpeg-js";
import { Renderer, type RenderOptions, readScene } from "../src/index.js";

const SMALL = { width: 640, height: 360, antialiasing: 63 };
const TRACED = { gi: true, denoise: true, antialiasing: 255 };

const PICTURES: Record<string, [scene: string, options: RenderOptions]> = {
  first: ["first.rt", SMALL],
  subject: ["subject.rt", SMALL],
  "subject-gi": ["subject.rt", { ...SMALL, ...TRACED }],
  shapes: ["shapes.rt", SMALL],
  materials: ["materials.rt", SMALL],
  textures: ["textures.rt", SMALL],
  meshes: ["meshes.rt", SMALL],
  lights: ["lights.rt", SMALL],
  lens: ["lens.rt", { ...SMALL, antialiasing: 255 }],
  keep: ["keep.cub", SMALL],
  cornell: ["cornell.rt", { ...TRACED, width: 360, height: 360 }],
  showpiece: ["showpiece.rt", { ...TRACED, width: 1280, height: 720, tonemap: "aces" }],
};

const chosen = process.argv.slice(2);
const renderer = new Renderer();
mkdirSync("docs/images", { recursive: true });
for (const name of chosen.length > 0 ? chosen : Object.keys(PICTURES)) {
  const [scene, options] = PICTURES[name];
  const { world } = await readScene(`scenes/${scene}`);
  writeFileSync(`docs/images/${name}.jpg`, jpeg.encode(await renderer.render(world, options), 88).data);
  console.log(`docs/images/${name}.jpg`);
}
await renderer.close();
