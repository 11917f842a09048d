// Sets that may be too large to list, and the ways to build them.
import {
  Undecided,
  compareValues,
  pairValue,
  sequenceItems,
  sequenceValue,
  setValue,
  type PairValue,
  type RecordValue,
  type RelationTraits,
  type SetValue,
  type Span,
  type Value,
} from '@viab/ir';

/** The most values that the evaluator lists in one set, or tries for one variable. */
export const LIMIT = 100_000;

/** A set known by its membership test. */
export class LazySet {
  constructor(
    readonly span: Span,
    readonly has: (value: Value) => boolean,
    /** In any order; absent for a set that is known to be infinite. */
    readonly list?: () => readonly Value[],
    /** For a relation, the values that it maps an argument to. */
    readonly imageOf?: (argument: Value) => readonly Value[],
  ) {}
}

/** What a formula evaluates to. */
export type Datum = Value | LazySet;

export function tooLarge(span: Span): never {
  throw new Undecided('the set is infinite or too large for the reference evaluator', span);
}

/** The result, unless it takes too large an enumeration. */
export function ifDecided<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (fault) {
    if (fault instanceof Undecided) return undefined;
    throw fault;
  }
}

export function force(datum: Datum): Value {
  return datum instanceof LazySet ? setValue(datum.list?.() ?? tooLarge(datum.span)) : datum;
}

export const itemsOf = (set: Datum): readonly Value[] => (force(set) as SetValue).items;
export const pairsOf = (relation: Datum): readonly PairValue[] => itemsOf(relation) as PairValue[];

export function has(set: Datum, value: Value): boolean {
  if (set instanceof LazySet) return set.has(value);
  const items = itemsOf(set);
  for (let low = 0, high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    const order = compareValues(items[middle], value);
    if (order === 0) return true;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return false;
}

export const isInfinite = (set: Datum): boolean => set instanceof LazySet && !set.list;

export const includes = (set: Datum, items: readonly Value[]): boolean =>
  items.every((item) => has(set, item));

const distinct = (items: readonly Value[]): number => setValue(items).items.length;

/** Whether these members of the set are all of it. */
export const covers = (items: readonly Value[], set: Datum): boolean =>
  !isInfinite(set) && distinct(items) === itemsOf(set).length;

/** Every way to pick one from each list. */
export function combinations<T>(lists: readonly (readonly T[])[], span: Span): T[][] {
  if (lists.some((list) => list.length === 0)) return [];
  if (lists.reduce((count, list) => count * list.length, 1) > LIMIT) tooLarge(span);
  return lists.reduce<T[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

function subsetsOf(items: readonly Value[], span: Span): SetValue[] {
  const choices = items.map((item) => [[], [item]]);
  return combinations(choices, span).map((row) => setValue(row.flat()));
}

export function interval(low: bigint, high: bigint, span: Span): LazySet {
  return new LazySet(
    span,
    (value) => low <= (value as bigint) && (value as bigint) <= high,
    () =>
      high - low >= LIMIT
        ? tooLarge(span)
        : Array.from({ length: Number(high - low + 1n) }, (_, i) => low + BigInt(i)),
  );
}

export function product(left: Datum, right: Datum, span: Span): LazySet {
  return new LazySet(
    span,
    (value) => has(left, (value as PairValue).left) && has(right, (value as PairValue).right),
    () => combinations([itemsOf(left), itemsOf(right)], span).map(([a, b]) => pairValue(a, b)),
  );
}

export function records(names: readonly string[], sets: readonly Datum[], span: Span): LazySet {
  return new LazySet(
    span,
    (value) => (value as RecordValue).fields.every((field, i) => has(sets[i], field.value)),
    () => combinations(sets.map(itemsOf), span).map((row) => recordValue(names, row)),
  );
}

export function recordValue(names: readonly string[], values: readonly Value[]): RecordValue {
  return { kind: 'record', fields: names.map((name, i) => ({ name, value: values[i] })) };
}

/** The candidates that pass the test, which is also the membership test. */
function those(test: (value: Value) => boolean, candidates: () => readonly Value[], span: Span): LazySet {
  return new LazySet(span, test, () => candidates().filter(test));
}

export function subsets(base: Datum, nonEmpty: boolean, span: Span): LazySet {
  const test = (value: Value): boolean =>
    includes(base, itemsOf(value)) && !(nonEmpty && itemsOf(value).length === 0);
  return those(test, () => subsetsOf(itemsOf(base), span), span);
}

export function relations(from: Datum, to: Datum, traits: RelationTraits, span: Span): LazySet {
  const test = (value: Value): boolean => {
    const lefts = pairsOf(value).map((pair) => pair.left);
    const rights = pairsOf(value).map((pair) => pair.right);
    return (
      includes(from, lefts) &&
      includes(to, rights) &&
      (!traits.functional || distinct(lefts) === lefts.length) &&
      (!traits.injective || distinct(rights) === rights.length) &&
      (!traits.total || covers(lefts, from)) &&
      (!traits.surjective || covers(rights, to))
    );
  };
  const functions = (): Value[] => {
    const choices = itemsOf(from).map((left) => [
      ...(traits.total ? [] : [[]]),
      ...itemsOf(to).map((right) => [pairValue(left, right)]),
    ]);
    return combinations(choices, span).map((row) => setValue(row.flat()));
  };
  return those(
    test,
    traits.functional ? functions : () => subsetsOf(itemsOf(product(from, to, span)), span),
    span,
  );
}

export function sequences(
  base: Datum,
  traits: { readonly nonEmpty?: boolean; readonly injective?: boolean; readonly surjective?: boolean },
  span: Span,
): LazySet {
  const test = (value: Value): boolean => {
    const items = sequenceItems(value as SetValue);
    return (
      items !== undefined &&
      includes(base, items) &&
      (!traits.nonEmpty || items.length > 0) &&
      (!traits.injective || distinct(items) === items.length) &&
      (!traits.surjective || covers(items, base))
    );
  };
  const candidates = (): Value[] => {
    const items = itemsOf(base);
    if (items.length > 6 || (!traits.injective && items.length > 0)) tooLarge(span);
    const lengths = Array.from({ length: items.length + 1 }, (_, length) => length);
    return lengths.flatMap((length) =>
      combinations(Array<readonly Value[]>(length).fill(items), span).map(sequenceValue),
    );
  };
  return those(test, candidates, span);
}
