import { expect, test } from "vitest";
import { triangulate } from "../../src/parse/model/polygon/triangulate.js";
import { seeded } from "../support/random.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const polar = (radius, turns) => [radius * Math.cos(2 * Math.PI * turns), radius * Math.sin(2 * Math.PI * turns)];
const cut = (points) => triangulate(Float64Array.from(points.flatMap(([x, y]) => [x, y, 0])), [...points.keys()]);
const areaOf = (points) =>
  points.reduce((sum, [x, y], i) => sum + (points.at(i - 1)[0] * y - points.at(i - 1)[1] * x) / 2, 0);
function areasOf(points) {
  const corners = cut(points);
  return times(corners.length / 3, (i) => areaOf(corners.slice(3 * i, 3 * i + 3).map((corner) => points[corner])));
}
const covered = (points) => areasOf(points).reduce((sum, area) => sum + Math.abs(area), 0);

const random = seeded(1);
const star = times(4000, (i) => polar(i % 2 ? 1 : 2, i / 4000));
const arm = (offset) => times(2000, (i) => polar(1 + i / 100 + offset, i / 100));
const comb = [
  [2000, -1],
  ...times(1000, (i) => [
    [2000 - 2 * i, 9],
    [1999 - 2 * i, 9],
    [1999 - 2 * i, 0],
    [1998 - 2 * i, 0],
  ]).flat(),
  [0, -1],
];
const OUTLINES = {
  star,
  comb,
  "ragged star": times(4000, (i) => polar(random.number(0.1, 1), i / 4000)),
  spiral: [...arm(0.5), ...arm(0).reverse()],
  "ring with a bridge to its hole": [
    ...times(1001, (i) => polar(2, (i % 1000) / 1000)),
    ...times(1001, (i) => polar(1, -(i % 1000) / 1000)),
  ],
  "comb with every corner twice": comb.flatMap((point) => [point, point]),
};

test.each(Object.keys(OUTLINES))("a large %s is covered exactly, whichever way it turns", (name) => {
  for (const points of [OUTLINES[name], OUTLINES[name].toReversed()]) {
    const whole = areaOf(points);
    expect(covered(points) / Math.abs(whole)).toBeCloseTo(1, 9);
    expect(areasOf(points).filter((area) => area / whole < -1e-12)).toEqual([]);
  }
});

test("a large outline that crosses itself in small loops is covered but for those", () => {
  const points = times(8000, (i) => polar(i % 8 < 4 ? 1 : 1.001, (i + ([0, 1, -1, 0][i % 4] * 3) / 2) / 8000));
  expect(covered(points)).toBeCloseTo(Math.PI, 1);
});

test("a scribble gives no more triangles than it has corners", () => {
  expect(cut(times(3000, () => [random.number(), random.number()])).length).toBeLessThanOrEqual(3 * 2998);
});
