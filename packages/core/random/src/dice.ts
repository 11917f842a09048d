/** A way to make something, with its weight; a weight of 0 or `false` rules it out. */
export type Option<T> = readonly [weight: number | false, make: () => T];

/** Random choices that a seed fixes, on every platform. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = mix(mix(seed >>> 0) ^ Math.floor(seed / 2 ** 32));
  }

  /** From 0 up to, and not including, `bound`. */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  several<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.below(rest.length), 1)[0]);
  }

  oneOf<T>(...all: Option<T>[]): T {
    const options = all.filter(([weight]) => weight);
    let point = this.fraction() * options.reduce((sum, [weight]) => sum + Number(weight), 0);
    return (options.find(([weight]) => (point -= Number(weight)) < 0) ?? options[0])[1]();
  }

  private fraction(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return mix(this.state) / 2 ** 32;
  }
}

/** Spreads each bit of the input over all 32 of the output. */
function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
