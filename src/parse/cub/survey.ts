import { vector } from "../../math/tuple.js";
import { quote } from "../../text/diagnostic.js";
import { TextError } from "../../text/lines.js";
import type { Place, Report } from "../../text/report.js";
import type { Camera } from "../../world/camera.js";
import { CELL, type Cell, cellAt, middleOf } from "../../world/level.js";
import { beyondLimit, LIMITS } from "../limits.js";
import { COMPASS } from "./compass.js";

const FOV = 66;
const CELLS = "1 (wall), 0 (floor), a blank (outside), N, S, E or W (player), D (door) and 2 (sprite)";

export interface Survey {
  readonly start: Camera | undefined;
  readonly doors: Cell[];
  readonly sprites: Cell[];
}

export function placeOf(rows: readonly string[], firstLine: number, { column, row }: Cell): Place {
  return { line: firstLine + row, column: column + 1, length: 1, source: rows[row] };
}

const nameOf = ({ column, row }: Cell): string => `row ${row + 1}, column ${column + 1} of the map`;

/** Nearly every floor cell is, so this takes no memory. */
function isEnclosed(rows: readonly string[], column: number, row: number): boolean {
  return (
    cellAt(rows, column - 1, row) !== CELL.outside &&
    cellAt(rows, column + 1, row) !== CELL.outside &&
    cellAt(rows, column, row - 1) !== CELL.outside &&
    cellAt(rows, column, row + 1) !== CELL.outside
  );
}

/** Checks each cell against its four neighbours, and finds the player, the doors and the sprites. */
export function survey(rows: readonly string[], firstLine: number, report: Report): Survey {
  const doors: Cell[] = [];
  const sprites: Cell[] = [];
  let player: { cell: Cell; camera: Camera } | undefined;
  const fault = (cell: Cell, message: string, ...hints: string[]): void =>
    report.error(placeOf(rows, firstLine, cell), message, hints);

  for (const [row, text] of rows.entries()) {
    for (let column = 0; column < text.length; column++) {
      const character = text[column];
      if (character === CELL.wall || character === CELL.outside) continue;
      if (character === CELL.floor && isEnclosed(rows, column, row)) continue;
      const cell = { column, row };
      const facing = COMPASS.find(({ letter }) => letter === character);
      if (character === CELL.door) doors.push(cell);
      else if (character === CELL.sprite) sprites.push(cell);
      else if (facing && player)
        fault(cell, `a second player, at ${nameOf(cell)}; the first is at ${nameOf(player.cell)}`);
      else if (facing)
        player = {
          cell,
          camera: { position: middleOf(cell), direction: vector(facing.across, 0, -facing.down), fov: FOV },
        };
      else if (character !== CELL.floor) {
        fault(
          cell,
          `${character === "\t" ? "a tab" : quote(character)} is no cell, at ${nameOf(cell)}`,
          `the cells are ${CELLS}`,
        );
        continue;
      }
      const open = COMPASS.find(({ across, down }) => cellAt(rows, column + across, row + down) === CELL.outside);
      if (open)
        fault(cell, `a gap in the wall: ${facing ? "the player at " : ""}${nameOf(cell)} is open to the ${open.name}`);
      if (doors.length + sprites.length > LIMITS.elements)
        throw new TextError(beyondLimit("elements"), firstLine + row);
    }
  }
  if (!player) report.error({}, "the map has no player", ["put one N, S, E or W on its floor"], true);
  return { start: player?.camera, doors, sprites };
}
