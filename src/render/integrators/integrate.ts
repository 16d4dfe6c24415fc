import { forRange } from "../../lanes/control.js";
import type { CameraSamples, Tracer } from "../kernel/tracer.js";
import { tracePaths } from "./wavefront.js";
import { traceWhitted } from "./whitted.js";

/** Traces these samples by the integrator that the kernel is for. */
export function integrate(tracer: Tracer, samples: CameraSamples): void {
  if (tracer.features.has("pathTracing")) tracePaths(tracer, samples);
  else {
    forRange(samples.start, samples.end, 1, (packet) =>
      samples.accept(packet, traceWhitted(tracer, samples.generate(packet))),
    );
  }
}
