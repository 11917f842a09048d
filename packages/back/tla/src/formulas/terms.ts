import { library } from '../module/library.js';
import * as tla from '../syntax/tree.js';
import type { Tla } from '../syntax/tree.js';
import { ATOM, elementOf, holds, join, sameShape, setOf, tupleOf, type Shape } from './shapes.js';

/** A translated formula, whose shape is not yet fixed. */
export interface Term {
  /** The narrowest shape that is known to hold its value. */
  readonly shape: Shape;
  /** In a narrower shape than its own, a value that does not fit is ill-defined. */
  as(shape: Shape): Tla;
}

export const term = (node: Tla, shape: Shape = ATOM): Term => ({
  shape,
  as: (wanted) => convert(node, shape, wanted),
});

/** For a formula that can be written directly in any wider shape. */
export const flexible = (shape: Shape, write: (wider: Shape) => Tla): Term => ({
  shape,
  as: (wanted) => (holds(wanted, shape) ? write(wanted) : convert(write(shape), shape, wanted)),
});

export const natural = (value: Term): Tla => value.as(value.shape);

export const joined = (values: readonly Term[]): Shape => values.map(({ shape }) => shape).reduce(join);

/** A tuple, or a record with these fields. */
export function compound(parts: readonly Term[], fields?: readonly string[]): Term {
  const shapes = parts.map(({ shape }) => shape);
  return flexible(fields ? { kind: 'record', parts: shapes, fields } : tupleOf(shapes), (wider) => {
    const operands = parts.map((part, i) => part.as(wider.parts[i]));
    return fields ? tla.record(fields, operands) : tla.tuple(operands);
  });
}

/** A component of a tuple or record. */
export function component(whole: Term, index: number): Term {
  const { parts, fields } = whole.shape;
  const node = natural(whole);
  return term(
    fields ? tla.field(node, fields[index]) : tla.apply(node, tla.integer(index + 1)),
    parts[index],
  );
}

/** The set with its elements in this shape, which for a relation means as pairs. */
export const asSet = (set: Term, element = elementOf(set.shape)): Tla => set.as(setOf(element));

function convert(node: Tla, from: Shape, to: Shape): Tla {
  if (sameShape(from, to)) return node;
  if (to.kind === 'function') {
    const [key, value] = from.parts;
    if (from.kind !== 'function' || !sameShape(key, to.parts[0])) {
      return library('AsFunction', convert(node, from, setOf(elementOf(to))));
    }
    return tla.over('function', 'key', tla.domain(node), (k) =>
      convert(tla.apply(node, k), value, to.parts[1]),
    );
  }
  if (from.kind === 'function') return convert(library('Pairs', node), setOf(elementOf(from)), to);
  if (from.kind === 'set')
    return tla.over('map', 'item', node, (x) => convert(x, from.parts[0], to.parts[0]));
  const operands = to.parts.map((part, i) => component(term(node, from), i).as(part));
  return to.fields ? tla.record(to.fields, operands) : tla.tuple(operands);
}
