// The operators on sets and relations, as operations on Boolean matrices.
import type { OperatorName } from '@viab/ir';
import { FALSE, type Literal } from '../circuit/circuit.js';
import type { Id } from './pool.js';
import { limit, type Table, type Terms } from './terms.js';

const NO_ROW: Table = new Map();
const indexes = [new WeakMap<Table, Map<Id, Table>>(), new WeakMap<Table, Map<Id, Table>>()];

export const LEFT = 0;
export const RIGHT = 1;
type Side = typeof LEFT | typeof RIGHT;

/** For each value on one side of a relation, the values on the other. */
export function rowsOf({ pool }: Terms, relation: Table, side: Side = LEFT): ReadonlyMap<Id, Table> {
  const known = indexes[side].get(relation);
  if (known) return known;
  const rows = new Map<Id, Map<Id, Literal>>();
  for (const [pair, condition] of relation) {
    const key = pool.parts[pair][side];
    if (!rows.has(key)) rows.set(key, new Map());
    rows.get(key)!.set(pool.parts[pair][1 - side], condition);
  }
  indexes[side].set(relation, rows);
  return rows;
}

export const rowOf = (terms: Terms, relation: Table, key: Id): Table =>
  rowsOf(terms, relation).get(key) ?? NO_ROW;

export const project = (terms: Terms, relation: Table, side: Side): Table =>
  terms.mapKeys(relation, (pair) => terms.pool.parts[pair][side]);

export const filter = (terms: Terms, set: Table, test: (id: Id) => Literal): Table =>
  terms.table((add) => set.forEach((condition, id) => add(id, terms.circuit.and(condition, test(id)))));

export const unite = (terms: Terms, sets: readonly Table[]): Table =>
  terms.table((add) => sets.forEach((set) => set.forEach((condition, id) => add(id, condition))));

/** For each member of the set and each of the row that it selects, what `combine` makes of the two. */
function join(terms: Terms, set: Table, row: (id: Id) => Table, combine: (a: Id, b: Id) => Id): Table {
  return terms.table((add) => {
    for (const [a, first] of set)
      for (const [b, second] of row(a)) add(combine(a, b), terms.circuit.and(first, second));
  });
}

export const image = (terms: Terms, relation: Table, set: Table): Table =>
  join(
    terms,
    set,
    (key) => rowOf(terms, relation, key),
    (_, value) => value,
  );

export function cross(terms: Terms, a: Table, b: Table, combine: (a: Id, b: Id) => Id): Table {
  limit(a.size * b.size);
  return join(terms, a, () => b, combine);
}

/** Warshall's algorithm, which takes fewer gates than repeated squaring. */
function closure(terms: Terms, relation: Table): Table {
  const { circuit, pool } = terms;
  const rows = new Map([...rowsOf(terms, relation)].map(([from, row]) => [from, new Map(row)]));
  for (const [middle, onward] of rows) {
    for (const [from, row] of rows) {
      const reaches = row.get(middle);
      if (reaches === undefined || from === middle) continue;
      for (const [to, condition] of onward)
        if (to !== middle) row.set(to, circuit.or(row.get(to) ?? FALSE, circuit.and(reaches, condition)));
    }
  }
  return terms.table((add) =>
    rows.forEach((row, from) => row.forEach((condition, to) => add(pool.pair(from, to), condition))),
  );
}

type Rule = (terms: Terms, a: Table, b: Table) => Table;

/** The total operators from listed sets to a set. */
export const MATRIX_RULES: Partial<Record<OperatorName, Rule>> = {
  union: (terms, a, b) => unite(terms, [a, b]),
  product: (terms, a, b) => cross(terms, a, b, (left, right) => terms.pool.pair(left, right)),
  domain: (terms, a) => project(terms, a, LEFT),
  range: (terms, a) => project(terms, a, RIGHT),
  identity: (terms, a) => terms.mapKeys(a, (id) => terms.pool.pair(id, id)),
  inverse: (terms, a) =>
    terms.mapKeys(a, (id) => terms.pool.pair(terms.pool.parts[id][RIGHT], terms.pool.parts[id][LEFT])),
  image,
  transitiveClosure: closure,
  override(terms, a, b) {
    const replaced = project(terms, b, LEFT);
    return unite(terms, [filter(terms, a, (id) => -(replaced.get(terms.pool.parts[id][LEFT]) ?? FALSE)), b]);
  },
  compose(terms, a, b) {
    const { pool } = terms;
    const row = (id: Id): Table => rowOf(terms, b, pool.parts[id][RIGHT]);
    return join(terms, a, row, (id, end) => pool.pair(pool.parts[id][LEFT], end));
  },
  directProduct(terms, a, b) {
    const { pool } = terms;
    const row = (id: Id): Table => rowOf(terms, b, pool.parts[id][LEFT]);
    return join(terms, a, row, (id, other) =>
      pool.pair(pool.parts[id][LEFT], pool.pair(pool.parts[id][RIGHT], other)),
    );
  },
  parallelProduct(terms, a, b) {
    const { pool } = terms;
    const side = (p: Id, q: Id, i: Side): Id => pool.pair(pool.parts[p][i], pool.parts[q][i]);
    return cross(terms, a, b, (p, q) => pool.pair(side(p, q, LEFT), side(p, q, RIGHT)));
  },
  unionOf: (terms, a) =>
    join(
      terms,
      a,
      (id) => terms.members(terms.constant(id)),
      (_, item) => item,
    ),
  toRelation(terms, a) {
    const { pool } = terms;
    const row = (id: Id): Table => terms.members(terms.constant(pool.parts[id][RIGHT]));
    return join(terms, a, row, (id, item) => pool.pair(pool.parts[id][LEFT], item));
  },
};
