import { expect, test } from "vitest";
import { add, dot, normalize, point, scale, subtract } from "../../src/math/index.js";
import { crossTriangle } from "../shapes/reference.js";
import { seeded } from "../support/random.js";
import { withShapes } from "../support/rays.js";

const material = { color: { red: 1, green: 1, blue: 1 } };

function crossSphere({ origin, direction }, { position, diameter }) {
  const offset = subtract(origin, position);
  const half = dot(offset, direction);
  const root = Math.sqrt(half ** 2 - dot(offset, offset) + diameter ** 2 / 4);
  return [-half - root, -half + root].find((distance) => distance > 0);
}

/** Packets of every kind: four rays as one, a wide fan, and four that have nothing in common. */
function packets(random, count) {
  return Array.from({ length: count }, (_, packet) => {
    const origin = random.point(12);
    const direction = normalize(subtract(random.point(5), origin));
    const spread = [1e-3, 0.1, 5][packet % 3];
    return [0, 1, 2, 3].map(() => ({
      origin: add(origin, scale(random.direction(), spread)),
      direction: normalize(add(direction, scale(random.direction(), spread))),
    }));
  }).flat();
}

function expectNearest(hits, rays, items, cross) {
  const nearest = rays.map((ray) =>
    items.reduce((least, item) => Math.min(least, cross(ray, item) ?? Infinity), Infinity),
  );
  const wrong = nearest.filter((distance, i) =>
    hits[i] ? Math.abs(hits[i].distance - distance) > 2e-3 : distance < Infinity,
  );
  expect(wrong).toEqual([]);
  expect(hits.some(Boolean)).toBe(true);
}

test.each([
  ["one", 1, (random) => [random.point(1), 6]],
  ["five", 5, (random) => [random.point(4), 3]],
  ["a cloud", 9000, (random) => [random.point(10), random.number(0.05, 0.5)]],
  ["one centre", 300, (random) => [point(1, 2, 3), random.number(1, 9)]],
  ["sizes from tiny to huge", 120, (_, i) => [point(1.2 ** i / 1e3, 0, 0), 1.2 ** i / 2e3]],
])("the tree finds the sphere that brute force finds: %s", async (_, count, make) => {
  const random = seeded(count);
  const spheres = Array.from({ length: count }, (_, i) => make(random, i)).map(([position, diameter]) => ({
    kind: "sphere",
    position,
    diameter,
    material,
  }));
  const rays = packets(random, 150).filter((ray) => count !== 120 || ray.direction.x < 0.9);
  expectNearest(await withShapes(spheres, (fire) => fire(rays)), rays, spheres, crossSphere);
});

test("a mesh's tree finds the triangle that brute force finds", async () => {
  const random = seeded(4);
  const triangles = Array.from({ length: 6000 }, () => random.point(8)).map((at) =>
    [0, 1, 2].map(() => add(at, scale(random.direction(), 0.6))),
  );
  const values = Float64Array.from(triangles.flat().flatMap(({ x, y, z }) => [x, y, z]));
  const mesh = { positions: { values, indices: Int32Array.from({ length: 18_000 }, (_, i) => i) }, materials: [{}] };
  const rays = packets(random, 150);
  const hits = await withShapes([{ kind: "mesh", mesh, position: point(0, 0, 0), material }], (fire) => fire(rays));
  expectNearest(hits, rays, triangles, (ray, corners) => crossTriangle(ray, ...corners));
});
