import { NONE, type Heap, type Word } from './heap.js';

/** Operators on relations that should be sequences; each gives `NONE` where it is not defined. */
export class Sequences {
  constructor(private readonly heap: Heap) {}

  size(sequence: Word): Word {
    const { data } = this.heap;
    const size = data[sequence] >> 1;
    for (let i = 1; i <= size; i++) if (data[sequence + 2 * i - 1] !== i) return NONE;
    return size;
  }

  first(sequence: Word): Word {
    return this.size(sequence) > 0 ? this.heap.data[sequence + 2] : NONE;
  }

  last(sequence: Word): Word {
    const size = this.size(sequence);
    return size > 0 ? this.heap.data[sequence + 2 * size] : NONE;
  }

  front(sequence: Word): Word {
    return this.take(sequence, this.size(sequence) - 1);
  }

  tail(sequence: Word): Word {
    return this.drop(sequence, 1);
  }

  take(sequence: Word, count: Word): Word {
    return count >= 0 && count <= this.size(sequence) ? this.slice(sequence, 0, count) : NONE;
  }

  drop(sequence: Word, count: Word): Word {
    const size = this.size(sequence);
    return count >= 0 && count <= size ? this.slice(sequence, count, size) : NONE;
  }

  append(sequence: Word, item: Word): Word {
    const size = this.size(sequence);
    if (size === NONE) return NONE;
    const mark = this.heap.top;
    this.heap.pushAll(sequence);
    this.heap.push2(size + 1, item);
    return this.heap.intern(mark);
  }

  prepend(item: Word, sequence: Word): Word {
    return this.concatenate(this.heap.pair(1, item), sequence);
  }

  concatenate(a: Word, b: Word): Word {
    return this.join([a, b]);
  }

  flatten(sequences: Word): Word {
    return this.size(sequences) === NONE
      ? NONE
      : this.join([...this.heap.words(sequences)].filter((_, i) => i & 1));
  }

  reverse(sequence: Word): Word {
    const size = this.size(sequence);
    if (size === NONE) return NONE;
    const { data, top: mark } = this.heap;
    for (let i = 0; i < size; i++) this.heap.push2(i + 1, data[sequence + 2 * (size - i)]);
    return this.heap.intern(mark);
  }

  private join(parts: readonly Word[]): Word {
    if (parts.some((part) => this.size(part) === NONE)) return NONE;
    const mark = this.heap.top;
    for (const part of parts) this.pushItems(mark, part, 0, this.heap.data[part] >> 1);
    return this.heap.intern(mark);
  }

  private slice(sequence: Word, start: number, end: number): Word {
    const mark = this.heap.top;
    this.pushItems(mark, sequence, start, end);
    return this.heap.intern(mark);
  }

  /** Continues the sequence that starts at the mark. */
  private pushItems(mark: number, sequence: Word, start: number, end: number): void {
    const { heap } = this;
    for (let i = start; i < end; i++)
      heap.push2(((heap.top - mark) >> 1) + 1, heap.data[sequence + 2 * i + 2]);
  }
}
