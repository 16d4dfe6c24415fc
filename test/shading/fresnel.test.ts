import { expect, test } from "vitest";
import { dielectricFresnel } from "../../src/shading/bsdf/fresnel.js";
import { compile } from "../support/lanes.js";

test("glass reflects as Fresnel says: head on, at Brewster's angle from both sides, and past the critical angle", () => {
  const cosines = [1, Math.cos(Math.atan(1.5)), Math.cos(Math.atan(1 / 1.5)), 0.5];
  // At Brewster's angle one polarisation is not reflected, and the other has an amplitude of (n² - 1) / (n² + 1).
  const brewster = (1.25 / 3.25) ** 2 / 2;
  expect(compile(dielectricFresnel)(cosines, [1 / 1.5, 1 / 1.5, 1.5, 1.5])).toEqual(
    [0.04, brewster, brewster, 1].map((share) => expect.closeTo(share, 5)),
  );
});
