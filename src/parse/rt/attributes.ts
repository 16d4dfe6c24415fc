// What may follow an element's fields.

import type { Pattern } from "../../shading/material.js";
import { quote } from "../../text/diagnostic.js";
import { didYouMean } from "../../text/suggest.js";
import { SKIP } from "../remedies.js";
import {
  amount,
  bounded,
  COLOR,
  DIRECTION,
  type Field,
  NAME,
  numbers,
  PATH,
  ratio,
  size,
  sizes,
} from "../syntax/fields.js";
import { Misfit, type Statement } from "../syntax/statement.js";
import { spanning, type Token } from "../syntax/tokens.js";

/** Written as `key=value`. */
const KEYS = {
  diffuse: ratio("diffuse"),
  specular: ratio("specular"),
  shininess: amount("shininess"),
  reflect: ratio("reflect"),
  rough: ratio("rough"),
  transparency: ratio("transparency"),
  ior: size("ior"),
  emit: amount("emit"),
  texture: PATH,
  bump: PATH,
  normal: PATH,
  bumpiness: bounded("bumpiness", -Infinity, Infinity),
  tiles: sizes("tiles", [1, 2]),
  scale: sizes("scale", [1, 3]),
  shear: numbers("xy,xz,yx,yz,zx,zy", 6, "the shear"),
  rotate: numbers("x,y,z", 3, "the rotation"),
  smooth: ratio("smooth"),
  mat: NAME,
  up: DIRECTION,
  aperture: amount("aperture"),
  focus: size("focus"),
  radius: amount("radius"),
  power: amount("power"),
  range: size("range"),
  angle: bounded("angle", 0, 180),
  blur: ratio("blur"),
};

type Key = keyof typeof KEYS;
export type Attributes = { [Name in Key]?: ReturnType<(typeof KEYS)[Name]["read"]> } & { pattern?: Pattern };

function pattern(kind: Pattern["kind"]): Phrase {
  return {
    fields: [COLOR, COLOR],
    read: (tokens, statement) => ({
      pattern: { kind, colors: [COLOR.read(tokens[0], statement), COLOR.read(tokens[1], statement)] },
    }),
  };
}

/** Written as a word and the fields after it. */
interface Phrase {
  readonly fields: readonly Field<unknown>[];
  read(tokens: readonly Token[], statement: Statement): Attributes;
}

const PHRASES = {
  checkered: pattern("checkered"),
  striped: pattern("striped"),
  bumpmap: {
    fields: [PATH],
    read([token], statement) {
      const image = PATH.read(token, statement);
      return { texture: image, bump: image };
    },
  },
} satisfies Record<string, Phrase>;

export type AttributeName = Key | keyof typeof PHRASES;

/** These go into a Material under their own names. */
export const MATERIAL_NUMBERS = [
  "diffuse",
  "specular",
  "shininess",
  "reflect",
  "rough",
  "transparency",
  "ior",
  "emit",
  "bumpiness",
] as const;
export const MATERIAL_IMAGES = ["texture", "bump", "normal"] as const;

export const SURFACE_ATTRIBUTES: readonly AttributeName[] = [
  ...MATERIAL_NUMBERS,
  ...MATERIAL_IMAGES,
  "bumpmap",
  "checkered",
  "striped",
  "tiles",
  "scale",
  "shear",
  "rotate",
];

export const NO_ATTRIBUTES: Attributes = {};

function keyOf({ text }: Token): string {
  return text.slice(0, `${text}=`.indexOf("=")).toLowerCase();
}

export function isAttribute(token: Token): boolean {
  return token.text.includes("=") ? Object.hasOwn(KEYS, keyOf(token)) : Object.hasOwn(PHRASES, keyOf(token));
}

/** Several projects write `bump moon.png` for `bump=moon.png`. */
function withImagesJoined(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of tokens) {
    const last = joined.at(-1);
    if (
      last &&
      /^(texture|bump|normal)$/i.test(last.text) &&
      /^[^=]+\.(png|jpe?g|xpm|ppm|bmp|hdr)["']?$/i.test(token.text)
    ) {
      joined[joined.length - 1] = { text: `${last.text}=${token.text}`, start: token.start - last.text.length - 1 };
    } else joined.push(token);
  }
  return joined;
}

export function readAttributes(
  written: readonly Token[],
  allowed: readonly AttributeName[],
  statement: Statement,
  form: () => string[],
): Attributes {
  if (written.length === 0) return NO_ATTRIBUTES;
  const tokens = withImagesJoined(written);
  const attributes: Attributes = {};
  for (let at = 0; at < tokens.length; ) {
    const token = tokens[at];
    const name = keyOf(token) as AttributeName;
    const isKnown = isAttribute(token) && allowed.includes(name);
    // Whatever follows a stranger, up to the next attribute, most likely belongs to it.
    let end = at + 1;
    if (isKnown && name in PHRASES) end += PHRASES[name as keyof typeof PHRASES].fields.length;
    else if (!isKnown)
      while (end < tokens.length && tokens[end].text.indexOf("=") < 1 && !isAttribute(tokens[end])) end++;
    const whole = spanning(statement.text, token, tokens[Math.min(end, tokens.length) - 1]);
    try {
      if (!isKnown) throw strangerFault(token, whole, allowed, form);
      statement.notInSubject(whole, "the subject has no attributes");
      const read = readAttribute(name, tokens.slice(at, end), statement);
      const repeated = Object.keys(read).find((key) => key in attributes);
      if (repeated) throw new Misfit(whole, `${repeated} is given twice`);
      Object.assign(attributes, read);
    } catch (misfit) {
      if (!(misfit instanceof Misfit)) throw misfit;
      statement.forgivable(misfit.token, misfit.message, SKIP, misfit.hints);
    }
    at = end;
  }
  return attributes;
}

function readAttribute(name: AttributeName, [first, ...rest]: readonly Token[], statement: Statement): Attributes {
  if (!(name in PHRASES)) {
    const value = { text: first.text.slice(name.length + 1), start: first.start + name.length + 1 };
    return { [name]: KEYS[name as Key].read(value, statement) };
  }
  const { fields, read } = PHRASES[name as keyof typeof PHRASES];
  if (rest.length < fields.length)
    throw new Misfit(first, `expected ${name} ${fields.map(({ label }) => label).join(" ")}`);
  return read(rest, statement);
}

function strangerFault(token: Token, whole: Token, allowed: readonly AttributeName[], form: () => string[]): Misfit {
  const key = keyOf(token);
  if (!/^[a-z_]\w+$/.test(key))
    return new Misfit(whole, `unexpected ${quote(whole.text)} after the last field`, form());
  if ((allowed as readonly string[]).includes(key)) {
    const spelling = key in PHRASES ? `${key} and its fields, without "="` : `${key}=value, with no blanks around "="`;
    return new Misfit(whole, `${quote(whole.text)} is not how this attribute is written`, [`write ${spelling}`]);
  }
  const choices = allowed.length === 0 ? "it takes no attributes" : `it takes ${allowed.join(", ")}`;
  if (isAttribute(token))
    return new Misfit(whole, `attribute ${quote(key)} does not belong to this element`, [choices]);
  const guess = didYouMean(key, allowed);
  return new Misfit(whole, `unknown attribute ${quote(key)}`, guess.length > 0 ? guess : form());
}
