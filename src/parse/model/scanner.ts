import { quote } from "../../text/diagnostic.js";
import { type Line, TextError } from "../../text/lines.js";
import { LARGEST_NUMBER, parseNumber } from "../../text/number.js";

const [SPACE, HASH, MINUS, DOT, SLASH, ZERO] = [0x20, 0x23, 0x2d, 0x2e, 0x2f, 0x30];
/** As C, Python, JavaScript and Windows print them. */
const NOT_FINITE = /^[-+]?(nan(\(\w*\))?|inf(inity)?|1\.#(QNAN|SNAN|IND|INF)[\de+]*)(?!\S)/i;
/** Up to here, digits over a power of ten is exactly the nearest f64. */
export const EXACT_DIGITS = 15;
export const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Reads the words of a line straight from its bytes: a big mesh has millions, too many to make strings of. */
export class Scanner {
  private bytes: Buffer = Buffer.alloc(0);
  private at: number = 0;
  private end: number = 0;
  line: number = 0;

  start({ bytes, start, end, number }: Pick<Line, "bytes" | "start" | "end" | "number">): void {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    this.line = number;
  }

  /** Skips blanks, and tells whether a word follows. */
  hasWord(): boolean {
    const { bytes, end } = this;
    let { at } = this;
    while (at < end && bytes[at] <= SPACE) at++;
    this.at = at;
    return at < end && bytes[at] !== HASH;
  }

  /** The word that `hasWord` found. */
  word(): string {
    const start = this.at;
    this.skipWord();
    return this.bytes.toString("utf8", start, this.at);
  }

  /** Passes over the next word, and tells whether there was one. */
  skip(): boolean {
    const isThere = this.hasWord();
    this.skipWord();
    return isThere;
  }

  /** A word of one or two bytes as a number, and 0 for any other. */
  shortWord(): number {
    const start = this.at;
    this.skipWord();
    if (this.at - start === 1) return this.bytes[start];
    return this.at - start === 2 ? 256 * this.bytes[start] + this.bytes[start + 1] : 0;
  }

  /** The next word as a number; undefined at the end of the line. With `mayBeBroken`, it may be NaN or of any size. */
  number(mayBeBroken: boolean = false): number | undefined {
    if (!this.hasWord()) return undefined;
    const { bytes, end, at: start } = this;
    const sign = bytes[start] === MINUS ? -1 : 1;
    const firstDigit = sign < 0 ? start + 1 : start;
    let digits = 0;
    let dot = -1;
    let at = firstDigit;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (digit === DOT - ZERO && dot < 0) dot = at;
      else break;
    }
    const count = at - firstDigit - (dot < 0 ? 0 : 1);
    const value = digits / POWERS_OF_TEN[dot < 0 || count > EXACT_DIGITS ? 0 : at - dot - 1];
    if (count === 0 || count > EXACT_DIGITS || value > LARGEST_NUMBER || (at < end && bytes[at] > SPACE))
      return this.unusualNumber(mayBeBroken);
    this.at = at;
    return sign * value;
  }

  /** As `number`, but undefined for any other word too. */
  optionalNumber(): number | undefined {
    try {
      return this.number();
    } catch {
      return undefined;
    }
  }

  /** One of the numbers of a corner like `7/2/5`; 0 where it is left out. */
  index(): number {
    const { bytes, end, at: start } = this;
    const isNegative = start < end && bytes[start] === MINUS;
    let value = 0;
    let at = isNegative ? start + 1 : start;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = 10 * value + digit;
    }
    const isEnded = at === end || bytes[at] <= SPACE || bytes[at] === SLASH || bytes[at] === HASH;
    if (!isEnded || (value === 0 && at > start))
      throw this.fault(`${quote(this.word())} is no index: they count from 1, or back from -1`);
    this.at = at;
    return isNegative ? -value : value;
  }

  skipSlash(): boolean {
    const isThere = this.at < this.end && this.bytes[this.at] === SLASH;
    if (isThere) this.at++;
    return isThere;
  }

  fault(message: string): TextError {
    return new TextError(message, this.line);
  }

  private unusualNumber(mayBeBroken: boolean): number {
    const broken =
      mayBeBroken && NOT_FINITE.exec(this.bytes.toString("latin1", this.at, Math.min(this.at + 32, this.end)));
    if (broken) {
      this.at += broken[0].length;
      return Number.NaN;
    }
    const word = this.word();
    const value = parseNumber(word);
    if (value === undefined)
      throw this.fault(
        `${quote(word)} is not a number${/^-?\d+,\d+$/.test(word) ? ": write a decimal point, not a comma" : ""}`,
      );
    if (Math.abs(value) > LARGEST_NUMBER && !mayBeBroken)
      throw this.fault(`${quote(word)} is beyond the limit of 1e12`);
    return value;
  }

  private skipWord(): void {
    while (this.at < this.end && this.bytes[this.at] > SPACE && this.bytes[this.at] !== HASH) this.at++;
  }
}
