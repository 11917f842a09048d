import { pairValue, setValue, type Value } from '@viab/ir';

/** The number of a value in a pool. */
export type Id = number;

/** Numbers values, so that equal ones have equal numbers. */
export class Pool {
  readonly values: Value[] = [];
  /** By number: the sides of a pair, the fields of a record, the members of a set or the payload of a variant. */
  readonly parts: (readonly Id[])[] = [];
  private readonly pairs: (Map<Id, Id> | undefined)[] = [];
  private readonly byKey = new Map<bigint | boolean | string, Id>();

  id(value: Value): Id {
    if (typeof value !== 'object')
      return this.named(typeof value === 'string' ? `"${value}` : value, [], () => value);
    const ids = (values: readonly Value[]): Id[] => values.map((part) => this.id(part));
    switch (value.kind) {
      case 'element':
        return this.named(`.${value.name}`, [], () => value);
      case 'pair':
        return this.pair(this.id(value.left), this.id(value.right));
      case 'set':
        return this.set(ids(value.items));
      case 'record':
        return this.compound(
          value.fields.map(({ name }) => name),
          ids(value.fields.map((field) => field.value)),
        );
      case 'variant': {
        const payload = ids(value.payload === undefined ? [] : [value.payload]);
        return this.named(`(${payload})${value.name}`, payload, () => value);
      }
    }
  }

  pair(left: Id, right: Id): Id {
    const row = (this.pairs[left] ??= new Map());
    let id = row.get(right);
    if (id === undefined)
      row.set(right, (id = this.add(pairValue(this.values[left], this.values[right]), [left, right])));
    return id;
  }

  /** A record with these fields, or without them a pair. */
  compound(fields: readonly string[] | undefined, parts: readonly Id[]): Id {
    if (!fields) return this.pair(parts[0], parts[1]);
    return this.named(JSON.stringify([fields, parts]), parts, () => ({
      kind: 'record',
      fields: fields.map((name, i) => ({ name, value: this.values[parts[i]] })),
    }));
  }

  set(members: readonly Id[]): Id {
    const sorted = members.toSorted((a, b) => a - b);
    return this.named(`{${sorted}`, sorted, () => setValue(sorted.map((id) => this.values[id])));
  }

  integer(id: Id): bigint {
    return this.values[id] as bigint;
  }

  private named(key: bigint | boolean | string, parts: readonly Id[], make: () => Value): Id {
    let id = this.byKey.get(key);
    if (id === undefined) this.byKey.set(key, (id = this.add(make(), parts)));
    return id;
  }

  private add(value: Value, parts: readonly Id[]): Id {
    this.parts.push(parts);
    this.pairs.push(undefined);
    return this.values.push(value) - 1;
  }
}
