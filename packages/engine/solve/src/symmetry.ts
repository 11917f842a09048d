// Elements of a given set that the problem cannot tell apart may be swapped in any solution. Of the solutions that
// differ so, lex-leader constraints keep at least the greatest.
import { children, setValue, type Expr, type GivenSet, type Type, type Value } from '@viab/ir';
import { FALSE, TRUE, type Literal } from './circuit/circuit.js';
import type { Encoder } from './encode/encoder.js';
import type { Id } from './encode/pool.js';
import type { Table, Term } from './encode/terms.js';

/** Longer comparisons cost more than they prune. */
const LONGEST_COMPARISON = 24;

const elementOf = (set: GivenSet, index: number): Value => ({
  kind: 'element',
  index,
  name: set.elements[index],
});

/** The classes of interchangeable elements: those that each literal set holds all or none of. */
function classesOf(encoder: Encoder, predicates: readonly Expr[], known: Iterable<Value>): Id[][] {
  const { pool, analysis, evaluator } = encoder;
  const marks = new Map<Id, string>();
  let blocks = 0;
  const mark = (value: Value): void => {
    if (typeof value !== 'object') return;
    const block = value.kind === 'set' ? value.items : [value];
    blocks++;
    if (block.every((item) => typeof item === 'object' && item.kind === 'element'))
      for (const id of block.map((item) => pool.id(item))) marks.set(id, `${marks.get(id) ?? ''} ${blocks}`);
    else for (const id of pool.parts[pool.id(value)]) mark(pool.values[id]);
  };

  let usesOrder = false;
  const seen = new Set<Expr>();
  const visit = (e: Expr): void => {
    if (seen.has(e)) return;
    seen.add(e);
    if (e.kind === 'element') return mark(evaluator.evaluate(e));
    if (e.kind === 'set' && e.args.every((arg) => arg.kind === 'element')) return mark(evaluator.evaluate(e));
    if (e.kind === 'operator' && e.operator === 'choose' && !isOrdered(e.type)) usesOrder = true;
    if (e.kind === 'call') visit(analysis.definitions.get(e.name).body);
    children(e).forEach(visit);
  };
  predicates.forEach(visit);
  for (const value of known) mark(value);
  if (usesOrder) return [];

  return analysis.model.sets.flatMap((set) => {
    const classes = new Map<string | undefined, Id[]>();
    for (const id of set.elements.map((_, index) => pool.id(elementOf(set, index))))
      classes.set(marks.get(id), [...(classes.get(marks.get(id)) ?? []), id]);
    return [...classes.values()];
  });
}

const isOrdered = ({ kind }: Type): boolean => kind === 'integer' || kind === 'string' || kind === 'boolean';

function swapping({ pool }: Encoder, a: Id, b: Id): (id: Id) => Id {
  const images = new Map([
    [a, b],
    [b, a],
  ]);
  const swap = (id: Id): Id => {
    if (pool.parts[id].length === 0) return images.get(id) ?? id;
    if (!images.has(id))
      images.set(
        id,
        rebuild(pool.values[id] as Exclude<Value, bigint | boolean | string>, pool.parts[id].map(swap)),
      );
    return images.get(id)!;
  };
  const rebuild = (value: Exclude<Value, bigint | boolean | string>, parts: Id[]): Id => {
    if (value.kind === 'set') return pool.id(setValue(parts.map((id) => pool.values[id])));
    if (value.kind === 'variant') return pool.id({ ...value, payload: pool.values[parts[0]] });
    return pool.compound(value.kind === 'record' ? value.fields.map(({ name }) => name) : undefined, parts);
  };
  return swap;
}

const tablesOf = (term: Term): Table[] =>
  term.form === 'parts' ? term.parts!.flatMap(tablesOf) : term.form === 'word' ? [] : [term[term.form]!];

export function breakSymmetry(
  encoder: Encoder,
  free: readonly Term[],
  predicates: readonly Expr[],
  known: Iterable<Value>,
): void {
  const { circuit, pool } = encoder;
  const swaps = classesOf(encoder, predicates, known).flatMap((ids) =>
    ids.slice(1).map((id, i) => swapping(encoder, ids[i], id)),
  );
  const leaves = (id: Id): number => pool.parts[id].reduce((count, part) => count + leaves(part), 0) || 1;
  const arity = (table: Table): number => leaves(table.keys().next().value!);
  // A table whose bounds are not symmetric takes no part in the order.
  const tables = free
    .flatMap(tablesOf)
    .filter(
      (table) =>
        table.size > 0 && swaps.every((swap) => [...table.keys()].every((id) => table.has(swap(id)))),
    )
    .sort((a, b) => arity(a) - arity(b));

  for (const swap of swaps) {
    const pairs: [Literal, Literal][] = [];
    for (const table of tables) {
      const passed = new Set<Id>();
      for (const [id, literal] of table) {
        if (pairs.length === LONGEST_COMPARISON) break;
        passed.add(id);
        const pair: [Literal, Literal] = [
          circuit.simplify(literal),
          circuit.simplify(table.get(swap(id)) ?? FALSE),
        ];
        if (!passed.has(swap(id)) && pair[0] !== pair[1]) pairs.push(pair);
      }
    }
    circuit.require(
      pairs.reduceRight(
        (rest, [own, image]) =>
          circuit.and(circuit.or(own, -image), circuit.or(circuit.and(own, -image), rest)),
        TRUE,
      ),
    );
  }
}
