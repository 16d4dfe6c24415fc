// Every element of a .rt file, and what it adds to the scene.

import { WHITE } from "../../math/color.js";
import { type Tuple, vector } from "../../math/tuple.js";
import { OPERATIONS } from "../../shapes/shape.js";
import {
  amount,
  bounded,
  COLOR,
  DIRECTION,
  FOV,
  NAME,
  PATH,
  POINT,
  ratio,
  size,
  sizes,
  VIEW_DIRECTION,
} from "../syntax/fields.js";
import type { Attributes } from "./attribute-keys.js";
import { SURFACE_ATTRIBUTES } from "./attributes.js";
import { DIALECT } from "./dialect.js";
import { type Element, type Form, form, SHAPE_ATTRIBUTES, shapeForm } from "./form.js";
import { transformOf } from "./style.js";

const [RATIO, DIAMETER, HEIGHT, SIDE] = [ratio(), size("diameter"), size("height"), size("side")];

const exact = (plain: Form): Form => ({ ...plain, isExact: true });

function lamp(
  position: Tuple,
  share: number,
  { power = 1, radius, range }: Attributes,
): { position: Tuple; brightness: number; radius?: number; range?: number } {
  return { position, brightness: share * power, radius, range };
}

/** `names[0]` is the current subject's spelling. The first of the forms is the usual one. */
export const ELEMENTS: readonly Element[] = [
  {
    names: ["A"],
    title: "ambient light",
    isGlobal: true,
    isInSubject: true,
    attributes: [],
    forms: [form([RATIO, COLOR], ([share, color], entry) => entry.setOnce("ambient", { ratio: share, color }))],
  },
  {
    names: ["C"],
    title: "camera",
    isGlobal: true,
    isInSubject: true,
    attributes: ["up", "aperture", "focus", "vertical", "fit"],
    forms: [
      form([POINT, VIEW_DIRECTION, FOV], ([position, view, fov], entry) => entry.addCamera(view, { position, fov })),
      DIALECT.camera,
    ],
  },
  {
    names: ["L"],
    title: "light",
    isInSubject: true,
    attributes: ["radius", "power", "range"],
    forms: [
      form([POINT, RATIO, COLOR], ([at, share, color], entry) =>
        entry.addLight({ kind: "point", color, ...lamp(at, share, entry.attributes) }),
      ),
      form([POINT, RATIO], ([at, share], entry) =>
        entry.addLight({ kind: "point", color: WHITE, ...lamp(at, share, entry.attributes) }),
      ),
      DIALECT.light,
    ],
  },
  {
    names: ["sun", "dl"],
    title: "sun",
    attributes: ["angle"],
    forms: (
      [
        [DIRECTION, RATIO, COLOR],
        [DIRECTION, RATIO],
      ] as const
    ).map((fields) =>
      form(fields, ([direction, brightness, color], entry) =>
        entry.addLight({ kind: "sun", direction, brightness, color, angle: entry.attributes.angle }),
      ),
    ),
  },
  {
    names: ["spot"],
    title: "spotlight",
    attributes: ["radius", "power", "range", "blur"],
    forms: (
      [
        [POINT, DIRECTION, bounded("angle", 0, 360), RATIO, COLOR],
        [POINT, DIRECTION, bounded("angle", 0, 360), RATIO],
      ] as const
    ).map((fields) =>
      form(fields, ([at, direction, angle, share, color], entry) =>
        entry.addLight({
          kind: "spot",
          direction,
          angle,
          color,
          blur: entry.attributes.blur,
          ...lamp(at, share, entry.attributes),
        }),
      ),
    ),
  },
  {
    names: ["R"],
    title: "resolution",
    isGlobal: true,
    attributes: [],
    forms: [form([size("width"), HEIGHT], ([width, height], entry) => entry.setResolution(width, height))],
  },
  {
    names: ["bg"],
    title: "background",
    isGlobal: true,
    attributes: ["texture", "rotate", "power", "studio", "zenith"],
    forms: [
      form([COLOR], ([color], entry) => {
        const { texture, power, studio, zenith } = entry.attributes;
        entry.setOnce("background", {
          color,
          zenith,
          texture,
          power,
          isHidden: studio ? true : undefined,
          rotation: transformOf(entry.attributes),
        });
      }),
    ],
  },
  {
    names: ["fog"],
    title: "fog",
    isGlobal: true,
    attributes: [],
    forms: [
      exact(form([size("distance"), COLOR], ([distance, color], entry) => entry.setOnce("fog", { distance, color }))),
    ],
  },
  {
    names: ["mat"],
    title: "material",
    attributes: SURFACE_ATTRIBUTES,
    forms: [form([NAME], ([name], entry) => entry.defineMaterial(name))],
  },
  {
    names: ["sp"],
    title: "sphere",
    isInSubject: true,
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, DIAMETER], ([position, diameter]) => ({ kind: "sphere", position, diameter })),
      DIALECT.sphere,
    ],
  },
  {
    names: ["pl"],
    title: "plane",
    isInSubject: true,
    attributes: [...SHAPE_ATTRIBUTES, "catcher"],
    forms: [
      shapeForm([POINT, DIRECTION], ([position, direction]) => ({ kind: "plane", position, direction })),
      DIALECT.plane,
    ],
  },
  {
    names: ["cy", "cl"],
    title: "cylinder",
    isInSubject: true,
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, DIRECTION, DIAMETER, HEIGHT], ([position, direction, diameter, height]) => ({
        kind: "cylinder",
        position,
        direction,
        diameter,
        height,
      })),
      form([POINT, DIRECTION, COLOR, DIAMETER, HEIGHT], ([position, direction, color, diameter, height], entry) =>
        entry.addShape({ kind: "cylinder", position, direction, diameter, height }, { color }),
      ),
      DIALECT.cylinder,
    ],
  },
  {
    names: ["co", "cn"],
    title: "cone",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, DIRECTION, DIAMETER, HEIGHT], ([position, direction, diameter, height]) => ({
        kind: "cone",
        position,
        direction,
        diameter,
        height,
      })),
    ],
  },
  {
    names: ["pa"],
    title: "paraboloid",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      exact(
        shapeForm([POINT, DIRECTION, DIAMETER, HEIGHT], ([position, direction, diameter, height]) => ({
          kind: "paraboloid",
          position,
          direction,
          diameter,
          height,
        })),
      ),
    ],
  },
  {
    names: ["hy"],
    title: "hyperboloid",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      exact(
        form(
          [POINT, DIRECTION, amount("waist"), DIAMETER, HEIGHT, COLOR],
          ([position, direction, waist, diameter, height, color], entry) => {
            const doubt =
              "a hyperboloid whose waist is as wide as its ends is a cylinder; other projects mean two radii";
            if (waist !== diameter || entry.isTakenDespite(doubt))
              entry.addShape({ kind: "hyperboloid", position, direction, waist, diameter, height }, { color });
          },
        ),
      ),
    ],
  },
  {
    names: ["di", "ds", "ci"],
    title: "disc",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, DIRECTION, DIAMETER], ([position, direction, diameter]) => ({
        kind: "disc",
        position,
        direction,
        diameter,
      })),
    ],
  },
  {
    names: ["sq"],
    title: "square",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, DIRECTION, SIDE], ([position, direction, side]) => ({
        kind: "square",
        position,
        direction,
        side,
      })),
    ],
  },
  {
    names: ["tr", "tri"],
    title: "triangle",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, POINT, POINT], ([position, second, third]) => ({ kind: "triangle", position, second, third })),
    ],
  },
  {
    names: ["cu"],
    title: "cube",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, DIRECTION, SIDE], ([position, direction, side]) => ({
        kind: "box",
        position,
        direction,
        size: vector(side, side, side),
      })),
      DIALECT.sixColoredBox,
      DIALECT.box,
    ],
  },
  {
    names: ["box", "bx"],
    title: "box",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, sizes("width,height,depth", [3], "size")], ([position, [x, y, z]]) => ({
        kind: "box",
        position,
        size: vector(x, y, z),
      })),
    ],
  },
  {
    names: ["py"],
    title: "pyramid",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, DIRECTION, SIDE, HEIGHT], ([position, direction, side, height]) => ({
        kind: "pyramid",
        position,
        direction,
        side,
        height,
      })),
    ],
  },
  {
    names: ["to"],
    title: "torus",
    attributes: SHAPE_ATTRIBUTES,
    forms: [
      shapeForm([POINT, DIRECTION, size("ring"), size("tube")], ([position, direction, ring, tube]) => ({
        kind: "torus",
        position,
        direction,
        ring,
        tube,
      })),
    ],
  },
  {
    names: ["obj"],
    title: "mesh",
    attributes: [...SHAPE_ATTRIBUTES, "smooth", "fit", "up"],
    forms: [shapeForm([PATH, POINT], ([file, position]) => ({ kind: "mesh", file, position }))],
  },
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
    forms: [form([NAME, POINT], ([name, position], entry) => entry.use(name, position))],
  },
  {
    names: ["include"],
    title: "include",
    isGlobal: true,
    attributes: [],
    forms: [form([PATH], ([file], entry) => entry.include(file))],
  },
];
