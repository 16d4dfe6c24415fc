import { type Four, transpose } from "./float.js";
import { Ints } from "./ints.js";
import { gatherFour, storeLanes } from "./memory.js";
import { type Bundle, LANES, listValues, mapValues } from "./value.js";

const ROW = 16;

/** Keeps bundles of wide values like `template` in memory, one record to a lane, so that any four can travel together. */
export class Records<T extends Bundle> {
  readonly size: number;
  private readonly rowOffsets: number[];

  constructor(private readonly template: T) {
    this.rowOffsets = Array.from({ length: Math.ceil(listValues(template).length / 4) }, (_, row) => ROW * row);
    this.size = ROW * this.rowOffsets.length;
  }

  gather(addresses: Ints): T {
    const values = this.rowOffsets.flatMap((offset) => gatherFour(addresses, offset));
    let next = 0;
    return mapValues(this.template, () => values[next++].source);
  }

  scatter(addresses: Ints, bundle: T): void {
    const values = listValues(bundle, this.template).map((source) => new Ints(source));
    for (const [row, offset] of this.rowOffsets.entries()) {
      const [a, b = a, c = a, d = a] = values.slice(4 * row, 4 * row + 4);
      const byLane: Four<Ints> = transpose([a, b, c, d]);
      for (const lane of LANES) storeLanes(addresses.lane(lane), offset, byLane[lane]);
    }
  }
}
