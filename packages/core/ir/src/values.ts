/** A finite value, as traces, views and the reference evaluator see it. */
export type Value =
  bigint | boolean | string | ElementValue | PairValue | RecordValue | SetValue | VariantValue;

export interface ElementValue {
  readonly kind: 'element';
  readonly index: number;
  readonly name: string;
}

export interface PairValue {
  readonly kind: 'pair';
  readonly left: Value;
  readonly right: Value;
}

export interface RecordValue {
  readonly kind: 'record';
  /** Sorted by name. */
  readonly fields: readonly { readonly name: string; readonly value: Value }[];
}

export interface SetValue {
  readonly kind: 'set';
  /** Distinct, and ascending by `compareValues`. */
  readonly items: readonly Value[];
}

export interface VariantValue {
  readonly kind: 'variant';
  readonly index: number;
  readonly name: string;
  readonly payload?: Value;
}

/** The values of a state's constants and variables, by name. */
export type Valuation = ReadonlyMap<string, Value>;

const order = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

function compareLists(a: readonly Value[], b: readonly Value[]): number {
  if (a.length !== b.length) return a.length - b.length;
  for (let i = 0; i < a.length; i++) {
    const difference = compareValues(a[i], b[i]);
    if (difference !== 0) return difference;
  }
  return 0;
}

/**
 * The one order on the values of a type. Elements and variants go by declaration, pairs and records part by
 * part, and sets by size and then member by member, which is also how TLC orders them.
 */
export function compareValues(a: Value, b: Value): number {
  if (typeof a !== 'object') return order(a, b as typeof a);
  switch (a.kind) {
    case 'element':
      return a.index - (b as ElementValue).index;
    case 'pair':
      return compareValues(a.left, (b as PairValue).left) || compareValues(a.right, (b as PairValue).right);
    case 'record':
      return compareLists(
        a.fields.map((field) => field.value),
        (b as RecordValue).fields.map((field) => field.value),
      );
    case 'set':
      return compareLists(a.items, (b as SetValue).items);
    case 'variant': {
      const other = b as VariantValue;
      return (
        a.index - other.index || (a.payload === undefined ? 0 : compareValues(a.payload, other.payload!))
      );
    }
  }
}

export const sameValue = (a: Value, b: Value): boolean => compareValues(a, b) === 0;

export const pairValue = (left: Value, right: Value): PairValue => ({ kind: 'pair', left, right });

export function setValue(items: Iterable<Value>): SetValue {
  const sorted = [...items].sort(compareValues);
  return { kind: 'set', items: sorted.filter((item, i) => i === 0 || !sameValue(sorted[i - 1], item)) };
}

export function sequenceValue(items: readonly Value[]): SetValue {
  return { kind: 'set', items: items.map((item, i) => pairValue(BigInt(i + 1), item)) };
}

/** The items of a set that is a sequence. */
export function sequenceItems({ items }: SetValue): Value[] | undefined {
  const indexed = items.every(
    (item, i) => typeof item === 'object' && item.kind === 'pair' && item.left === BigInt(i + 1),
  );
  return indexed ? items.map((item) => (item as PairValue).right) : undefined;
}

/** In B notation; two values of a type are equal exactly when their texts are. */
export function showValue(value: Value): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value === 'string') return JSON.stringify(value);
  switch (value.kind) {
    case 'element':
      return value.name;
    case 'pair':
      return `(${showValue(value.left)}|->${showValue(value.right)})`;
    case 'record':
      return `rec(${value.fields.map((field) => `${field.name}:${showValue(field.value)}`).join(',')})`;
    case 'set':
      return `{${value.items.map(showValue).join(',')}}`;
    case 'variant':
      return value.payload === undefined ? value.name : `${value.name}(${showValue(value.payload)})`;
  }
}
