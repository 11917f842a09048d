import {
  compareValues,
  pairValue,
  setValue,
  type FreeType,
  type Model,
  type Type,
  type Value,
} from '@viab/ir';
import { EMPTY, NONE, type Heap, type Word } from './heap.js';
import type { Integers } from './integers.js';
import type { Stride } from './sets.js';

export const strideOf = (set: Type): Stride => (set.kind === 'set' && set.element.kind === 'pair' ? 2 : 1);

/** Turns words into values and back; what a word means depends on its type. */
export class Codec {
  private readonly strings: string[] = [];
  private readonly stringWords = new Map<string, Word>();

  constructor(
    private readonly model: Model,
    private readonly heap: Heap,
    private readonly integers: Integers,
  ) {}

  string(text: string): Word {
    if (!this.stringWords.has(text)) this.stringWords.set(text, this.strings.push(text) - 1);
    return this.stringWords.get(text)!;
  }

  text(word: Word): string {
    return this.strings[word];
  }

  variantsOf(type: Type & { readonly kind: 'free' }): FreeType['variants'] {
    return this.model.freeTypes.find(({ name }) => name === type.name)!.variants;
  }

  elementsOf(type: Type & { readonly kind: 'given' }): readonly string[] {
    return this.model.sets.find(({ name }) => name === type.name)!.elements;
  }

  decode(word: Word, type: Type): Value {
    const { data } = this.heap;
    switch (type.kind) {
      case 'integer':
        return this.integers.value(word);
      case 'boolean':
        return word === 1;
      case 'string':
        return this.strings[word];
      case 'given':
        return { kind: 'element', index: word, name: this.elementsOf(type)[word] };
      case 'pair':
        return pairValue(this.decode(data[word + 1], type.left), this.decode(data[word + 2], type.right));
      case 'record':
        return {
          kind: 'record',
          fields: type.fields.map(({ name, type }, i) => ({
            name,
            value: this.decode(data[word + 1 + i], type),
          })),
        };
      case 'free': {
        const index = data[word + 1];
        const { name, payload } = this.variantsOf(type)[index];
        return {
          kind: 'variant',
          index,
          name,
          ...(payload && { payload: this.decode(data[word + 2], payload) }),
        };
      }
      case 'set':
        return setValue(this.members(word, type).map((item) => this.decode(item, type.element)));
    }
  }

  encode(value: Value): Word {
    const { heap } = this;
    if (typeof value === 'bigint') return this.integers.word(value);
    if (typeof value === 'boolean') return Number(value);
    if (typeof value === 'string') return this.string(value);
    switch (value.kind) {
      case 'element':
        return value.index;
      case 'pair':
        return heap.pair(this.encode(value.left), this.encode(value.right));
      case 'record':
        return heap.node(...value.fields.map((field) => this.encode(field.value)));
      case 'variant':
        return heap.pair(value.index, value.payload === undefined ? 0 : this.encode(value.payload));
      case 'set': {
        const [first] = value.items;
        return this.setOf(
          value.items.map((item) => this.encode(item)),
          typeof first === 'object' && first.kind === 'pair' ? 2 : 1,
        );
      }
    }
  }

  /** One word for each member, also of a relation. */
  members(set: Word, type: Type): Word[] {
    const words = [...this.heap.words(set)];
    if (strideOf(type) === 1) return words;
    return Array.from({ length: words.length / 2 }, (_, i) => this.heap.pair(words[2 * i], words[2 * i + 1]));
  }

  /** The converse of `members`. */
  setOf(members: readonly Word[], stride: Stride): Word {
    const { heap } = this;
    const mark = heap.top;
    for (const word of members) {
      if (stride === 1) heap.push(word);
      else heap.pushAll(word);
    }
    return stride === 1 ? heap.set(mark) : heap.relation(mark);
  }

  /** The least member in the order of values, which is not that of words. */
  least(set: Word, type: Type & { readonly kind: 'set' }): Word {
    if (set === EMPTY) return NONE;
    const members = this.members(set, type);
    if (members.length === 1 || type.element.kind === 'given') return members[0];
    const values = members.map((word) => this.decode(word, type.element));
    return members[
      values.reduce<number>((best, value, i) => (compareValues(value, values[best]) < 0 ? i : best), 0)
    ];
  }
}
