// Integers in two's complement. Each word is wide enough for its range, so nothing overflows.
import { FALSE, TRUE, type Circuit, type Literal } from './circuit.js';

export interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

export interface Word extends Range {
  /** From the least significant to the sign. */
  readonly bits: readonly Literal[];
}

export const rangeOf = (values: readonly bigint[]): Range => ({
  low: values.reduce((a, b) => (b < a ? b : a), values[0] ?? 0n),
  high: values.reduce((a, b) => (b > a ? b : a), values[0] ?? 0n),
});

const length = (value: bigint): number =>
  value < 0n ? length(~value) : value ? value.toString(2).length : 0;
const widthOf = ({ low, high }: Range): number => 1 + Math.max(length(low), length(high));
const bitOf = ({ bits }: Word, i: number): Literal => bits[Math.min(i, bits.length - 1)];
export const hasBit = (value: bigint, i: number): boolean => ((value >> BigInt(i)) & 1n) === 1n;

/** `bit` is called from the least significant on. */
export function wordOf({ low, high }: Range, bit: (i: number) => Literal): Word {
  const width = widthOf({ low, high });
  const bits = Array.from({ length: width }, (_, i) => (i === width - 1 && low >= 0n ? FALSE : bit(i)));
  return { low, high, bits };
}

export const constantWord = (value: bigint): Word =>
  wordOf({ low: value, high: value }, (i) => (hasBit(value, i) ? TRUE : FALSE));

const ZERO = constantWord(0n);
const narrow = (word: Word, range: Range): Word => wordOf(range, (i) => bitOf(word, i));

export class Arithmetic {
  constructor(private readonly circuit: Circuit) {}

  add(a: Word, b: Word): Word {
    return this.ripple({ low: a.low + b.low, high: a.high + b.high }, a, b, 1);
  }

  subtract(a: Word, b: Word): Word {
    return this.ripple({ low: a.low - b.high, high: a.high - b.low }, a, b, -1);
  }

  sum(words: readonly Word[]): Word {
    if (words.length <= 1) return words[0] ?? ZERO;
    const half = words.length >> 1;
    return this.add(this.sum(words.slice(0, half)), this.sum(words.slice(half)));
  }

  multiply(a: Word, b: Word): Word {
    const rows = b.bits.map((bit, shift) => {
      const range = { low: a.low << BigInt(shift), high: a.high << BigInt(shift) };
      const shifted = wordOf(range, (i) => (i < shift ? FALSE : bitOf(a, i - shift)));
      return this.choose(bit, shifted, ZERO);
    });
    const range = rangeOf([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high]);
    return narrow(this.subtract(this.sum(rows.slice(0, -1)), rows.at(-1)!), range);
  }

  /** The quotient, truncated toward zero, and the remainder of the magnitudes. A zero divisor gives any result. */
  divide(a: Word, b: Word): { quotient: Word; remainder: Word } {
    const [dividend, divisor] = [this.magnitude(a), this.magnitude(b)];
    const digits: Literal[] = [];
    let remainder = ZERO;
    for (const digit of dividend.bits.toReversed()) {
      const rest = remainder;
      const doubled = wordOf({ low: 0n, high: 2n * rest.high + 1n }, (i) => (i ? bitOf(rest, i - 1) : digit));
      const fits = -this.less(doubled, divisor);
      digits.unshift(fits);
      const reduced = this.choose(fits, this.subtract(doubled, divisor), doubled);
      remainder = narrow(reduced, { low: 0n, high: divisor.high });
    }
    const size = wordOf({ low: 0n, high: dividend.high }, (i) => digits[i]);
    const isPositive = this.circuit.same(a.bits.at(-1)!, b.bits.at(-1)!);
    return { quotient: this.choose(isPositive, size, this.subtract(ZERO, size)), remainder };
  }

  bitwise(a: Word, b: Word, combine: (a: Literal, b: Literal) => Literal): Word {
    const bits = Array.from({ length: Math.max(a.bits.length, b.bits.length) }, (_, i) =>
      combine(bitOf(a, i), bitOf(b, i)),
    );
    while (bits.length > 1 && bits.at(-1) === bits.at(-2)) bits.pop();
    const top = 1n << BigInt(bits.length - 1);
    return { low: bits.at(-1) === FALSE ? 0n : -top, high: top - 1n, bits };
  }

  choose(condition: Literal, a: Word, b: Word): Word {
    if (Math.abs(condition) === TRUE) return condition === TRUE ? a : b;
    const range = rangeOf([a.low, a.high, b.low, b.high]);
    return wordOf(range, (i) => this.circuit.choose(condition, bitOf(a, i), bitOf(b, i)));
  }

  equal(a: Word, b: Word): Literal {
    if (a.high < b.low || b.high < a.low) return FALSE;
    const longer = a.bits.length > b.bits.length ? a : b;
    return this.circuit.all(longer.bits.map((_, i) => this.circuit.same(bitOf(a, i), bitOf(b, i))));
  }

  less(a: Word, b: Word): Literal {
    if (a.high < b.low) return TRUE;
    if (a.low >= b.high) return FALSE;
    const width = Math.max(a.bits.length, b.bits.length);
    let result = FALSE;
    for (let i = 0; i < width; i++) {
      const sign = i === width - 1 ? -1 : 1;
      result = this.majority(-sign * bitOf(a, i), sign * bitOf(b, i), result);
    }
    return result;
  }

  /** New inputs, which are required to stay within the range. */
  fresh({ low, high }: Range): Word {
    const span = high - low;
    const offset = wordOf({ low: 0n, high: (1n << BigInt(length(span))) - 1n }, () => this.circuit.input());
    this.circuit.require(-this.less(constantWord(span), offset));
    return this.add(narrow(offset, { low: 0n, high: span }), constantWord(low));
  }

  private magnitude(a: Word): Word {
    const { high } = rangeOf([a.high, -a.low]);
    return narrow(this.choose(a.bits.at(-1)!, this.subtract(ZERO, a), a), { low: 0n, high });
  }

  private majority(a: Literal, b: Literal, c: Literal): Literal {
    return this.circuit.choose(c, this.circuit.or(a, b), this.circuit.and(a, b));
  }

  private ripple(range: Range, a: Word, b: Word, sign: 1 | -1): Word {
    let carry = -sign;
    return wordOf(range, (i) => {
      const [x, y] = [bitOf(a, i), sign * bitOf(b, i)];
      const digit = this.circuit.same(this.circuit.same(x, y), carry);
      carry = this.majority(x, y, carry);
      return digit;
    });
  }
}
