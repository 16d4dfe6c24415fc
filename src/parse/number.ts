const NUMBER = /^[-+\u2212]?(\d+(\.\d*)?|\.\d+)(e[-+\u2212]?\d+)?$/i;

/** Takes `.5`, `5.`, `+1`, `1e3` and the Unicode minus; not `0x10`, `Infinity` or nothing, as Number would. */
export function parseNumber(text: string): number | undefined {
  if (!NUMBER.test(text)) return undefined;
  const value = Number(text);
  return Number.isNaN(value) ? Number(text.replaceAll("\u2212", "-")) : value;
}
