// Between keys that are evenly spaced from 0 to 1.
import { rotationOnto } from "./transform.js";
import { add, dot, magnitude, normalize, scale, subtract, type Tuple, vector } from "./tuple.js";

/** The key before a moment, and how far the moment is on the way to the next. */
function spanOf(count: number, at: number): { index: number; share: number } {
  const index = Math.min(count - 2, Math.floor(at * (count - 1)));
  return { index, share: at * (count - 1) - index };
}

/** Linear, or a Catmull-Rom spline that starts and ends at rest. */
export function interpolate(keys: readonly number[], at: number, isSmooth: boolean): number {
  const { index, share } = spanOf(keys.length, at);
  const [from, to] = [keys[index], keys[index + 1]];
  if (!isSmooth) return from * (1 - share) + to * share;
  const slope = (key: number): number => (key > 0 && key < keys.length - 1 ? (keys[key + 1] - keys[key - 1]) / 2 : 0);
  const eased = share * share * (3 - 2 * share);
  const bow = share * (1 - share) * (slope(index) * (1 - share) - slope(index + 1) * share);
  return from * (1 - eased) + to * eased + bow;
}

/** Turns a direction along the shorter arc from each key to the next, or smoothly along a curve through them. */
export function slerp(keys: readonly Tuple[], at: number, isSmooth: boolean): Tuple {
  const { index, share } = spanOf(keys.length, at);
  if (share === 0 || share === 1) return keys[index + share];
  const units = keys.map(normalize);
  const [from, to] = [units[index], units[index + 1]];
  const cosine = Math.max(-1, Math.min(1, dot(from, to)));
  const along = (axis: keyof Tuple): number =>
    interpolate(
      units.map((key) => key[axis]),
      at,
      true,
    );
  if (isSmooth && keys.length > 2 && cosine > -0.99) return normalize(vector(along("x"), along("y"), along("z")));
  const aside = subtract(to, scale(from, cosine));
  // Between opposite directions no arc is shorter, so a level one is taken.
  const across = magnitude(aside) > 1e-9 ? normalize(aside) : rotationOnto(from).multiplyTuple(vector(1, 0, 0));
  const angle = Math.acos(cosine) * interpolate([0, 1], share, isSmooth);
  return add(scale(from, Math.cos(angle)), scale(across, Math.sin(angle)));
}
