import { type Variable, variable } from "./control.js";
import { I32 } from "./encoding.js";
import { Int } from "./int.js";
import { Ints } from "./ints.js";
import { loadInt, loadLanes, storeInt, storeLanes } from "./memory.js";
import { type Bundle, listValues, mapValues } from "./value.js";

const SLOT = 16;

/** Bundles like `template`, kept in memory from `base` upwards. */
export class Stack<T extends Bundle> {
  private readonly top: Variable<Int>;
  private readonly entrySize: number;

  constructor(
    private readonly base: Int,
    private readonly template: T,
  ) {
    this.top = variable(base);
    this.entrySize = SLOT * listValues(template).length;
  }

  isEmpty(): Int {
    return this.top.get().eq(this.base);
  }

  push(entry: T): void {
    const top = this.top.get();
    for (const [i, source] of listValues(entry, this.template).entries()) {
      if (source.type === I32) storeInt(top, i * SLOT, new Int(source));
      else storeLanes(top, i * SLOT, new Ints(source));
    }
    this.top.set(top.add(this.entrySize));
  }

  pop(): T {
    const top = this.top.get().sub(this.entrySize);
    this.top.set(top);
    let slot = 0;
    return mapValues(this.template, (value) => (value instanceof Int ? loadInt : loadLanes)(top, SLOT * slot++).source);
  }
}
