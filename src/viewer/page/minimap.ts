import type { Player } from "../protocol.js";

/** How many cells the minimap shows across. */
const SPAN = 21;
const COLORS: Readonly<Record<string, string | undefined>> = { "1": "#8e97b0", D: "#d9974a", " ": undefined };
const [FLOOR, OPEN_DOOR, SPRITE, PLAYER] = ["#2a2e3b", "#5a452e", "#ffd166", "#ff5c52"];

/** The cells around the player, who stays in the middle, with north up. */
export function drawMinimap(canvas: HTMLCanvasElement, rows: readonly string[], player: Player): void {
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const cell = canvas.width / SPAN;
  const [left, top] = [player.column - SPAN / 2, player.row - SPAN / 2];
  const fill = (color: string, column: number, row: number, inset: number = 0): void => {
    pen.fillStyle = color;
    pen.fillRect(
      Math.round((column - left) * cell) + inset,
      Math.round((row - top) * cell) + inset,
      cell - 2 * inset,
      cell - 2 * inset,
    );
  };
  pen.reset();
  for (let row = Math.floor(top); row < top + SPAN; row++) {
    for (let column = Math.floor(left); column < left + SPAN; column++) {
      const kind = rows[row]?.[column] ?? " ";
      const color = kind in COLORS ? COLORS[kind] : FLOOR;
      if (color) fill(color, column, row);
      if (kind === "2") fill(SPRITE, column, row, cell / 3);
    }
  }
  for (const { column, row } of player.openDoors) fill(OPEN_DOOR, column, row);
  pen.translate(canvas.width / 2, canvas.height / 2);
  pen.rotate(player.heading);
  pen.fillStyle = PLAYER;
  pen.fill(new Path2D("M0 -12 L8 9 L0 5 L-8 9 Z"));
}
