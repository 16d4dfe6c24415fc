import { describe, expect, test } from "vitest";
import * as m from "../../src/math/index.js";
import { seeded } from "../support/random.js";

const { Matrix, point, vector } = m;
const of = (...rows) => Matrix.fromRows(rows);
const A = of([2, 0, 1], [1, 3, 2], [1, 1, 4]);
const near = ({ x, y, z, w }) => ({ x: expect.closeTo(x, 12), y: expect.closeTo(y, 12), z: expect.closeTo(z, 12), w });

describe("matrices", () => {
  test("sum, product and transpose of any size", () => {
    const wide = of([1, 2, 3], [4, 5, 6]);
    expect(wide.add(wide)).toEqual(of([2, 4, 6], [8, 10, 12]));
    expect(wide.transpose()).toEqual(of([1, 4], [2, 5], [3, 6]));
    expect(wide.multiply(wide.transpose())).toEqual(of([14, 32], [32, 77]));
    expect(wide.multiply(Matrix.identity(3))).toEqual(wide);
  });

  test("a copy is equal, and equality has a tolerance", () => {
    expect(A.copy()).not.toBe(A);
    expect(A.copy().equals(A)).toBe(true);
    expect([of([1]).equals(of([1 + 1e-12])), of([1]).equals(of([1.001])), of([1, 2]).equals(of([1], [2]))]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("minors, cofactors, determinant and inverse", () => {
    expect(A.submatrix(0, 1)).toEqual(of([1, 2], [1, 4]));
    expect([A.minor(0, 1), A.cofactor(0, 1), A.cofactor(0, 0), A.determinant()]).toEqual(
      [2, -2, 10, 18].map((n) => expect.closeTo(n, 12)),
    );
    expect(
      A.inverse().equals(
        of(
          ...[
            [10, 1, -3],
            [-2, 7, -3],
            [-2, -2, 6],
          ].map((row) => row.map((n) => n / 18)),
        ),
      ),
    ).toBe(true);
    expect(of([0, 1], [1, 0]).determinant()).toBe(-1);
  });

  test("singular is not a matter of scale", () => {
    const singular = of([0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]);
    expect([singular.isInvertible(), singular.determinant()]).toEqual([false, 0]);
    expect(() => singular.inverse()).toThrow("singular");
    expect(m.scaling(1e-12, 1e-12, 1e12).isInvertible()).toBe(true);
  });

  test("sizes that do not fit are named", () => {
    const wide = of([1, 2, 3], [4, 5, 6]);
    expect(() => of([1, 2], [3])).toThrow("rows of 2 and 1");
    expect(() => wide.add(A)).toThrow("2x3 and a 3x3");
    expect(() => A.multiply(wide)).toThrow("3x3 by a 2x3");
    expect(() => A.multiplyTuple(point(0, 0, 0))).toThrow("3x3");
    expect(() => wide.determinant()).toThrow("not square");
    expect(() => wide.at(0, 3)).toThrow("no cell 0,3");
  });

  test.each([1, 2, 3, 4, 5, 8])("a random matrix of size %i times its inverse is the identity", (size) => {
    const random = seeded(size);
    for (let round = 0; round < 50; round++) {
      const matrix = of(
        ...Array.from({ length: size }, () => Array.from({ length: size }, () => random.number(-5, 5))),
      );
      expect(matrix.multiply(matrix.inverse()).equals(Matrix.identity(size), 1e-8)).toBe(true);
      const expansion = Array.from({ length: size }, (_, column) => matrix.at(0, column) * matrix.cofactor(0, column));
      expect(expansion.reduce((a, b) => a + b) / matrix.determinant()).toBeCloseTo(1, 8);
    }
  });
});

describe("transforms", () => {
  test.each([
    ["translation", m.translation(5, -3, 2), point(1, 2, 3), point(6, -1, 5)],
    ["translation of a vector", m.translation(5, -3, 2), vector(1, 2, 3), vector(1, 2, 3)],
    ["scaling", m.scaling(2, 3, 4), point(1, 2, 3), point(2, 6, 12)],
    ["shearing", m.shearing(1, 2, 3, 4, 5, 6), point(1, 10, 100), point(211, 413, 165)],
    ["rotation about x", m.rotationX(Math.PI / 2), point(1, 2, 3), point(1, -3, 2)],
    ["rotation about y", m.rotationY(Math.PI / 2), point(1, 2, 3), point(3, 2, -1)],
    ["rotation about z", m.rotationZ(Math.PI / 2), point(1, 2, 3), point(-2, 1, 3)],
    ["onto up", m.rotationOnto(vector(0, 1, 0)), point(1, 2, 3), point(1, 2, 3)],
    ["onto down", m.rotationOnto(vector(0, -5, 0)), point(1, 2, 3), point(-1, -2, 3)],
    ["onto a wall's normal", m.rotationOnto(vector(0, 0, -1)), point(1, 2, 3), point(1, 3, -2)],
    [
      "a view along +x",
      m.viewTransform(point(1, 0, 0), point(9, 0, 0), vector(0, 1, 0)),
      point(3, 1, -4),
      point(4, 1, 2),
    ],
    [
      "a view straight down",
      m.viewTransform(point(0, 5, 0), point(0, 0, 0), vector(0, 1, 0)),
      point(1, 0, 2),
      point(1, 2, 5),
    ],
    [
      "a view straight up",
      m.viewTransform(point(0, 0, 0), point(0, 1, 0), vector(0, 1, 0)),
      point(1, 5, 2),
      point(1, -2, 5),
    ],
  ])("%s", (_, matrix, from, to) => expect(matrix.multiplyTuple(from)).toEqual(near(to)));

  test("the rotation onto any direction is a rotation, and takes +y there", () => {
    const random = seeded(1);
    for (let round = 0; round < 100; round++) {
      const direction = random.direction();
      const rotation = m.rotationOnto(direction);
      expect(rotation.multiplyTuple(vector(0, 1, 0))).toEqual(near(direction));
      expect(rotation.transpose().equals(rotation.inverse())).toBe(true);
      expect(rotation.determinant()).toBeCloseTo(1, 12);
    }
  });
});
