import { NONE, type Word } from './heap.js';

const FIRST_ENTRIES = 1 << 6;
/** A table grows to this size unconditionally, and beyond it only while it pays. */
const TRIAL_ENTRIES = 1 << 12;
const MOST_ENTRIES = 1 << 18;

/**
 * Remembers results by their arguments, a newer one replacing an older in its slot. It grows while it is hit, and
 * rests for ever longer spells while it is not. `get` gives `NONE` for a miss.
 */
abstract class Memo {
  protected table: Int32Array;
  protected shift = 32 - Math.log2(FIRST_ENTRIES);
  protected hits = 0;
  /** The number of stores still to be skipped. */
  resting = 0;
  private misses = 0;
  private lastRest = 0;

  constructor(private readonly entryWords: number) {
    this.table = new Int32Array(FIRST_ENTRIES * entryWords).fill(NONE);
  }

  /** Counts a miss, and says whether to store its result. */
  protected admits(): boolean {
    if (this.resting > 0) return (this.resting--, false);
    const entries = this.table.length / this.entryWords;
    if (++this.misses * 2 < entries) return true;
    const pays = this.hits * 4 > this.misses;
    if (entries < TRIAL_ENTRIES || (pays && entries < MOST_ENTRIES && this.hits < this.misses * 64))
      this.grow(entries * 4);
    else if (!pays)
      this.resting = this.lastRest = Math.min(Math.max(this.lastRest * 2, entries * 4), 1 << 28);
    this.hits = this.misses = 0;
    return true;
  }

  protected abstract restore(old: Int32Array, at: number): void;

  private grow(entries: number): void {
    const old = this.table;
    this.table = new Int32Array(entries * this.entryWords).fill(NONE);
    this.shift = 32 - Math.log2(entries);
    for (let at = 0; at < old.length; at += this.entryWords) if (old[at] !== NONE) this.restore(old, at);
  }
}

function mix(a: Word, b: Word, c: Word): number {
  const sum = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca77) + Math.imul(c, 0xc2b2ae3d)) | 0;
  return Math.imul(sum ^ (sum >>> 16), 0x27d4eb2f);
}

/** For up to three arguments; pad with zeros. */
export class NarrowMemo extends Memo {
  constructor() {
    super(4);
  }

  get(a: Word, b: Word, c: Word): Word {
    if (this.resting > 0) return NONE;
    const { table } = this;
    const at = (mix(a, b, c) >>> this.shift) << 2;
    if (table[at] !== a || table[at + 1] !== b || table[at + 2] !== c) return NONE;
    this.hits++;
    return table[at + 3];
  }

  put(a: Word, b: Word, c: Word, result: Word): Word {
    if (this.admits()) this.store(a, b, c, result);
    return result;
  }

  protected restore(old: Int32Array, at: number): void {
    this.store(old[at], old[at + 1], old[at + 2], old[at + 3]);
  }

  private store(a: Word, b: Word, c: Word, result: Word): void {
    const { table } = this;
    const at = (mix(a, b, c) >>> this.shift) << 2;
    table[at] = a;
    table[at + 1] = b;
    table[at + 2] = c;
    table[at + 3] = result;
  }
}

/** For up to seven arguments; pad with zeros. */
export class WideMemo extends Memo {
  constructor() {
    super(8);
  }

  get(a: Word, b: Word, c: Word, d: Word, e: Word, f: Word, g: Word): Word {
    if (this.resting > 0) return NONE;
    const { table } = this;
    const at = (mix(mix(a, b, c), mix(d, e, f), g) >>> this.shift) << 3;
    if (table[at] !== a || table[at + 1] !== b || table[at + 2] !== c || table[at + 3] !== d) return NONE;
    if (table[at + 4] !== e || table[at + 5] !== f || table[at + 6] !== g) return NONE;
    this.hits++;
    return table[at + 7];
  }

  put(a: Word, b: Word, c: Word, d: Word, e: Word, f: Word, g: Word, result: Word): Word {
    if (this.admits()) this.store(a, b, c, d, e, f, g, result);
    return result;
  }

  protected restore(old: Int32Array, at: number): void {
    this.store(
      old[at],
      old[at + 1],
      old[at + 2],
      old[at + 3],
      old[at + 4],
      old[at + 5],
      old[at + 6],
      old[at + 7],
    );
  }

  private store(a: Word, b: Word, c: Word, d: Word, e: Word, f: Word, g: Word, result: Word): void {
    const { table } = this;
    const at = (mix(mix(a, b, c), mix(d, e, f), g) >>> this.shift) << 3;
    table[at] = a;
    table[at + 1] = b;
    table[at + 2] = c;
    table[at + 3] = d;
    table[at + 4] = e;
    table[at + 5] = f;
    table[at + 6] = g;
    table[at + 7] = result;
  }
}
