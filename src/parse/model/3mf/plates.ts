// A project of Bambu Studio or OrcaSlicer may have several plates. They lie so far apart that together they are specks.
import type { Use } from "./model-part.js";

/** An item of the build: the nth of those that use its object, from 0. */
export interface Instance {
  objectId: number;
  index: number;
}

export type Plate = readonly Instance[];

const ALL = "all";

export interface PlateChoice {
  readonly items: readonly Use[];
  /** None unless several plates have items. */
  readonly variants: readonly string[];
}

/** The items of the plate that `variant` names, or else of the first that has any. */
export function choosePlate(items: readonly Use[], plates: readonly Plate[], variant: string | undefined): PlateChoice {
  const byObject = new Map<number, Use[]>();
  for (const item of items) {
    if (!byObject.has(item.objectId)) byObject.set(item.objectId, []);
    byObject.get(item.objectId)?.push(item);
  }
  const filled = plates
    .map((plate, i) => ({
      name: `plate-${i + 1}`,
      items: plate.flatMap(({ objectId, index }) => byObject.get(objectId)?.[index] ?? []),
    }))
    .filter((plate) => plate.items.length > 0);
  if (filled.length < 2) return { items, variants: [] };
  const choices = [...filled, { name: ALL, items }];
  const chosen = choices.find(({ name }) => name === variant) ?? choices[0];
  return { items: chosen.items, variants: choices.map(({ name }) => name) };
}
