import { type Token, tokenize } from "./tokens.js";

const HEX_COLOR = /^#(?:[\da-f]{6}(?:[\da-f]{2})?|[\da-f]{3})(?!\w)/i;

/** A colour such as `#ff8800` at the start of the line's comment, and what to tell its writer. */
export function hexColorComment(line: string): { token: Token; advice: string } | undefined {
  const { comment } = tokenize(line);
  const text = comment && HEX_COLOR.exec(comment.text)?.[0];
  if (!text) return undefined;
  const digits = text.length === 4 ? text.slice(1).replace(/./g, "$&$&") : text.slice(1, 7);
  const levels = [...Buffer.from(digits, "hex")].join(",");
  return {
    token: { text, start: comment.start },
    advice: `"#" begins a comment: write the colour ${text} as ${levels}`,
  };
}

/** For a line that ends too soon. */
export function hexColorHints(line: string): string[] {
  const found = hexColorComment(line);
  return found ? [found.advice] : [];
}
