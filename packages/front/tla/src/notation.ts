import type { PairValue, RecordValue, SetValue, Value, VariantValue, ElementValue } from '@viab/ir';
import type { Knowledge } from './lower/round.js';
import type { Shape, Sort } from './types/sorts.js';

const ESCAPES = new Map(Object.entries({ '\n': 'n', '\t': 't', '\r': 'r', '\f': 'f', '"': '"', '\\': '\\' }));

const quote = (text: string): string =>
  `"${text.replace(/[\n\t\r\f"\\]/g, (one) => `\\${ESCAPES.get(one)}`)}"`;

const tuple = (parts: readonly string[]): string => `<<${parts.join(', ')}>>`;

/** Writes encoded values as TLC prints them. */
export class Notation {
  constructor(private readonly known: Pick<Knowledge, 'modelValues' | 'wordOrder'>) {}

  show(value: Value, { shapes }: Sort): string {
    if (shapes.length === 1) return this.showShape(value, shapes[0]);
    const { index, payload } = value as VariantValue;
    return this.showShape(payload!, shapes[index]);
  }

  private showShape(value: Value, shape: Shape): string {
    switch (shape.kind) {
      case 'model':
        return this.known.modelValues[(value as ElementValue).index];
      case 'boolean':
        return value ? 'TRUE' : 'FALSE';
      case 'integer':
        return String(value);
      case 'string':
        return quote(value as string);
      case 'set':
        return `{${(value as SetValue).items.map((item) => this.show(item, shape.element)).join(', ')}}`;
      case 'function': {
        const pairs = (value as SetValue).items as PairValue[];
        return this.showFunction(
          pairs.map(({ left, right }) => [this.show(left, shape.key), this.show(right, shape.value)]),
        );
      }
      case 'tuple': {
        const parts = [value];
        while (parts.length < shape.parts.length) {
          const { left, right } = parts.shift() as PairValue;
          parts.unshift(left, right);
        }
        return tuple(parts.map((part, i) => this.show(part, shape.parts[i])));
      }
      case 'record':
        return this.showRecord(
          (value as RecordValue).fields.map((field, i) => [
            field.name,
            this.show(field.value, shape.parts[i]),
          ]),
        );
    }
  }

  private showFunction(entries: readonly (readonly [string, string])[]): string {
    if (entries.every(([key], i) => key === String(i + 1))) return tuple(entries.map(([, image]) => image));
    if (entries.every(([key]) => /^"\w*[a-zA-Z]\w*"$/.test(key))) {
      return this.showRecord(entries.map(([key, image]) => [key.slice(1, -1), image]));
    }
    return `(${entries.map(([key, image]) => `${key} :> ${image}`).join(' @@ ')})`;
  }

  private showRecord(fields: readonly (readonly [string, string])[]): string {
    const rank = ([name]: readonly [string, string]): number =>
      this.known.wordOrder.get(name) ?? this.known.wordOrder.size;
    const sorted = fields.toSorted((a, b) => rank(a) - rank(b));
    return `[${sorted.map(([name, value]) => `${name} |-> ${value}`).join(', ')}]`;
  }
}
