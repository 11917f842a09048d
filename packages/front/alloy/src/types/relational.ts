// Alloy's types are relations over primitive signatures. Until overloading is resolved, one may mix arities.
import { INT, NONE, UNIV, type Sig, type Type } from '../resolve/entities.js';

type Row = readonly Sig[];

const MOST_ROWS = 24;

export const INTEGERS: Type = [[INT]];
export const ALL_PAIRS: Type = [[UNIV, UNIV]];

export const descends = (sig: Sig | undefined, from: Sig): boolean =>
  !!sig &&
  (sig === from ||
    sig === NONE ||
    descends(sig.parent, from) ||
    !!sig.supersets?.some((one) => descends(one, from)));

const meet = (a: Sig, b: Sig): Sig => (descends(a, b) ? a : descends(b, a) ? b : NONE);
const isEmptyRow = (row: Row): boolean => row.includes(NONE);
const isWithin = (row: Row, other: Row): boolean =>
  row.length === other.length && row.every((sig, i) => descends(sig, other[i]));

/** Drops each row that another covers. A long list, as of a relation written out, is widened to the parents. */
export function normal(rows: readonly Row[]): Type {
  let kept: Row[] = [];
  for (const given of rows) {
    const row = isEmptyRow(given) ? given.map(() => NONE) : given;
    if (!kept.some((other) => isWithin(row, other)))
      kept = [...kept.filter((other) => !isWithin(other, row)), row];
  }
  const widened = (sig: Sig): Sig => (sig.parent && sig.parent !== UNIV ? sig.parent : sig);
  const canWiden = kept.length > MOST_ROWS && kept.some((row) => row.some((sig) => widened(sig) !== sig));
  return canWiden ? normal(kept.map((row) => row.map(widened))) : kept;
}

export const pairwise = (a: Type, b: Type, combine: (a: Row, b: Row) => Row | undefined): Type =>
  normal(a.flatMap((x) => b.map((y) => combine(x, y)).filter((row) => row !== undefined)));

export const typeOfSig = (sig: Sig): Type =>
  sig.supersets ? normal(sig.supersets.flatMap(typeOfSig)) : [[sig]];

export const arityOf = (type: Type): number => type[0].length;
export const isEmpty = (type: Type): boolean => type.every(isEmptyRow);
export const ofArity = (type: Type, arity: number): Type => type.filter((row) => row.length === arity);
export const ofCommonArity = (type: Type, other: Type): Type =>
  type.filter((row) => other.some(({ length }) => length === row.length));
export const columns = (type: Type, from: number, to?: number): Type =>
  normal(type.map((row) => row.slice(from, to)));

export const union = (a: Type, b: Type): Type => normal([...ofCommonArity(a, b), ...ofCommonArity(b, a)]);
export const intersection = (a: Type, b: Type): Type =>
  pairwise(a, b, (x, y) => (x.length === y.length ? x.map((sig, i) => meet(sig, y[i])) : undefined));
export const overlaps = (a: Type, b: Type): boolean => !isEmpty(intersection(a, b));
export const product = (a: Type, b: Type): Type => pairwise(a, b, (x, y) => [...x, ...y]);
export const transpose = (type: Type): Type => ofArity(type, 2).map((row) => row.toReversed());

export const join = (a: Type, b: Type): Type =>
  pairwise(a, b, (x, y) => {
    const row = [...x.slice(0, -1), ...y.slice(1)];
    return row.length === 0 ? undefined : meet(x.at(-1)!, y[0]) === NONE ? row.map(() => NONE) : row;
  });

/** Narrows the first column, or with -1 the last. */
export const restrict = (type: Type, by: Type, column: 0 | -1): Type =>
  pairwise(type, ofArity(by, 1), (row, [sig]) => row.with(column, meet(row.at(column)!, sig)));

export function closure(type: Type): Type {
  const pairs = ofArity(type, 2);
  const longer = normal([...pairs, ...join(pairs, pairs)]);
  return longer.every((row) => pairs.some((other) => isWithin(row, other))) ? pairs : closure(longer);
}

/** The parts of two types that contribute to the wanted part of their join. */
export function joinedParts(a: Type, b: Type, wanted: Type): [Type, Type] {
  const parts: [Row[], Row[]] = [[], []];
  for (const x of a) {
    for (const y of b) {
      const middle = meet(x.at(-1)!, y[0]);
      for (const row of middle === NONE ? [] : intersection(join([x], [y]), wanted)) {
        if (isEmptyRow(row)) continue;
        parts[0].push([...row.slice(0, x.length - 1), middle]);
        parts[1].push([middle, ...row.slice(x.length - 1)]);
      }
    }
  }
  if (parts[0].length > 0) return [normal(parts[0]), normal(parts[1])];
  const fitting = a.flatMap((x) =>
    b.filter((y) => ofArity(wanted, x.length + y.length - 2).length > 0).map((y) => [x, y]),
  );
  const meeting = fitting.filter(([x, y]) => meet(x.at(-1)!, y[0]) !== NONE);
  const pairs = meeting.length > 0 ? meeting : fitting;
  return [normal(pairs.map(([x]) => x)), normal(pairs.map(([, y]) => y))];
}

export const showType = (type: Type | undefined): string =>
  type ? `{${type.map((row) => row.map(({ name }) => name).join('->')).join(', ')}}` : 'a formula';
