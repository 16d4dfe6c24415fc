// Importance sampling of an environment map: aims rays at the bright parts of a panorama, by a table of coarse cells.
import type { Image } from "../../image/image.js";
import { type Float, floatFromBits, toFloat } from "../../lanes/float.js";
import { cosTurns, sinTurns } from "../../lanes/functions.js";
import type { Heap } from "../../lanes/heap.js";
import { type Int, int } from "../../lanes/int.js";
import type { Ints } from "../../lanes/ints.js";
import { gather } from "../../lanes/memory.js";
import { firstAbove } from "../../lanes/search.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import type { ShadingFeatures } from "../../shading/features.js";
import { type BackgroundRecord, fromGlobe, ontoGlobe } from "../../shading/kernel/background.js";
import type { Pair } from "../../shading/kernel/sampler.js";
import { sphericalUv } from "../../shading/kernel/uv-projection.js";
import { decodeChannel } from "../../shading/srgb.js";

const [COLUMNS, ROWS] = [256, 128];

/** The address of each cell's running share of the light, from the top left, after a 0. */
export function packSkylight(heap: Heap, { width, height, data, isRadiance }: Image): number {
  const linear = Float64Array.from({ length: 256 }, (_, level) => (isRadiance ? level : decodeChannel(level / 255)));
  const scales = Float64Array.from({ length: 256 }, (_, exponent) =>
    isRadiance ? 2 ** (Math.min(exponent, 196) - 136) : 1,
  );
  const running = new Float64Array(1 + COLUMNS * ROWS);
  for (let cell = 0; cell < COLUMNS * ROWS; cell++) {
    const [column, row] = [cell % COLUMNS, Math.floor(cell / COLUMNS)];
    // Half a texel more each way, as filtering spreads a bright one into the next cell.
    const [left, right] = [
      Math.floor((column * width) / COLUMNS - 0.5),
      Math.ceil(((column + 1) * width) / COLUMNS + 0.5),
    ];
    const [top, bottom] = [
      Math.max(0, Math.floor((row * height) / ROWS - 0.5)),
      Math.min(height, Math.ceil(((row + 1) * height) / ROWS + 0.5)),
    ];
    let sum = 0;
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        const at = 4 * (y * width + ((x + width) % width));
        sum += (linear[data[at]] + linear[data[at + 1]] + linear[data[at + 2]]) * scales[data[at + 3]];
      }
    }
    running[cell + 1] =
      running[cell] + (sum / ((right - left) * (bottom - top))) * Math.sin((Math.PI * (row + 0.5)) / ROWS) + 1e-30;
  }
  return heap.store(Float32Array.from(running, (sum) => sum / running[COLUMNS * ROWS]));
}

function shareOf(cell: Ints): { before: Float; share: Float } {
  const before = floatFromBits(gather(cell));
  return { before, share: floatFromBits(gather(cell, 4)).sub(before) };
}

/** By solid angle, where the circle of latitude has this radius. */
function spread(share: Float, radius: Float): Float {
  return share.mul((COLUMNS * ROWS) / (2 * Math.PI ** 2)).div(radius.max(1e-6));
}

export function aimAtSky(
  table: Int,
  background: BackgroundRecord,
  { u, v }: Pair,
  features: ShadingFeatures,
): { direction: Vec3; density: Float } {
  const cell = firstAbove(table.add(4), int(COLUMNS * ROWS), 4, u).sub(4);
  const { before, share } = shareOf(cell);
  const number = cell.sub(table).shiftRight(2);
  const around = toFloat(number.and(COLUMNS - 1))
    .add(u.sub(before).div(share).clamp(0, 1))
    .mul(1 / COLUMNS);
  const down = toFloat(number.shiftRight(Math.log2(COLUMNS)))
    .add(v)
    .mul(0.5 / ROWS);
  const radius = sinTurns(down);
  const onGlobe = vec3(sinTurns(around).mul(radius).neg(), cosTurns(down), cosTurns(around).mul(radius));
  return { direction: fromGlobe(background, onGlobe, features), density: spread(share, radius) };
}

export function skyDensity(
  table: Int,
  background: BackgroundRecord,
  direction: Vec3,
  features: ShadingFeatures,
): Float {
  const onGlobe = ontoGlobe(background, direction, features);
  const { u, v } = sphericalUv(onGlobe);
  const column = u.at
    .mul(COLUMNS)
    .floor()
    .clamp(0, COLUMNS - 1);
  const row = v.at
    .oneMinus()
    .mul(ROWS)
    .floor()
    .clamp(0, ROWS - 1);
  const cell = row.mul(COLUMNS).add(column).toInts().shiftLeft(2).add(table);
  return spread(shareOf(cell).share, onGlobe.x.squared().add(onGlobe.z.squared()).sqrt());
}
