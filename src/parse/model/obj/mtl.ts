import { dirname } from "node:path";
import { brightestChannel, type Color, color, scaleColor } from "../../../math/color.js";
import type { Material } from "../../../shading/material.js";
import { quote } from "../../../text/diagnostic.js";
import { kindOfFile } from "../../../text/file-kinds.js";
import { fileChunks } from "../../../text/files.js";
import { readLines, TextError } from "../../../text/lines.js";
import type { Place } from "../../../text/report.js";
import type { AssetLoader, Located, Reference } from "../../assets.js";
import { describeFailure, regular } from "../../failure.js";
import { LARGEST_NUMBER } from "../../limits.js";
import { parseNumber } from "../../number.js";
import { readImageStatement } from "./image-statement.js";

type ImageSlot = "texture" | "bump" | "normal";

interface Definition {
  values: Partial<Material>;
  readonly images: Map<ImageSlot, Reference>;
  readonly warnings: string[];
}

const share = (value: number): number => Math.min(1, Math.max(0, value));

/** One number stands for a grey. */
const colorOf = ([red, green = red, blue = red]: number[]): Color =>
  color(Math.max(0, red), Math.max(0, green), Math.max(0, blue));

function glowOf(light: Color): Partial<Material> {
  const emit = brightestChannel(light);
  return emit > 0 ? { emit, emitColor: scaleColor(light, 1 / emit) } : {};
}

/** What each statement of numbers sets. Others, such as `Ka` and `illum`, have no place in our shading. */
const STATEMENTS = new Map<string, (numbers: number[]) => Partial<Material>>([
  ["kd", (numbers) => ({ color: colorOf(numbers.map(share)) })],
  ["ks", (numbers) => ({ specular: share(Math.max(...numbers)) })],
  ["ke", (numbers) => glowOf(colorOf(numbers))],
  ["ns", ([shininess]) => ({ shininess: Math.max(0, shininess) })],
  ["d", ([opacity]) => ({ transparency: 1 - share(opacity) })],
  ["tr", ([transparency]) => ({ transparency: share(transparency) })],
  ["ni", ([ior]) => (ior > 0 ? { ior } : {})],
]);

const IMAGE_STATEMENTS = new Map<string, ImageSlot>([
  ["map_kd", "texture"],
  ["map_bump", "bump"],
  ["bump", "bump"],
  ["norm", "normal"],
]);

/** Images that would change the look, and have no slot. */
const IGNORED_IMAGES = new Set(["map_d", "map_ke"]);

const PLAIN_FACES = "its faces get the colour on this line";

const emptyDefinition = (): Definition => ({ values: {}, images: new Map(), warnings: [] });

/** The materials in the MTL files of one mesh. */
export class MaterialLibrary {
  private readonly definitions = new Map<string, Definition>();
  private isIncomplete: boolean = false;

  constructor(private readonly assets: AssetLoader) {}

  /** An `mtllib` line names one file, which may have blanks in its name, or else several. */
  async read(reference: Reference): Promise<void> {
    const paths = reference.path.split(/(?<=\.mtl)\s+/i);
    const isOne = paths.length === 1 || this.assets.find(reference).isExact;
    for (const each of isOne ? [reference] : paths.map((path) => ({ ...reference, path, alternatives: [] }))) {
      if (!(await this.readOne(each))) this.isIncomplete = true;
    }
  }

  /** False where it has reported that the file cannot be used. */
  private async readOne(reference: Reference): Promise<boolean> {
    const name = `${reference.through}material file ${quote(reference.path)}`;
    const located = this.assets.locate(reference, name, "warning", PLAIN_FACES);
    if (!located) return false;
    const { size } = this.definitions;
    try {
      regular(located.file);
      await this.readFile(located, name);
      const kind = this.definitions.size === size ? kindOfFile(located.file) : undefined;
      if (kind) this.assets.fail(located, `${name}: this is ${kind.name}, not MTL text`, "warning", PLAIN_FACES);
      return !kind;
    } catch (error) {
      this.assets.fail(located, name + describeFailure(error), "error", PLAIN_FACES);
      return false;
    }
  }

  /** Only now are its images read, so a material that no face uses cannot fail. */
  async material(name: string, place: Place, through: string): Promise<Partial<Material>> {
    const definition = this.definitions.get(name);
    if (!definition && !this.isIncomplete) {
      this.assets.report.warn(place, `${through}material ${quote(name)} is not defined; ${PLAIN_FACES}`);
    }
    for (const warning of definition?.warnings ?? []) this.assets.report.warn(place, warning);
    let material = definition?.values ?? {};
    for (const [slot, reference] of definition?.images ?? []) {
      // Exporters lay texture coordinates over the pixels as they are stored.
      const image = await this.assets.image(reference, { ignoresOrientation: true });
      if (image) material = { ...material, [slot]: image };
    }
    return material;
  }

  private async readFile({ file, place, atWorst }: Located, name: string): Promise<void> {
    let current = emptyDefinition();
    let hasOpacity = false;
    await readLines(fileChunks(file), (line) => {
      const text = line
        .text()
        .replace(/(^|\s)#.*/s, "")
        .trim();
      const keyword = text.split(/\s/, 1)[0].toLowerCase();
      const rest = text.slice(keyword.length).trim();
      const [statement, slot] = [STATEMENTS.get(keyword), IMAGE_STATEMENTS.get(keyword)];
      const through = `${name}, line ${line.number}: `;
      if (keyword === "newmtl") {
        [current, hasOpacity] = [emptyDefinition(), false];
        this.definitions.set(rest, current);
      } else if (slot) {
        const { path, alternatives, values, ignored } = readImageStatement(line.text().trim().slice(keyword.length));
        current.values = { ...current.values, ...values };
        if (path !== "")
          current.images.set(slot, { path, alternatives, place, folder: dirname(file), through, atWorst });
        for (const option of ignored) current.warnings.push(`${through}${quote(option)} is not supported; skipped`);
      } else if (IGNORED_IMAGES.has(keyword)) {
        current.warnings.push(`${through}${quote(text)} is not supported; skipped`);
      } else if (statement && !(keyword === "tr" && hasOpacity)) {
        // Exporters disagree on which way `Tr` runs, but not on `d`.
        hasOpacity ||= keyword === "d";
        const numbers = numbersIn(rest.replace(/^-halo\s+/, ""), line.number);
        if (keyword === "kd" && numbers.some((value) => value !== share(value)))
          current.warnings.push(`${through}the channels of Kd run from 0 to 1; clamped`);
        current.values = { ...current.values, ...statement(numbers) };
      }
    });
  }
}

function numbersIn(text: string, line: number): number[] {
  return text.split(/\s+/, 3).map((word) => {
    const value = parseNumber(word);
    if (value === undefined) throw new TextError(`expected a number, found ${quote(word)}`, line);
    if (Math.abs(value) > LARGEST_NUMBER) throw new TextError(`${quote(word)} is beyond the limit of 1e12`, line);
    return value;
  });
}
