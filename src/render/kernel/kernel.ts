import { ALL_LANES } from "../../lanes/mask.js";
import { storeLane } from "../../lanes/memory.js";
import { writeModule } from "../../lanes/module.js";
import type { FeatureSet } from "../features.js";
import { ADDRESSES, PROBE } from "../memory-map.js";
import { cameraRay } from "./camera-ray.js";
import { renderTile } from "./tile.js";
import { Tracer } from "./tracer.js";

const KEPT_KERNELS = 64;
const kernels = new Map<string, WebAssembly.Module>();

/** The module that renders any scene with these features. It has the tasks `tile` and `probe`. */
export function kernelFor(features: FeatureSet): WebAssembly.Module {
  const key = [...features].sort().join();
  const kernel = kernels.get(key) ?? writeKernel(new Tracer(features));
  // A Map keeps its order, so the first key is the one that has gone unused longest.
  kernels.delete(key);
  kernels.set(key, kernel);
  if (kernels.size > KEPT_KERNELS) kernels.delete([...kernels.keys()][0]);
  return kernel;
}

function writeKernel(tracer: Tracer): WebAssembly.Module {
  return writeModule({
    tile: (item) => renderTile(tracer, item),
    probe() {
      const { x, y } = PROBE.at(ADDRESSES.probe);
      const { shape, distance, isEntering } = tracer.trace(cameraRay(x, y), ALL_LANES, ALL_LANES);
      storeLane(ADDRESSES.probe, PROBE.offsets.shape, shape, 0);
      storeLane(ADDRESSES.probe, PROBE.offsets.distance, distance, 0);
      storeLane(ADDRESSES.probe, PROBE.offsets.isEntering, isEntering, 0);
    },
  });
}
