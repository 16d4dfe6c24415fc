import type { Canvas } from "../../image/canvas.js";
import { type Paint, type PaintOptions, paintThrough } from "../../image/stencil.js";

/** Dark enough that a picture with no light is still diagnosed as black. */
const EDGE_PAINT: Paint = [8, 10, 12];

export function paintEdges(canvas: Canvas, coverage: Uint8Array, options: PaintOptions): void {
  paintThrough(canvas, coverage, EDGE_PAINT, options);
}
