import { NONE, OutOfRoom, type Word } from './heap.js';

/** Integers from `-SMALL` up to but not including `SMALL` are their own words. */
export const SMALL = 1 << 29;
/**
 * The words of larger ones start here, with the integer's sign. So a large word compares rightly with any small
 * one, and no sum of a large and a small word looks small.
 */
const LARGE = 1 << 30;
/** As many as a Map holds. */
const MOST_LARGE = 1 << 24;
const MAX_POWER_BITS = 1 << 24;

export const isSmall = (n: number): boolean => n < SMALL && n >= -SMALL;

/** Exact arithmetic on words. */
export class Integers {
  private readonly large: bigint[] = [];
  private readonly numbers = new Map<bigint, Word>();

  word(value: bigint): Word {
    if (value < SMALL && value >= -SMALL) return Number(value);
    let word = this.numbers.get(value);
    if (word === undefined) {
      if (this.large.length === MOST_LARGE)
        throw new OutOfRoom('there are too many different large integers');
      word = (LARGE + this.large.push(value) - 1) * (value < 0n ? -1 : 1);
      this.numbers.set(value, word);
    }
    return word;
  }

  value(word: Word): bigint {
    return isSmall(word) ? BigInt(word) : this.large[Math.abs(word) - LARGE];
  }

  add(a: Word, b: Word): Word {
    const sum = a + b;
    return isSmall(sum) && isSmall(a) ? sum : this.word(this.value(a) + this.value(b));
  }

  subtract(a: Word, b: Word): Word {
    const difference = a - b;
    return isSmall(difference) && isSmall(a) ? difference : this.word(this.value(a) - this.value(b));
  }

  multiply(a: Word, b: Word): Word {
    const product = a * b;
    return isSmall(product) ? product | 0 : this.word(this.value(a) * this.value(b));
  }

  divide(a: Word, b: Word): Word {
    if (b === 0) return NONE;
    return isSmall(a) && isSmall(b) && b !== -1 ? (a / b) | 0 : this.word(this.value(a) / this.value(b));
  }

  modulo(a: Word, b: Word): Word {
    if (a < 0 || b <= 0) return NONE;
    return a < SMALL ? a % b : this.word(this.value(a) % this.value(b));
  }

  power(a: Word, b: Word): Word {
    if (b < 0) return NONE;
    const base = this.value(a);
    if (a >= -1 && a <= 1) return b === 0 ? 1 : this.word(base ** (2n + (this.value(b) & 1n)));
    if (b * base.toString(2).length > MAX_POWER_BITS) throw new OutOfRoom('a power has too many digits');
    return this.word(base ** BigInt(b));
  }

  bitAnd(a: Word, b: Word): Word {
    return isSmall(a) && isSmall(b) ? a & b : this.word(this.value(a) & this.value(b));
  }

  bitOr(a: Word, b: Word): Word {
    return isSmall(a) && isSmall(b) ? a | b : this.word(this.value(a) | this.value(b));
  }

  bitXor(a: Word, b: Word): Word {
    return isSmall(a) && isSmall(b) ? a ^ b : this.word(this.value(a) ^ this.value(b));
  }

  less(a: Word, b: Word): boolean {
    return isSmall(a) || isSmall(b) ? a < b : this.value(a) < this.value(b);
  }

  min(a: Word, b: Word): Word {
    return this.less(a, b) ? a : b;
  }

  max(a: Word, b: Word): Word {
    return this.less(a, b) ? b : a;
  }

  /** The number of integers from `low` to `high`. */
  count(low: Word, high: Word): Word {
    return this.less(high, low) ? 0 : this.add(this.subtract(high, low), 1);
  }
}
