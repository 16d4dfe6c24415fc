// Checkers and stripes, box-filtered in closed form.
import { type Float, float } from "../../lanes/float.js";
import { lengthOf, meanAlong, type Offset } from "./footprint.js";

const MAX_TAPS = 8;
/** A narrower filter, in cells, would only magnify rounding. */
const NARROWEST = 1e-3;

/** 1 in the even cells and -1 in the odd ones. */
function squareWave(at: Float): Float {
  return at.floor().mul(0.5).fraction().gt(0.25).select(float(-1), float(1));
}

/** Its mean over a width, from its integral, which is a triangle wave. */
function filteredWave(at: Float, width: Float): Float {
  const near = at.mul(0.5).fraction();
  const integral = (x: Float): Float => x.fraction().sub(0.5).abs().mul(-2);
  const mean = integral(near.add(width.mul(0.25)))
    .sub(integral(near.sub(width.mul(0.25))))
    .div(width);
  return width.gt(NARROWEST).select(mean, squareWave(at));
}

/** The share of the second colour at a place, which is measured in cells, as are the diameters of its footprint. */
export function checkerShare(at: Offset, footprint?: { along: Offset; across: Offset }): Float {
  if (!footprint) return squareWave(at.u).mul(squareWave(at.v)).oneMinus().mul(0.5);
  const { along, across } = footprint;
  // One box around a long, slanting footprint would blur; a row of smaller ones does not. Within one cell's width, one does.
  const count = lengthOf(along).div(lengthOf(across).max(0.25)).round().clamp(1, MAX_TAPS);
  const widthOf = (axis: "u" | "v"): Float => lengthOf({ u: along[axis].div(count), v: across[axis] });
  const [width, height] = [widthOf("u"), widthOf("v")];
  const mean = meanAlong(count, float(0), (share) =>
    filteredWave(at.u.add(along.u.mul(share)), width).mul(filteredWave(at.v.add(along.v.mul(share)), height)),
  );
  return mean.oneMinus().mul(0.5);
}
