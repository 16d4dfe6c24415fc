import { Heap } from "../../src/lanes/heap.js";
import { loadLanes, storeLanes } from "../../src/lanes/memory.js";
import { writeModule } from "../../src/lanes/module.js";

const heap = new Heap();
const [INPUTS, OUTPUT, WORKSPACE] = [0, 1024, 2048];

/** Compiles `formula`, and gives a function from rows of four numbers to the row that it computes. */
export function compile(formula, { from = Float32Array, to = Float32Array } = {}) {
  const code = writeModule({
    run() {
      const inputs = Array.from({ length: formula.length }, (_, i) => loadLanes(INPUTS + 16 * i));
      storeLanes(OUTPUT, 0, formula(...inputs.map((input) => (from === Float32Array ? input : input.bits()))));
    },
  });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory: heap.memory } });
  return (...rows) => {
    new from(heap.memory.buffer, INPUTS).set(rows.flat());
    exports.run(0, WORKSPACE);
    return [...new to(heap.memory.buffer, OUTPUT, 4)];
  };
}
