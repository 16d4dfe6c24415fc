// The lines before the map.

import type { Color } from "../../math/color.js";
import { quote } from "../../text/diagnostic.js";
import type { Resolution } from "../../world/camera.js";
import type { Reference } from "../assets.js";
import { JOIN } from "../remedies.js";
import { COLOR, PATH, readResolution, size } from "../syntax/fields.js";
import { Misfit, type Statement } from "../syntax/statement.js";
import { type Token, tokenize } from "../syntax/tokens.js";

export interface Settings {
  NO?: Reference;
  SO?: Reference;
  WE?: Reference;
  EA?: Reference;
  F?: Color;
  C?: Color;
  DO?: Reference;
  S?: Reference[];
  R?: Resolution;
}

interface Setting<Value> {
  readonly title: string;
  readonly form: string;
  readonly isRequired: boolean;
  /** `rest` is all that follows the name. */
  read(rest: Token, statement: Statement, overridesSize: boolean): Value;
}

const wordsOf = (rest: Token): Token[] =>
  tokenize(rest.text).tokens.map(({ text, start }) => ({ text, start: rest.start + start }));

function image(title: string, isRequired: boolean = true): Setting<Reference> {
  return { title, form: "path", isRequired, read: PATH.read };
}

function color(title: string): Setting<Color> {
  return {
    title,
    form: COLOR.label,
    isRequired: true,
    read(rest, statement) {
      if (/^([^,]*\d\s*,){3}[\s,]*$/.test(rest.text)) {
        throw new Misfit(
          { text: ",", start: rest.start + rest.text.length - 1 },
          `a comma after the colour ${quote(rest.text)}`,
        );
      }
      if (!/^\d+\s+\d+\s+\d+$/.test(rest.text)) return COLOR.read(rest, statement);
      statement.forgivable(rest, "the colour has blanks in place of its commas", JOIN);
      return COLOR.read({ ...rest, text: rest.text.replace(/(?<=\d)\s/g, ",") }, statement);
    },
  };
}

export const SETTINGS: { readonly [Name in keyof Settings]-?: Setting<Settings[Name]> } = {
  NO: image("north wall's image"),
  SO: image("south wall's image"),
  WE: image("west wall's image"),
  EA: image("east wall's image"),
  F: color("floor's colour"),
  C: color("ceiling's colour"),
  DO: image("door's image", false),
  S: {
    title: "sprite's images",
    form: "path...",
    isRequired: false,
    read: (rest, statement) => (rest.text === "" ? [rest] : wordsOf(rest)).map((word) => PATH.read(word, statement)),
  },
  R: {
    title: "resolution",
    form: "width height",
    isRequired: false,
    read(rest, statement, overridesSize) {
      const words = wordsOf(rest);
      if (words.length !== 2) throw new Misfit(rest, `expected a width and a height, found ${quote(rest.text)}`);
      return readResolution(
        size("width").read(words[0], statement),
        size("height").read(words[1], statement),
        rest,
        statement,
        overridesSize,
      );
    },
  },
};

export function isSetting(name: string): name is keyof Settings {
  return Object.hasOwn(SETTINGS, name);
}
