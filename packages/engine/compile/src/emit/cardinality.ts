import { isSurelyInfinite, spellCarrier } from '@viab/analysis';
import { OPERATORS, build, elementType, isOperator, type Expr, type ExprOf } from '@viab/ir';
import { strideOf } from '../runtime/codec.js';
import type { Code, Scope } from './code.js';
import { part, word } from './expressions.js';
import type { Unit } from './unit.js';

const { integer, op } = build;

export function cardinality(unit: Unit, e: ExprOf<'operator'>, scope: Scope): Code {
  const { analysis } = unit;
  const value = (operand: Expr): Code => word(unit, operand, scope);
  const set = analysis.isSymbolic(e.args[0]) ? analysis.resolve(e.args[0]) : e.args[0];
  if (isSurelyInfinite(analysis, set))
    return `faults.raise(${unit.illDefined(e.span, OPERATORS.card.undefinedWhen!)})`;
  if (isOperator(set, 'interval')) return `integers.count(${set.args.map(value)})`;
  if (isOperator(set, 'domain') && !analysis.isHuge(set.args[0]))
    return `relations.keyCount(${value(set.args[0])})`;
  const counted = analysis.size(set) < Infinity && byFormula(unit, set);
  return counted ? value(counted) : `(${part(scope, value(set), -1)} >> ${strideOf(set.type) - 1})`;
}

/** The size of a finite set from the sizes of its operands, where there is a formula. */
function byFormula(unit: Unit, set: Expr): Expr | undefined {
  const card = (of: Expr): Expr => op('card', [of], set.span);
  const power = (base: Expr, exponent: Expr): Expr => op('power', [base, exponent], set.span);
  if (set.kind === 'carrier') {
    const spelled =
      elementType(set.type).kind !== 'free' && spellCarrier(unit.analysis, elementType(set.type));
    return spelled ? card(spelled) : undefined;
  }
  if (set.kind !== 'struct' && set.kind !== 'operator') return undefined;
  if (set.args.some((arg) => arg.type.kind !== 'set' || unit.analysis.size(arg) === Infinity))
    return undefined;
  const sizes = set.args.map(card);
  if (set.kind === 'struct' || set.operator === 'product')
    return sizes.reduce((a, b) => op('multiply', [a, b]));
  const [a, b] = sizes;
  switch (set.operator) {
    case 'subsets':
    case 'finiteSubsets':
      return power(integer(2), a);
    case 'nonEmptySubsets':
    case 'nonEmptyFiniteSubsets':
      return op('subtract', [power(integer(2), a), integer(1)]);
    case 'relations':
      return power(integer(2), op('multiply', [a, b]));
    case 'totalFunctions':
      return power(b, a);
    case 'partialFunctions':
      return power(op('add', [b, integer(1)]), a);
    default:
      return undefined;
  }
}
