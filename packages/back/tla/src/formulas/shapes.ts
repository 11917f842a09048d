import type { Type } from '@viab/ir';

/**
 * How the values of a B type are held in TLA+. The one choice is for a relation: a set of pairs can hold any, and a
 * TLA+ function, which is faster and reads better, holds those that are functional. Sequences are functions.
 */
export interface Shape {
  readonly kind: 'atom' | 'set' | 'function' | 'tuple' | 'record';
  /** The element; the key and the value; or the components. */
  readonly parts: readonly Shape[];
  readonly fields?: readonly string[];
}

export const ATOM: Shape = { kind: 'atom', parts: [] };
export const setOf = (element: Shape): Shape => ({ kind: 'set', parts: [element] });
export const tupleOf = (parts: readonly Shape[]): Shape => ({ kind: 'tuple', parts });
export const functionOf = (key: Shape, value: Shape): Shape => ({ kind: 'function', parts: [key, value] });

export const elementOf = (set: Shape): Shape => (set.kind === 'function' ? tupleOf(set.parts) : set.parts[0]);

/** The shape that holds fewest values of the type: every relation in it is a function. */
export function narrowest(type: Type, fieldName: (name: string) => string): Shape {
  const of = (inner: Type): Shape => narrowest(inner, fieldName);
  switch (type.kind) {
    case 'set':
      return type.element.kind === 'pair'
        ? functionOf(of(type.element.left), of(type.element.right))
        : setOf(of(type.element));
    case 'pair':
      return tupleOf([of(type.left), of(type.right)]);
    case 'record':
      return {
        kind: 'record',
        parts: type.fields.map((field) => of(field.type)),
        fields: type.fields.map((field) => fieldName(field.name)),
      };
    default:
      return ATOM;
  }
}

/** The narrowest shape that holds the values of both. */
export function join(a: Shape, b: Shape): Shape {
  if (a === b) return a;
  if (a.kind !== b.kind) return setOf(join(elementOf(a), elementOf(b)));
  return { ...a, parts: a.parts.map((part, i) => join(part, b.parts[i])) };
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a === b || (a.kind === b.kind && a.parts.every((part, i) => sameShape(part, b.parts[i])));
}

export const holds = (wide: Shape, narrow: Shape): boolean => sameShape(wide, join(wide, narrow));
