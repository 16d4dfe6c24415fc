import { expect, test } from "vitest";
import * as m from "../../src/math/index.js";

const { point, vector, color } = m;

test("points and vectors combine by their kinds", () => {
  expect(m.add(point(3, -2, 5), vector(-2, 3, 1))).toEqual(point(1, 1, 6));
  expect(m.subtract(point(3, 2, 1), point(5, 6, 7))).toEqual(vector(-2, -4, -6));
  expect(m.negate(vector(1, -2, 0))).toEqual(vector(-1, 2, 0));
  expect(m.scale(vector(1, -2, 3), 3.5)).toEqual(vector(3.5, -7, 10.5));
  expect(m.divide(vector(1, -2, 3), 2)).toEqual(vector(0.5, -1, 1.5));
});

test("lengths, products and reflection", () => {
  expect(m.magnitude(vector(2, 3, 6))).toBeCloseTo(7, 12);
  expect(m.normalize(vector(0, 3, 4))).toEqual(vector(0, 0.6, 0.8));
  expect(() => m.normalize(vector(0, 0, 0))).toThrow("length 0");
  expect(m.dot(vector(1, 2, 3), vector(4, -5, 6))).toBe(12);
  expect(m.cross(vector(1, 2, 3), vector(4, 5, 6))).toEqual(vector(-3, 6, -3));
  expect(m.reflect(vector(1, -2, 3), vector(0, 1, 0))).toEqual(vector(1, 2, 3));
});

test("colours", () => {
  const [a, b] = [color(0.5, 1, 0.25), color(0.25, 0.5, 2)];
  expect(m.addColors(a, b)).toEqual(color(0.75, 1.5, 2.25));
  expect(m.subtractColors(a, b)).toEqual(color(0.25, 0.5, -1.75));
  expect(m.scaleColor(a, 2)).toEqual(color(1, 2, 0.5));
  expect(m.hadamard(a, b)).toEqual(color(0.125, 0.5, 0.5));
});
