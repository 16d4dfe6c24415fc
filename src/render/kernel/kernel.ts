import type { Int } from "../../lanes/int.js";
import { ALL_LANES } from "../../lanes/mask.js";
import { storeLane } from "../../lanes/memory.js";
import type { Task } from "../../lanes/module.js";
import { cachedModule } from "../../lanes/module-cache.js";
import { type FeatureSet, moduleName } from "../features.js";
import { ADDRESSES, PROBE } from "../memory-map.js";
import { tracePhotonTile } from "../photons/trace.js";
import { cameraRay } from "../queries/camera-ray.js";
import { Tracer } from "../tracer/tracer.js";
import { renderGuidedTile } from "./guided-tile.js";
import { renderTile } from "./tile.js";

/** The module that renders any scene with these features. It has the tasks `tile`, `probe` and perhaps `photons`. */
export function kernelFor(features: FeatureSet): WebAssembly.Module {
  return cachedModule(moduleName("render", features), () => tasksOf(new Tracer(features)));
}

function tasksOf(tracer: Tracer): Record<string, Task> {
  return {
    tile: (item) => (tracer.features.has("denoise") ? renderGuidedTile : renderTile)(tracer, item),
    ...(tracer.features.has("photons") && { photons: (item: Int) => tracePhotonTile(tracer, item) }),
    probe() {
      const { x, y } = PROBE.at(ADDRESSES.probe);
      const { shape, distance, isEntering } = tracer.trace(cameraRay(tracer.features, x, y), ALL_LANES, ALL_LANES);
      storeLane(ADDRESSES.probe, PROBE.offsets.shape, shape, 0);
      storeLane(ADDRESSES.probe, PROBE.offsets.distance, distance, 0);
      storeLane(ADDRESSES.probe, PROBE.offsets.isEntering, isEntering, 0);
    },
  };
}
