import { EMPTY, NONE, type Heap, type Word } from './heap.js';
import { isSmall, type Integers } from './integers.js';

/** Words to a member: 2 in a relation, otherwise 1. */
export type Stride = 1 | 2;

const LEFT_ONLY = 1;
const BOTH = 2;
const RIGHT_ONLY = 4;

/** Operators on any sets. */
export class Sets {
  constructor(
    private readonly heap: Heap,
    private readonly integers: Integers,
  ) {}

  has(set: Word, item: Word): boolean {
    const { data } = this.heap;
    let low = set + 1;
    let high = set + data[set];
    while (low <= high) {
      const middle = low + ((high - low) >> 1);
      const word = data[middle];
      if (word === item) return true;
      if (word < item) low = middle + 1;
      else high = middle - 1;
    }
    return false;
  }

  isSubset(a: Word, b: Word, stride: Stride): boolean {
    if (a === b) return true;
    const { data } = this.heap;
    const endA = a + 1 + data[a];
    const endB = b + 1 + data[b];
    let i = a + 1;
    for (let j = b + 1; i < endA && endA - i <= endB - j; j += stride) {
      if (data[i] < data[j]) return false;
      if (data[i] === data[j] && (stride === 1 || data[i + 1] === data[j + 1])) i += stride;
    }
    return i === endA;
  }

  union(a: Word, b: Word, stride: Stride): Word {
    return a === EMPTY || a === b
      ? b
      : b === EMPTY
        ? a
        : this.merge(a, b, stride, LEFT_ONLY | BOTH | RIGHT_ONLY);
  }

  intersection(a: Word, b: Word, stride: Stride): Word {
    return a === b ? a : this.merge(a, b, stride, BOTH);
  }

  difference(a: Word, b: Word, stride: Stride): Word {
    return b === EMPTY ? a : this.merge(a, b, stride, LEFT_ONLY);
  }

  singleton(item: Word): Word {
    this.heap.push(item);
    return this.heap.intern(this.heap.top - 1);
  }

  insert(set: Word, item: Word): Word {
    return this.has(set, item) ? set : this.union(set, this.singleton(item), 1);
  }

  remove(set: Word, item: Word): Word {
    return this.has(set, item) ? this.difference(set, this.singleton(item), 1) : set;
  }

  /** From the words of its members; for a relation, from its keys and values in turn. */
  of(stride: Stride, ...words: Word[]): Word {
    const mark = this.heap.top;
    for (const word of words) this.heap.push(word);
    return this.finish(mark, stride);
  }

  interval(low: Word, high: Word): Word {
    const { heap, integers } = this;
    const mark = heap.top;
    const count = integers.count(low, high);
    heap.reserve(count);
    for (let i = 0; i < count; i++) heap.push(integers.add(low, i));
    return isSmall(low) && isSmall(high) ? heap.intern(mark) : heap.set(mark);
  }

  unionOf(sets: Word, stride: Stride): Word {
    const { heap } = this;
    const mark = heap.top;
    for (let i = 1; i <= heap.data[sets]; i++) heap.pushAll(heap.data[sets + i]);
    return this.finish(mark, stride);
  }

  intersectionOf(sets: Word, stride: Stride): Word {
    return sets === EMPTY ? NONE : this.heap.words(sets).reduce((a, b) => this.intersection(a, b, stride));
  }

  min(set: Word): Word {
    if (set === EMPTY) return NONE;
    const first = this.heap.data[set + 1];
    return isSmall(first) ? first : this.heap.words(set).reduce((a, b) => this.integers.min(a, b));
  }

  max(set: Word): Word {
    if (set === EMPTY) return NONE;
    const last = this.heap.data[set + this.heap.data[set]];
    return isSmall(last) ? last : this.heap.words(set).reduce((a, b) => this.integers.max(a, b));
  }

  /** A relation as a set of pair nodes, for when its members are the keys or values of another. */
  pairsOf(relation: Word): Word {
    const { heap } = this;
    const mark = heap.top;
    for (let i = relation + 1, end = i + heap.data[relation]; i < end; i += 2)
      heap.push(heap.pair(heap.data[i], heap.data[i + 1]));
    return heap.set(mark);
  }

  /** The converse of `pairsOf`. */
  relationOf(pairs: Word): Word {
    return this.unionOf(pairs, 2);
  }

  finish(mark: number, stride: Stride): Word {
    return stride === 1 ? this.heap.set(mark) : this.heap.relation(mark);
  }

  private merge(a: Word, b: Word, stride: Stride, keep: number): Word {
    const { heap } = this;
    const { data, top: mark } = heap;
    const stack = heap.reserve(data[a] + data[b]);
    const endA = a + 1 + data[a];
    const endB = b + 1 + data[b];
    let top = mark;
    for (let i = a + 1, j = b + 1; i < endA || j < endB;) {
      let side =
        i === endA
          ? RIGHT_ONLY
          : j === endB || data[i] < data[j]
            ? LEFT_ONLY
            : data[i] > data[j]
              ? RIGHT_ONLY
              : BOTH;
      if (side === BOTH && stride === 2 && data[i + 1] !== data[j + 1])
        side = data[i + 1] < data[j + 1] ? LEFT_ONLY : RIGHT_ONLY;
      if (keep & side) {
        const from = side === RIGHT_ONLY ? j : i;
        stack[top++] = data[from];
        if (stride === 2) stack[top++] = data[from + 1];
      }
      if (side !== RIGHT_ONLY) i += stride;
      if (side !== LEFT_ONLY) j += stride;
    }
    heap.top = top;
    return heap.intern(mark);
  }
}
