import { expect, test } from "vitest";
import { parseScene } from "../../src/index.js";
import { vector } from "../../src/math/index.js";
import { randomShape } from "../shapes/reference.js";
import { drawWorld, pixel } from "../support/pictures.js";
import { seeded } from "../support/random.js";

const KINDS = ["sphere", "cylinder", "square", "triangle", "torus"];

// The cell of a wide-angle picture of one pixel takes in the whole scene, so next to nothing is pruned for it.
test.each([1, 2, 3])("pruning by cells loses no shape and no shadow, seed %i", async (seed) => {
  const random = seeded(seed);
  const { world } = await parseScene(`A 0.2 255,255,255\nC 0,0,-12 0,0,1 60\nL -9,9,-9 0.4\nL 1,2,0 0.3\nsun 1,-1,1 0.3
    pl 0,-4,0 0,1,0 200,200,200\npl 0,0,7 0.3,0,-1 90,90,200\nobj scenes/meshes/vase.obj 2,-4,0 200,90,90 scale=4,5,2 rotate=0,30,20`);
  const small = Array.from({ length: 60 }, (_, i) =>
    randomShape(KINDS[i % KINDS.length], random, random.point(5), 0.15),
  );
  const scene = { ...world, shapes: [...world.shapes, ...small] };
  const whole = await drawWorld(scene, { width: 400, height: 400 });
  const wrong = [];
  for (let probe = 0; probe < 400; probe++) {
    const [x, y] = [random.whole(400), random.whole(400)];
    const perPixel = Math.tan(Math.PI / 6) / 200;
    const direction = vector((x - 199.5) * perPixel, (199.5 - y) * perPixel, 1);
    const alone = await drawWorld(scene, { width: 1, height: 1, camera: { ...world.cameras[0], direction, fov: 120 } });
    if (pixel(alone, 0, 0).some((level, channel) => Math.abs(level - pixel(whole, x, y)[channel]) > 2))
      wrong.push([x, y]);
  }
  expect(wrong).toEqual([]);
});
