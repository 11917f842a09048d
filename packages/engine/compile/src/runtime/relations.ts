import { EMPTY, NONE, type Heap, type Word } from './heap.js';
import type { Integers } from './integers.js';
import type { Sets, Stride } from './sets.js';

/** Operators on relations. The sets of keys or values that they take and give have one word to a member. */
export class Relations {
  constructor(
    private readonly heap: Heap,
    private readonly integers: Integers,
    private readonly sets: Sets,
  ) {}

  /** The address of the first pair whose key is not below this one. */
  seek(relation: Word, key: Word): number {
    const { data } = this.heap;
    const start = relation + 1;
    let low = 0;
    let high = data[relation] >> 1;
    // Most functions have consecutive keys, where one guess finds the place.
    const guess = key - data[start];
    if (guess >= 0 && guess < high) {
      const at = start + 2 * guess;
      if (data[at] === key && (guess === 0 || data[at - 2] !== key)) return at;
    }
    while (low < high) {
      const middle = (low + high) >> 1;
      if (data[start + 2 * middle] < key) low = middle + 1;
      else high = middle;
    }
    return start + 2 * low;
  }

  apply(relation: Word, key: Word): Word {
    const { data } = this.heap;
    const at = this.seek(relation, key);
    const last = relation + data[relation];
    return at < last && data[at] === key && (at + 2 > last || data[at + 2] !== key) ? data[at + 1] : NONE;
  }

  hasKey(relation: Word, key: Word): boolean {
    const { data } = this.heap;
    const at = this.seek(relation, key);
    return at < relation + data[relation] && data[at] === key;
  }

  has(relation: Word, key: Word, value: Word): boolean {
    const { data } = this.heap;
    const last = relation + data[relation];
    for (let at = this.seek(relation, key); at < last && data[at] === key; at += 2)
      if (data[at + 1] === value) return true;
    return false;
  }

  hasValue(relation: Word, value: Word): boolean {
    const { data } = this.heap;
    for (let at = relation + 2, last = relation + data[relation]; at <= last; at += 2)
      if (data[at] === value) return true;
    return false;
  }

  keyCount(relation: Word): number {
    const { data } = this.heap;
    let count = relation === EMPTY ? 0 : 1;
    for (let at = relation + 3, last = relation + data[relation]; at < last; at += 2)
      if (data[at] !== data[at - 2]) count++;
    return count;
  }

  update(relation: Word, key: Word, value: Word): Word {
    const { heap } = this;
    const { data, top: mark } = heap;
    const end = relation + 1 + data[relation];
    let at = this.seek(relation, key);
    heap.pushRange(relation + 1, at);
    heap.push2(key, value);
    while (at < end && data[at] === key) at += 2;
    heap.pushRange(at, end);
    return heap.intern(mark);
  }

  override(base: Word, over: Word): Word {
    return this.sets.union(this.filter(base, 0, this.domain(over), false), over, 2);
  }

  domain(relation: Word): Word {
    return this.side(relation, 0);
  }

  range(relation: Word): Word {
    return this.side(relation, 1);
  }

  /** Keeps the pairs whose key (side 0) or value (side 1) is in the set, or those where it is not. */
  filter(relation: Word, side: 0 | 1, set: Word, keepMembers: boolean): Word {
    const { heap } = this;
    const { data, top: mark } = heap;
    for (let at = relation + 1, end = at + data[relation]; at < end; at += 2) {
      if (this.sets.has(set, data[at + side]) === keepMembers) heap.push2(data[at], data[at + 1]);
    }
    return heap.intern(mark);
  }

  imageOfOne(relation: Word, key: Word): Word {
    const mark = this.heap.top;
    this.pushValues(relation, key);
    return this.heap.intern(mark);
  }

  image(relation: Word, keys: Word): Word {
    const { data, top: mark } = this.heap;
    for (let i = 1; i <= data[keys]; i++) this.pushValues(relation, data[keys + i]);
    return this.heap.set(mark);
  }

