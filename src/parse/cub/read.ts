import type { Image } from "../../image/image.js";
import { BLACK } from "../../math/color.js";
import { quote } from "../../text/diagnostic.js";
import { type Line, TextError } from "../../text/lines.js";
import type { Report } from "../../text/report.js";
import { didYouMean } from "../../text/suggest.js";
import { type Level, levelWorld } from "../../world/level.js";
import type { AssetLoader, Reference } from "../assets.js";
import { beyondLimit, LIMITS } from "../limits.js";
import type { Content, SceneReader } from "../reader.js";
import { SKIP_LINE } from "../remedies.js";
import { Misfit, Statement } from "../syntax/statement.js";
import { COMPASS } from "./compass.js";
import { countFaces } from "./faces.js";
import { isSetting, SETTINGS, type Settings } from "./settings.js";
import { placeOf, survey } from "./survey.js";
import { wallMesh } from "./walls.js";

const MAP_ROW = /^\s*[01]/;

/** Reads the lines of a .cub file into a Level. */
export class CubReader implements SceneReader {
  readonly extension: string = ".cub";
  readonly isHeavy: boolean = true;
  private readonly settings: Settings = {};
  private readonly settingLines = new Map<string, number>();
  private readonly rows: string[] = [];
  private firstLine: number = 0;
  private cells: number = 0;
  /** The first line since the last row that is no row, and whether the map has been seen to go on after one. */
  private interruption: { line: number; isBlank: boolean } | undefined;
  private isSplit: boolean = false;

  constructor(
    private readonly report: Report,
    private readonly overridesSize: boolean,
  ) {}

  take(line: Line): void {
    const text = line.text().replaceAll("\u00a0", " ").trimEnd();
    const [, indent, name, gap, rest] = /^(\s*)(\S*)(\s*)(.*)$/s.exec(text) ?? [];
    const hasMapBegun = this.rows.length > 0;
    const isRow = hasMapBegun ? text !== "" && !(isSetting(name) && /[^\s012NSEWD]/.test(rest)) : MAP_ROW.test(text);
    if (isRow) this.takeRow(text, line.number);
    else if (hasMapBegun) this.interruption ??= { line: line.number, isBlank: text === "" };
    if (isRow || text === "") return;

    const statement = new Statement(line.number, text, this.report);
    const identifier = { text: name, start: indent.length };
    if (!isSetting(name)) {
      const names = Object.keys(SETTINGS);
      const hints = [
        ...didYouMean(name, names),
        `the settings are ${names.join(", ")}; the map's first row starts with 1`,
      ];
      statement.forgivable(identifier, `unknown setting ${quote(name)}`, SKIP_LINE, hints);
      return;
    }
    const { title, form, isRequired, read } = SETTINGS[name];
    const place = statement.place(identifier);
    if (!isRequired) statement.notInSubject(identifier, `the subject has no ${name} line`);
    if (hasMapBegun) this.report.error(place, `${name}, the ${title}, comes after the map, which must be last`);
    const first = this.settingLines.get(name);
    if (first !== undefined) {
      this.report.forgivable(place, `${name}, the ${title}, is already set, on line ${first}`, {
        would: "keep the first",
        did: "the first is kept",
      });
      return;
    }
    this.settingLines.set(name, line.number);
    try {
      const value = read(
        { text: rest, start: indent.length + name.length + gap.length },
        statement,
        this.overridesSize,
      );
      Object.assign(this.settings, { [name]: value });
    } catch (misfit) {
      if (!(misfit instanceof Misfit)) throw misfit;
      this.report.error(statement.place(misfit.token), misfit.message, [`the form is ${name} ${form}`]);
    }
  }

  async finish(assets: AssetLoader): Promise<Content | undefined> {
    const { report, settings, rows, firstLine } = this;
    for (const [name, { title, form, isRequired }] of Object.entries(SETTINGS)) {
      if (isRequired && !this.settingLines.has(name))
        report.error({}, `${name}, the ${title}, is missing`, [`add a line ${name} ${form} before the map`]);
    }
    const load = async (references: readonly (Reference | undefined)[]): Promise<(Image | undefined)[]> => {
      const images = [];
      for (const reference of references) images.push(reference && (await assets.image(reference)));
      return images;
    };
    const wallImages = await load(COMPASS.map(({ setting }) => settings[setting]));
    const [doorImage, ...frames] = await load([settings.DO, ...(settings.S ?? [])]);
    if (rows.length === 0) throw new TextError("the file has no map");
    // The two halves would only be full of gaps.
    if (this.isSplit) return undefined;

    const faces = countFaces(rows, firstLine);
    const { start, doors, sprites } = survey(rows, firstLine, report);
    const [extension] = [...doors.slice(0, 1), ...sprites.slice(0, 1)];
    if (extension && report.reading === "strict")
      report.error(placeOf(rows, firstLine, extension), "the subject has no doors or sprites");
    if (sprites.length > 0 && !this.settingLines.has("S")) {
      report.error(placeOf(rows, firstLine, sprites[0]), "2 is a sprite, and no line gives its image", [
        "add a line S path before the map",
      ]);
    }
    if (!start || report.errorCount > 0) return undefined;
    const spriteFrames = frames.filter((frame) => frame !== undefined);
    const level: Level = {
      rows,
      firstLine,
      start,
      walls: wallMesh(rows, faces, wallImages),
      floor: settings.F ?? BLACK,
      ceiling: settings.C ?? BLACK,
      doors,
      doorImage,
      sprites: spriteFrames.length > 0 ? sprites : [],
      spriteFrames,
      resolution: settings.R,
    };
    return { world: levelWorld(level), level };
  }

  private takeRow(text: string, line: number): void {
    this.cells += text.length;
    if (this.cells > LIMITS.cells) throw new TextError(beyondLimit("cells"), line);
    if (this.interruption?.isBlank) this.report.error({ line: this.interruption.line }, "an empty line splits the map");
    this.isSplit ||= this.interruption !== undefined;
    this.interruption = undefined;
    if (this.rows.push(text) === 1) this.firstLine = line;
  }
}
