import { forRange, type Variable, variable, when } from "../../lanes/control.js";
import { type Float, float, toFloat, transpose } from "../../lanes/float.js";
import { type Int, int } from "../../lanes/int.js";
import { type Mask, NO_LANES } from "../../lanes/mask.js";
import { loadInt, loadLanes, storeInt, storeLane, storeLanes } from "../../lanes/memory.js";
import { workspace } from "../../lanes/module.js";
import { LANES, type Lane } from "../../lanes/value.js";
import { vec3 } from "../../lanes/vec3.js";
import { Sampler } from "../../shading/sampler.js";
import type { FeatureSet } from "../features.js";
import { ADDRESSES, FRAME, PACKET, VIEW, WORKSPACE } from "../memory-map.js";
import { cameraRay } from "./camera-ray.js";
import { CELL_SIDE, cellSurveyor } from "./cell.js";
import { develop } from "./develop.js";
import { addSample, pixelSumsSize } from "./film.js";
import { tracePath } from "./path.js";
import { tracePhong } from "./phong.js";
import type { Tracer } from "./tracer.js";

/** A tile is no wider than a cell, and lies within one column of cells. */
export function renderTile(tracer: Tracer, tile: Int): void {
  const frame = FRAME.at(ADDRESSES.frame);
  const firstColumn = tile.mod(frame.tilesAcross).mul(frame.tileColumns);
  const firstStrip = tile.div(frame.tilesAcross).mul(frame.tileStrips);
  const surveyCell = cellSurveyor(tracer);
  const surveyedTop = variable(int(-1));
  const sawShape = variable(NO_LANES);
  forRange(firstStrip, firstStrip.add(frame.tileStrips).min(frame.strips), 1, (strip) => {
    const top = frame.top.add(strip.mul(frame.stripStep)).and(-CELL_SIDE);
    when(top.ne(surveyedTop.get()), () => surveyCell({ left: frame.left.add(firstColumn).and(-CELL_SIDE), top }));
    surveyedTop.set(top);
    forRange(firstColumn, firstColumn.add(frame.tileColumns).min(frame.columns), 2, (column) =>
      renderBlock(tracer, column, strip, sawShape),
    );
  });
  when(sawShape.get().any().and(loadInt(ADDRESSES.sawShape).not()), () => storeInt(ADDRESSES.sawShape, 0, 1));
}

function renderBlock(tracer: Tracer, column: Int, strip: Int, sawShape: Variable<Mask>): void {
  const { features } = tracer;
  const frame = FRAME.at(ADDRESSES.frame);
  const sumsSize = pixelSumsSize(features);
  const block = strip.mul(frame.columns).add(column).shiftRight(1);
  const sums = features.has("film") ? frame.film.add(block.mul(4 * sumsSize)) : workspace().add(WORKSPACE.sums);
  if (!features.has("film")) for (const pixel of LANES) storeLanes(sums, sumsSize * pixel, float(0));
  const [left, top] = [frame.left.add(column), frame.top.add(strip.mul(frame.stripStep))];
  forRange(frame.packetsStart, frame.packetsEnd, PACKET.size, (packet) => {
    const saw = addPacket(tracer, packet, left, top, sums);
    sawShape.update((so) => so.or(saw));
  });
  if (features.has("denoise")) return;
  developBlock(features, sums, frame.pixels.add(strip.mul(frame.columns).mul(2).add(column).mul(4)));
}

/** `upper` is the address of the block's top left pixel. */
function developBlock(features: FeatureSet, sums: Int, upper: Int): void {
  const { sampleWeight, columns } = FRAME.at(ADDRESSES.frame);
  const mean = (pixel: Lane): Float => loadLanes(sums, pixelSumsSize(features) * pixel).mul(sampleWeight);
  const [red, green, blue, coverage] = transpose([mean(0), mean(1), mean(2), mean(3)]);
  const bytes = develop(features, vec3(red, green, blue), coverage);
  for (const pixel of LANES) storeLane(pixel < 2 ? upper : upper.add(columns.mul(4)), 4 * (pixel % 2), bytes, pixel);
}

/** Traces four samples of the block at `left`, `top`, and adds each to its pixel's sums. */
function addPacket(tracer: Tracer, packet: Int, left: Int, top: Int, sums: Int): Mask {
  const { features } = tracer;
  const inBlock = loadLanes(packet, PACKET.pixel).bits();
  const pixel = inBlock.shiftRight(1).add(top).shiftLeft(16).add(inBlock.and(1).add(left));
  const sampler = Sampler.forSample(pixel, loadLanes(packet, PACKET.sampleIndex).bits(), VIEW.at(ADDRESSES.view).seed);
  const [x, y] = [toFloat(left).add(loadLanes(packet, PACKET.x)), toFloat(top).add(loadLanes(packet, PACKET.y))];
  const ray = cameraRay(x, y, features.has("lens") ? sampler.branch(0).pair() : undefined);
  const sample = (features.has("pathTracing") ? tracePath : tracePhong)(tracer, ray, sampler.branch(1));
  addSample(features, sample, (lane) =>
    sums.add(loadInt(packet, PACKET.pixel + 4 * lane).mul(pixelSumsSize(features))),
  );
  return sample.sawShape;
}
