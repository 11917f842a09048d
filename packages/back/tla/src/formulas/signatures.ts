// The shapes of an operator's operands and result follow from its type scheme.
import { OPERATORS, type OperatorName, type Scheme } from '@viab/ir';
import type { Tla } from '../syntax/tree.js';
import { ATOM, elementOf, functionOf, join, setOf, tupleOf, type Shape } from './shapes.js';
import { term, type Term } from './terms.js';

/** Writes an operator over operands whose shapes agree. */
export type Rule = (...operands: Tla[]) => Tla;

/** How the relations that a scheme names are held. */
export type Relations = 'pairs' | 'functions';

export function byScheme(
  operator: OperatorName,
  args: readonly Term[],
  rule: Rule,
  operands: Relations = 'pairs',
  result = operands,
): Term {
  const bound = new Map<string, Shape>();
  const match = (scheme: Scheme, shape: Shape): void => {
    if (scheme.kind === 'variable') bound.set(scheme.name, join(bound.get(scheme.name) ?? shape, shape));
    else if (scheme.kind === 'set') match(scheme.element, elementOf(shape));
    else if (scheme.kind === 'pair')
      [scheme.left, scheme.right].forEach((side, i) => match(side, shape.parts[i]));
  };
  const shapeOf = (scheme: Scheme, relations: Relations): Shape => {
    if (scheme.kind === 'variable') return bound.get(scheme.name)!;
    if (scheme.kind === 'pair')
      return tupleOf([shapeOf(scheme.left, relations), shapeOf(scheme.right, relations)]);
    if (scheme.kind !== 'set') return ATOM;
    const element = shapeOf(scheme.element, relations);
    return scheme.element.kind === 'pair' && relations === 'functions'
      ? functionOf(element.parts[0], element.parts[1])
      : setOf(element);
  };
  const { parameters, result: scheme } = OPERATORS[operator];
  args.forEach((arg, i) => match(parameters[i], arg.shape));
  return term(
    rule(...args.map((arg, i) => arg.as(shapeOf(parameters[i], operands)))),
    shapeOf(scheme, result),
  );
}
