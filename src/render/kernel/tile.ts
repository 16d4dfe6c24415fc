import { forRange, variable, when } from "../../lanes/control.js";
import { type Float, type Four, float, toFloat, transpose } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { type Mask, NO_LANES } from "../../lanes/mask.js";
import { loadInt, loadLanes, storeInt, storeLane, storeLanes } from "../../lanes/memory.js";
import { workspace } from "../../lanes/module.js";
import { LANES } from "../../lanes/value.js";
import { vec3 } from "../../lanes/vec3.js";
import { Sampler } from "../../shading/sampler.js";
import { ADDRESSES, FRAME, PACKET, VIEW, WORKSPACE } from "../memory-map.js";
import { cameraRay } from "./camera-ray.js";
import { develop } from "./develop.js";
import { tracePhong } from "./phong.js";
import type { Tracer } from "./tracer.js";

/** The sums of a block's samples: red, green, blue and coverage, for each of its four pixels. */
export const BLOCK_SUMS_SIZE = 64;

export function renderTile(tracer: Tracer, tile: Int): void {
  const { features } = tracer;
  const frame = FRAME.at(ADDRESSES.frame);
  const firstColumn = tile.mod(frame.tilesAcross).mul(frame.tileColumns);
  const firstStrip = tile.div(frame.tilesAcross).mul(frame.tileStrips);
  const sawShape = variable(NO_LANES);
  forRange(firstStrip, firstStrip.add(frame.tileStrips).min(frame.strips), 1, (strip) => {
    forRange(firstColumn, firstColumn.add(frame.tileColumns).min(frame.columns), 2, (column) => {
      const block = strip.mul(frame.columns).add(column).shiftRight(1);
      const sums = features.has("film") ? frame.film.add(block.mul(BLOCK_SUMS_SIZE)) : workspace().add(WORKSPACE.sums);
      if (!features.has("film")) for (const pixel of LANES) storeLanes(sums, 16 * pixel, float(0));
      forRange(frame.packetsStart, frame.packetsEnd, PACKET.size, (packet) => {
        const isCovered = addPacket(
          tracer,
          packet,
          frame.left.add(column),
          frame.top.add(strip.mul(frame.stripStep)),
          sums,
        );
        sawShape.update((so) => so.or(isCovered));
      });

      const [red, green, blue, coverage] = loadSums(sums).map((sum) => sum.mul(frame.sampleWeight));
      const bytes = develop(features, vec3(red, green, blue), coverage);
      const upper = frame.pixels.add(strip.mul(frame.columns).mul(2).add(column).mul(4));
      for (const pixel of LANES)
        storeLane(pixel < 2 ? upper : upper.add(frame.columns.mul(4)), 4 * (pixel % 2), bytes, pixel);
    });
  });
  when(sawShape.get().any().and(loadInt(ADDRESSES.sawShape).not()), () => storeInt(ADDRESSES.sawShape, 0, 1));
}

function loadSums(sums: Int): Four<Float> {
  return transpose([loadLanes(sums), loadLanes(sums, 16), loadLanes(sums, 32), loadLanes(sums, 48)]);
}

/** Traces four samples of the block at `left`, `top`, and adds each to its pixel's sums. */
function addPacket(tracer: Tracer, packet: Int, left: Int, top: Int, sums: Int): Mask {
  const { features } = tracer;
  const inBlock = loadLanes(packet, PACKET.pixel).bits();
  const pixel = inBlock.shiftRight(1).add(top).shiftLeft(16).add(inBlock.and(1).add(left));
  const sampler = Sampler.forSample(pixel, loadLanes(packet, PACKET.sampleIndex).bits(), VIEW.at(ADDRESSES.view).seed);
  const [x, y] = [toFloat(left).add(loadLanes(packet, PACKET.x)), toFloat(top).add(loadLanes(packet, PACKET.y))];
  const ray = cameraRay(x, y, features.has("lens") ? sampler.branch(0).pair() : undefined);
  const { color, isCovered } = tracePhong(tracer, ray, sampler.branch(1));

  const kept = features.has("transparent") ? color.where(isCovered) : color;
  const samples = transpose([kept.x, kept.y, kept.z, float(1).where(isCovered)]);
  for (const lane of LANES) {
    const sum = sums.add(loadInt(packet, PACKET.pixel + 4 * lane).mul(16));
    storeLanes(sum, 0, loadLanes(sum).add(samples[lane]));
  }
  return isCovered;
}
