import type { RelationTraits } from '@viab/ir';
import { EMPTY, type Heap, type Word } from './heap.js';
import type { Relations } from './relations.js';
import type { Sets, Stride } from './sets.js';

/** Goes through sets of subsets, functions, sequences and records one member at a time, without listing them. */
export class Enumerators {
  constructor(
    private readonly heap: Heap,
    private readonly sets: Sets,
    private readonly relations: Relations,
  ) {}

  /** The smaller ones first. */
  *subsets(set: Word, stride: Stride, smallest: number, largest = Infinity): Generator<Word> {
    const { heap } = this;
    const count = heap.data[set] / stride;
    for (let size = smallest; size <= Math.min(count, largest); size++) {
      const picks = new Int32Array(size).map((_, i) => i);
      for (;;) {
        const mark = heap.top;
        for (const pick of picks) heap.pushRange(set + 1 + pick * stride, set + 1 + (pick + 1) * stride);
        yield heap.intern(mark);
        let moved = size - 1;
        while (moved >= 0 && picks[moved] === count - size + moved) moved--;
        if (moved < 0) break;
        for (let i = moved, pick = picks[moved]; i < size; i++) picks[i] = ++pick;
      }
    }
  }

  /** `viable` is asked about each part of a function as it grows, and cuts off all that extend a part that it rejects. */
  *relationsBetween(
    from: Word,
    to: Word,
    traits: RelationTraits,
    viable?: (part: Word) => boolean,
  ): Generator<Word> {
    const { heap, relations } = this;
    if (traits.functional) return yield* this.functions(heap.words(from), heap.words(to), traits, viable);
    for (const relation of this.subsets(relations.product(from, to), 2, 0)) {
      if (
        (!traits.total || relations.domain(relation) === from) &&
        (!traits.surjective || relations.range(relation) === to)
      )
        yield relation;
    }
  }

  *sequences(
    items: Word,
    shortest: number,
    longest: number,
    injective: boolean,
    viable?: (part: Word) => boolean,
  ): Generator<Word> {
    for (let length = shortest; length <= longest; length++) {
      const places = this.sets.interval(1, length);
      yield* this.relationsBetween(places, items, { functional: true, total: true, injective }, viable);
    }
  }

  *records(fieldSets: readonly Word[]): Generator<Word> {
    const { heap } = this;
    if (fieldSets.includes(EMPTY)) return;
    const picks = new Int32Array(fieldSets.length);
    for (let field = 0; field >= 0;) {
      yield heap.node(...fieldSets.map((set, i) => heap.data[set + 1 + picks[i]]));
      for (field = picks.length - 1; field >= 0 && ++picks[field] === heap.data[fieldSets[field]]; field--)
        picks[field] = 0;
    }
  }

  collect(members: Iterable<Word>): Word {
    const mark = this.heap.top;
    for (const word of members) this.heap.push(word);
    return this.heap.set(mark);
  }

  private *functions(
    keys: Int32Array,
    values: Int32Array,
    traits: RelationTraits,
    viable?: (part: Word) => boolean,
  ): Generator<Word> {
    const { heap } = this;
    if (traits.total && traits.injective && keys.length > values.length) return;
    const UNMAPPED = -1;
    const beforeFirst = traits.total ? UNMAPPED : UNMAPPED - 1;
    const picks = new Int32Array(keys.length).fill(beforeFirst);
    const uses = new Int32Array(values.length);
    let unused = values.length;
    const upTo = (count: number): Word => {
      const mark = heap.top;
      for (let i = 0; i < count; i++) if (picks[i] !== UNMAPPED) heap.push2(keys[i], values[picks[i]]);
      return heap.intern(mark);
    };

    for (let depth = 0; depth >= 0;) {
      if (depth === keys.length) {
        if (!traits.surjective || unused === 0) yield upTo(depth);
        depth--;
        continue;
      }
      let pick = picks[depth];
      if (pick >= 0 && --uses[pick] === 0) unused++;
      do pick++;
      while (traits.injective && pick >= 0 && pick < values.length && uses[pick] > 0);
      if (pick === values.length) {
        picks[depth--] = beforeFirst;
        continue;
      }
      picks[depth] = pick;
      if (pick >= 0 && uses[pick]++ === 0) unused--;
      const coverable = !traits.surjective || unused < keys.length - depth;
      if (coverable && (!viable || pick === UNMAPPED || depth + 1 === keys.length || viable(upTo(depth + 1))))
        depth++;
    }
  }
}
