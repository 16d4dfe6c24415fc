import { expect, test } from "vitest";
import { float } from "../../src/lanes/float.js";
import { Heap } from "../../src/lanes/heap.js";
import { int } from "../../src/lanes/int.js";
import { storeLanes } from "../../src/lanes/memory.js";
import { writeModule } from "../../src/lanes/module.js";
import { vec3 } from "../../src/lanes/vec3.js";
import { add, point, scale, vector } from "../../src/math/index.js";
import { Pool } from "../../src/render/threads/pool.js";
import { GEOMETRIES } from "../../src/shapes/shape.js";
import { draw, pixelsOff } from "../support/pictures.js";
import { seeded } from "../support/random.js";
import { withShapes } from "../support/rays.js";
import { CAMERA, inspect } from "../support/scenes.js";
import { along, firstCrossing } from "./reference.js";

const base = {
  position: point(0, 0, 0),
  direction: vector(0, 1, 0),
  material: { color: { red: 1, green: 1, blue: 1 } },
};
const bowl = { ...base, kind: "paraboloid", diameter: 2, height: 1 };
const waisted = (waist) => ({ ...base, kind: "hyperboloid", waist, diameter: 2, height: 2 });

test.each([
  ["into a paraboloid's vertex", bowl, point(0, -3, 0), vector(0, 1, 0), 3],
  ["along a paraboloid's axis", bowl, point(0.5, -3, 0), vector(0, 1, 0), 3.25],
  ["into a paraboloid from afar", bowl, point(-5000, 0.25, 0), vector(1, 0, 0), 4999.5],
  ["into a waist from afar", waisted(1), point(-5000, 0, 0), vector(1, 0, 0), 4999.5],
  ["through a waist", waisted(1), point(0, 0, 0), vector(0, 1, 0), 1],
  ["to the tip of two cones", waisted(0), point(0, 3, 0), vector(0, -1, 0), 2],
  ["beside a waist as wide as the ends", waisted(2), point(1.5, 3, 0), vector(0, -1, 0), undefined],
  ["into a barrel", waisted(3), point(-4, 0, 0), vector(1, 0, 0), 2.5],
])("%s", async (_, shape, origin, direction, distance) => {
  const [hit] = await withShapes([shape], (fire) => fire([{ origin, direction }]));
  expect(hit?.distance).toEqual(distance === undefined ? undefined : expect.closeTo(distance, 2));
});

test.each([
  [bowl, 2],
  [waisted(0), 4],
  [waisted(0.6), 4],
])("gives every crossing in turn, and knows the inside between them (%#)", async (shape, most) => {
  const random = seeded(3);
  const rays = Array.from({ length: 40 }, () => {
    const direction = add(vector(0, 1, 0), scale(random.direction(), 0.3));
    return {
      origin: along({ origin: add(point(0.6, 0, 0), scale(random.direction(), 0.2)), direction }, -3),
      direction,
    };
  });
  const [geometry, heap] = [GEOMETRIES[shape.kind].kernel, new Heap()];
  heap.allocate(64);
  const data = () => ({ size: vec3(1), parameters: int(parameters) });
  const parameters = heap.store(Float32Array.from(GEOMETRIES[shape.kind].body(shape).parameters));
  const results = heap.allocate(rays.length * 5 * 32);
  const lanes = ({ x, y, z }) => vec3(x, y, z);
  const code = writeModule({
    cross() {
      for (const [i, given] of rays.entries()) {
        const ray = { origin: lanes(given.origin), direction: lanes(given.direction) };
        let near = float(0);
        for (let turn = 0; turn < 5; turn++) {
          const { distance } = geometry.hit(ray, near, data());
          const middle = ray.origin.add(ray.direction.mul(near.mix(distance, 0.5)));
          near = distance.orNaN(distance.gt(near));
          storeLanes(int(results), 32 * (5 * i + turn), near);
          storeLanes(int(results), 32 * (5 * i + turn) + 16, float(1).where(geometry.contains(middle, data())));
        }
      }
    },
  });
  const pool = new Pool(heap, 1);
  await pool.run(new WebAssembly.Module(code), "cross", 1).finally(() => pool.close());
  const counts = rays.map((ray, i) => {
    for (let turn = 0, from = 0; ; turn++) {
      const [at, expected] = [results / 4 + 8 * (5 * i + turn), firstCrossing(shape, ray, from, 8, 4000)];
      expect(heap.floats[at]).toEqual(expected === undefined ? Number.NaN : expect.closeTo(expected, 3));
      if (expected === undefined) return turn;
      expect(heap.floats[at + 4]).toBe(turn % 2);
      from = expected + 1e-6;
    }
  });
  expect(Math.max(...counts)).toBe(most);
});

test("a waist as wide as the ends is a cylinder", async () => {
  const scene = (fields) => draw(`${CAMERA}L 3,4,0 1\n${fields} 0,0,0 checkered 255,0,0 0,0,255`);
  expect(pixelsOff(await scene("hy 0,0,5 0.3,1,-0.5 2 2 3"), await scene("cy 0,0,5 0.3,1,-0.5 2 3"))).toBeLessThan(4);
});

test.each([
  "hy 0,0,0 0,1,0 1 2 255,0,0",
  "hy 0,0,0 0,1,0 1 2 3 4 255,0,0",
  "hy 0,0,0 0,1,0 1 2 3 255,0,0 7",
  "pa 0,0,0 0,1,0 1 255,0,0",
  "pa 0,0,0 0,1,0 1 2 3 255,0,0",
])("%s is an error, and is skipped by a lenient reading", async (line) => {
  expect((await inspect(CAMERA + line)).said.join()).toContain("error");
  expect((await inspect(CAMERA + line, { reading: "lenient" })).world.shapes).toEqual([]);
});
