// The panel with the numbers of the selected line.
import type { Guides, Selection } from "../protocol.js";
import { create, element, notify } from "./dom.js";
import type { Send } from "./input.js";

type Slot = Selection["slots"][number];

/** Handles that are this many pixels from a side of the window would lie under a panel there. */
const COVERED = 340;

/** The rows stay while the same line is shown, so that typing in one is not disturbed. */
let shown: { key: string; updates: ((slot: Slot) => void)[] } | undefined;

const numbersIn = (text: string): number[] =>
  text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
const hexOf = (text: string): string =>
  `#${numbersIn(text)
    .map((level) => Math.round(level).toString(16).padStart(2, "0"))
    .join("")}`;

function addRow({ name, isColor, isEditable }: Slot, set: (values: number[]) => void): (slot: Slot) => void {
  const field = create("input", { name, disabled: !isEditable, spellcheck: false, autocomplete: "off" });
  const swatch = isColor && isEditable ? create("input", { type: "color", ariaLabel: "Choose the colour" }) : undefined;
  let isTyping = false;
  field.addEventListener("input", () => {
    isTyping = true;
  });
  field.addEventListener("change", () => {
    isTyping = false;
    const values = numbersIn(field.value);
    if (values.length > 0 && values.every((value) => Math.abs(value) <= 1e12)) return set(values);
    notify(`The ${name} takes numbers, with commas between them.`);
    field.value = field.defaultValue;
  });
  field.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") field.value = field.defaultValue;
    if (key === "Escape" || key === "Enter") field.blur();
  });
  field.addEventListener("blur", () => {
    isTyping = false;
  });
  swatch?.addEventListener("change", () => {
    set([1, 3, 5].map((at) => Number.parseInt(swatch.value.slice(at, at + 2), 16)));
    swatch.blur();
  });
  const row = create("label", { title: isEditable ? "" : "This value is edited in the file" });
  row.append(create("span", { textContent: name }), field, ...(swatch ? [swatch] : []));
  element("#slots").append(row);
  return ({ text }) => {
    field.defaultValue = text;
    if (!isTyping) field.value = text;
    if (swatch) swatch.value = hexOf(text);
  };
}

/** Moves the panel to the other side where it would hide the handles, but never during a drag or typing. */
export function avoidHandles({ handles }: Guides): void {
  const [panel, spot] = [element("#inspector"), handles.find(({ handle }) => handle === "move")?.path[0]];
  if (!spot || panel.matches(":focus-within") || element("#stage").matches(":active")) return;
  const { left, width } = element("#picture").getBoundingClientRect();
  const x = left + spot[0] * width;
  const isLeft = x > Math.max(innerWidth - COVERED, innerWidth / 2);
  if (isLeft === element("#left").contains(panel)) return;
  if (isLeft) element("#overlay").before(panel);
  else element("#right").append(panel);
}

export function showSelection(selection: Selection | undefined, send: Send): void {
  element("#inspector").hidden = !selection;
  if (!selection) return;
  const { title, line, slots } = selection;
  element("#selected").textContent = `${title}, line ${line}`;
  const key = JSON.stringify([line, slots.map(({ name, isEditable }) => [name, isEditable])]);
  if (shown?.key !== key) {
    element("#slots").replaceChildren();
    const updates = slots.map((each, slot) => addRow(each, (values) => send({ type: "set", line, slot, values })));
    shown = { key, updates };
  }
  for (const [i, update] of shown.updates.entries()) update(slots[i]);
}
