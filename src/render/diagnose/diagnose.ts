import { type Diagnostic, warning } from "../../text/diagnostic.js";
import type { Provenance } from "../../world/provenance.js";
import type { World } from "../../world/world.js";
import type { Shot } from "../shot.js";
import type { Picture, Stage } from "../stage.js";
import { findAlternatives } from "./alternatives.js";
import { explainEmpty } from "./empty.js";
import { seesOnlyPlanes } from "./facing-away.js";
import { explainFlat, isLitOnlyWithGi } from "./flat.js";
import { Probes } from "./probes.js";
import { symptomOf } from "./symptom.js";

const MAX_LINES_NAMED = 8;

/** Whether `diagnose` has something to say. */
export function isUseless(world: World, shot: Shot, picture: Picture): boolean {
  if (shot.crop || shot.slice) return false;
  return (!shot.gi && isLitOnlyWithGi(world)) || symptomOf(picture) !== undefined || seesOnlyPlanes(world, shot);
}

/** Says why a picture is useless. The stage must hold the world, and is left with another one. */
export async function diagnose(
  stage: Stage,
  world: World,
  whole: Shot,
  picture: Picture,
  provenance?: Provenance,
): Promise<Diagnostic> {
  const symptom = symptomOf(picture);
  const shot = { ...whole, denoise: false, earlierSamples: undefined };
  const skipped = spellSkipped(provenance?.skippedLines);
  if (!symptom && seesOnlyPlanes(world, shot))
    return warning(
      "only planes are seen: the camera faces away from every other shape",
      explainEmpty(world, shot).hints,
    );
  if (!symptom || (picture.sawShape && !shot.gi && isLitOnlyWithGi(world))) {
    const reason = "nothing is lit without --gi, as only glowing shapes or the panorama give light";
    return warning(symptom ? `${symptom}: ${reason}` : reason, [
      "add --gi, or a line set gi",
      ...(skipped ? [skipped] : []),
    ]);
  }
  if (world.shapes.length === 0 && skipped) return warning(`${symptom}: the scene has none left, as ${skipped}`);
  const { reason, hints } = picture.sawShape
    ? await explainFlat(world, shot, new Probes(stage, world, shot))
    : explainEmpty(world, shot);
  const alternatives = world.shapes.length > 0 ? await findAlternatives(stage, world, shot, provenance) : [];
  const lost = skipped ? [`${skipped}, which may have held the missing shapes or lights`] : [];
  const away =
    picture.sawShape && seesOnlyPlanes(world, shot)
      ? ["the camera sees only planes, and faces away from every other shape"]
      : [];
  return warning(`${symptom}: ${reason}`, [...lost, ...away, ...alternatives, ...hints]);
}

function spellSkipped(skippedLines: readonly number[] = []): string | undefined {
  const lines = skippedLines.toSorted((a, b) => a - b);
  if (lines.length === 0) return undefined;
  const more = lines.length > MAX_LINES_NAMED ? ` and ${lines.length - MAX_LINES_NAMED} more` : "";
  return `--lenient skipped line${lines.length > 1 ? "s" : ""} ${lines.slice(0, MAX_LINES_NAMED).join(", ")}${more}`;
}
