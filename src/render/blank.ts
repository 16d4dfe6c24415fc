import { brightestChannel, WHITE } from "../math/color.js";
import { radians } from "../math/transform.js";
import { add, asVector, dot, magnitude, normalize, scale, spellTuple, subtract } from "../math/tuple.js";
import { isDecorated } from "../shading/material.js";
import { place } from "../shapes/placement.js";
import type { Shape } from "../shapes/shape.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { World } from "../world/world.js";
import type { Shot } from "./shot.js";
import type { Picture } from "./stage.js";

const warning = (message: string, ...hints: string[]): Diagnostic => ({ severity: "warning", message, hints });

/** The likely cause, if a whole picture shows no shape or is all black. */
export function explainBlank(world: World, shot: Shot, { canvas, sawShape }: Picture): Diagnostic | undefined {
  if (shot.crop || shot.slice) return undefined;
  if (!sawShape) return explainEmpty(world, shot);
  const { data } = canvas;
  for (let at = 0; at < data.length; at += 4) if (data[at] | data[at + 1] | data[at + 2]) return undefined;
  return explainBlack(world, shot);
}

function explainEmpty({ shapes, rightHanded = false }: World, { camera }: Shot): Diagnostic {
  if (shapes.length === 0) return warning("no shape is seen: the scene has none", "add a line like sp 0,0,0 4 255,0,0");
  const solids = shapes.filter(({ kind }) => kind !== "plane");
  const targets = (solids.length > 0 ? solids : shapes).slice(0, 1000).flatMap((shape) => {
    const { bounds } = place(shape, camera.position, rightHanded);
    const offset = bounds?.center ?? asVector(subtract(shape.position, camera.position));
    return magnitude(offset) > 0
      ? [{ shape, offset, alignment: dot(normalize(offset), normalize(camera.direction)) }]
      : [];
  });
  if (targets.length === 0)
    return warning("no shape is seen: the camera lies in them, and sees them edge on", "move the camera");
  const { shape, offset, alignment } = targets.reduce((best, target) =>
    target.alignment > best.alignment ? target : best,
  );
  const name = `the ${shape.kind}${shape.line === undefined ? "" : ` on line ${shape.line}`}`;
  if (alignment > Math.cos(radians(camera.fov / 4))) {
    return warning(
      `no shape is seen: ${name} is ahead, but too small, too far, edge on, or open in the middle`,
      "move the camera, or narrow its field of view",
    );
  }
  const target = add(camera.position, offset);
  return warning(
    "no shape is seen: the camera looks away from them all",
    `to see ${name}, give the camera the direction ${spellTuple(scale(offset, 1 / magnitude(offset)), 3)}, or try --look-at ${spellTuple(target, 6)}`,
  );
}

function explainBlack({ lights, ambient, shapes }: World, { gi }: Shot): Diagnostic {
  const hasLamp = lights.some(({ brightness, color = WHITE }) => brightness * brightestChannel(color) > 0);
  const hasAmbient = ambient !== undefined && ambient.ratio * brightestChannel(ambient.color) > 0;
  const isBlack = ({ material }: Shape): boolean => brightestChannel(material.color) === 0 && !isDecorated(material);
  if (shapes.every(isBlack)) return warning("the picture is all black: so is every shape");
  const hasGlow = shapes.some(({ material }) => material.emit);
  if (!hasLamp && !hasAmbient && hasGlow && !gi)
    return warning("the picture is all black: only glowing shapes give light", "they light others with --gi");
  if (!hasLamp && !hasAmbient && !hasGlow)
    return warning("the picture is all black: there is no light", "add a line like L 0,10,-10 0.8 255,255,255");
  if (hasAmbient && !gi)
    return warning(
      "the picture is all black: the light is too faint, or of a colour that the shapes in view do not reflect",
    );
  return warning(
    "the picture is all black: no light reaches what the camera sees",
    "the camera or the light may be inside a shape, or behind a plane",
    ...(gi ? [] : ["ambient light would show which: A 0.2 255,255,255"]),
  );
}
