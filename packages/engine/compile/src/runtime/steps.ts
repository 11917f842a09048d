import { grown, type Heap, type Word } from './heap.js';

/** Below this many records, comparing each with those before it beats a table. */
const FEW = 12;

/**
 * The steps out of one state, a record each: the operation's number, the words of its parameters and results, and
 * the new words of the slots that it writes.
 */
export class StepBuffer {
  data: Int32Array = new Int32Array(1 << 10);
  length = 0;

  /** Makes room for a record, and gives its place. */
  add(width: number): number {
    const at = this.length;
    this.length = at + width;
    if (this.length > this.data.length) this.data = grown(this.data, 2 * this.length);
    return at;
  }

  /** Keeps the first of equal records from `start` on. */
  dropRepeats(start: number, width: number): void {
    const { data, length } = this;
    if (length - start <= width) return;
    const seen = length - start > FEW * width ? new Map<number, number[]>() : undefined;
    let end = start;
    for (let at = start; at < length; at += width) {
      if (seen ? this.isListed(seen, at, end, width) : this.isEarlier(start, end, at, width)) continue;
      if (at !== end) data.copyWithin(end, at, at + width);
      end += width;
    }
    this.length = end;
  }

  /** The records from `start` on as a node, for `restore` to add again. */
  save(heap: Heap, start: number): Word {
    const mark = heap.top;
    for (let at = start; at < this.length; at++) heap.push(this.data[at]);
    return heap.intern(mark);
  }

  restore({ data: from }: Heap, saved: Word): void {
    const count = from[saved];
    const at = this.add(count);
    const { data } = this;
    for (let i = 0; i < count; i++) data[at + i] = from[saved + 1 + i];
  }

  private isEarlier(start: number, end: number, at: number, width: number): boolean {
    for (let other = start; other < end; other += width) if (this.same(other, at, width)) return true;
    return false;
  }

  /** Otherwise lists the record under the place to which it is about to move. */
  private isListed(seen: Map<number, number[]>, at: number, place: number, width: number): boolean {
    let hash = 0;
    for (let i = 1; i < width; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ this.data[at + i], 0x9e3779b1);
    const alike = seen.get(hash);
    if (alike?.some((other) => this.same(other, at, width))) return true;
    seen.set(hash, [...(alike ?? []), place]);
    return false;
  }

  private same(a: number, b: number, width: number): boolean {
    for (let i = 1; i < width; i++) if (this.data[a + i] !== this.data[b + i]) return false;
    return true;
  }
}