  inverse(relation: Word): Word {
    return this.expand(relation, (key, value) => this.heap.push2(value, key));
  }

  identity(set: Word): Word {
    const mark = this.heap.top;
    for (const item of this.heap.words(set)) this.heap.push2(item, item);
    return this.heap.intern(mark);
  }

  product(keys: Word, values: Word): Word {
    const { heap } = this;
    const { data, top: mark } = heap;
    heap.reserve(2 * data[keys] * data[values]);
    for (let i = 1; i <= data[keys]; i++)
      for (let j = 1; j <= data[values]; j++) heap.push2(data[keys + i], data[values + j]);
    return heap.intern(mark);
  }

  compose(first: Word, second: Word): Word {
    return this.expand(first, (key, middle) =>
      this.forValues(second, middle, (value) => this.heap.push2(key, value)),
    );
  }

  directProduct(a: Word, b: Word): Word {
    const { heap } = this;
    return this.expand(a, (key, left) =>
      this.forValues(b, key, (right) => heap.push2(key, heap.pair(left, right))),
    );
  }

  parallelProduct(a: Word, b: Word): Word {
    const { heap } = this;
    return this.expand(a, (keyA, valueA) =>
      this.forPairs(b, (keyB, valueB) => heap.push2(heap.pair(keyA, keyB), heap.pair(valueA, valueB))),
    );
  }

  transitiveClosure(relation: Word): Word {
    const mark = this.heap.top;
    for (const key of this.heap.words(this.domain(relation))) {
      const reached = new Set<Word>();
      const reach = (value: Word): unknown => reached.add(value);
      this.forValues(relation, key, reach);
      for (const value of reached) this.forValues(relation, value, reach);
      for (const value of reached) this.heap.push2(key, value);
    }
    return this.heap.relation(mark);
  }

  /** For a count of 1 or more, by repeated squaring. */
  iterate(relation: Word, count: Word): Word {
    if (count < 1) return NONE;
    let result = relation;
    let square = relation;
    for (let n = this.integers.value(count) - 1n; n > 0n; n >>= 1n) {
      if (n & 1n) result = this.compose(result, square);
      if (n > 1n) square = this.compose(square, square);
    }
    return result;
  }

  /** `stride` is that of a set of the relation's values. */
  toFunction(relation: Word, stride: Stride): Word {
    const mark = this.heap.top;
    for (const key of this.heap.words(this.domain(relation))) {
      const values = this.imageOfOne(relation, key);
      this.heap.push2(key, stride === 1 ? values : this.sets.relationOf(values));
    }
    return this.heap.intern(mark);
  }

  toRelation(relation: Word, stride: Stride): Word {
    return this.expand(relation, (key, values) => {
      for (const value of this.heap.words(stride === 1 ? values : this.sets.pairsOf(values)))
        this.heap.push2(key, value);
    });
  }

  private side(relation: Word, side: 0 | 1): Word {
    const { data, top: mark } = this.heap;
    for (let at = relation + 1, end = at + data[relation]; at < end; at += 2) this.heap.push(data[at + side]);
    return this.heap.set(mark);
  }

  private pushValues(relation: Word, key: Word): void {
    this.forValues(relation, key, (value) => this.heap.push(value));
  }

  private forValues(relation: Word, key: Word, visit: (value: Word) => void): void {
    const { data } = this.heap;
    const last = relation + data[relation];
    for (let at = this.seek(relation, key); at < last && data[at] === key; at += 2) visit(data[at + 1]);
  }

  private forPairs(relation: Word, visit: (key: Word, value: Word) => void): void {
    const { data } = this.heap;
    for (let at = relation + 1, end = at + data[relation]; at < end; at += 2) visit(data[at], data[at + 1]);
  }

  /** The relation of all that `emit` pushes for the pairs of this one. */
  private expand(relation: Word, emit: (key: Word, value: Word) => void): Word {
    const mark = this.heap.top;
    this.forPairs(relation, emit);
    return this.heap.relation(mark);
  }
}
