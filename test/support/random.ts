import { normalize, point, vector } from "../../src/math/tuple.js";

/** Seeded random numbers, by Park and Miller. */
export function seeded(seed) {
  let state = (seed * 48271 + 11) % 2147483647;
  const number = (low = 0, high = 1) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
  return {
    number,
    whole: (below) => Math.floor(number(0, below)),
    point: (reach) => point(number(-reach, reach), number(-reach, reach), number(-reach, reach)),
    direction: () => normalize(vector(number(-1, 1), number(-1, 1), number(-1, 1))),
  };
}
