import { OPERATIONS } from "../../shapes/shape.js";
import { COLOR, NAME, PATH, POINT } from "../syntax/fields.js";
import { type Element, form, SHAPE_ATTRIBUTES } from "./form.js";

export const BLOCK_ELEMENTS: readonly Element[] = [
  ...(["group", ...OPERATIONS] as const).map((kind) => ({
    names: [kind],
    title: kind,
    attributes: SHAPE_ATTRIBUTES,
    forms: [form([], (_, entry) => entry.openBlock(kind))],
  })),
  {
    names: ["define"],
    title: "definition",
    isGlobal: true,
    opens: "define",
    attributes: SHAPE_ATTRIBUTES,
    forms: [form([NAME], ([name], entry) => entry.openBlock("define", name.path))],
  },
  { names: ["end"], title: "end of a block", attributes: [], forms: [form([], (_, entry) => entry.closeBlock())] },
  {
    names: ["use"],
    title: "use of a definition",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      form([NAME, POINT], ([name, position], entry) => entry.use(name, position)),
      form([NAME, POINT, COLOR], ([name, position, color], entry) => entry.use(name, position, color)),
    ],
  },
  {
    names: ["include"],
    title: "include",
    isGlobal: true,
    attributes: [],
    forms: [form([PATH], ([file], entry) => entry.include(file))],
  },
];
