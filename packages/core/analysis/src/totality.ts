import { OPERATORS, children, conjuncts, freeNames, isOperator, type Expr, type ExprOf } from '@viab/ir';
import type { Analysis } from './analysis.js';

/** Whether this node can be ill-defined when all its operands are well-defined. */
export function isPartialNode(analysis: Analysis, e: Expr): boolean {
  switch (e.kind) {
    case 'operator':
      return OPERATORS[e.operator].undefinedWhen !== undefined && !isSafeUse(analysis, e);
    case 'binder':
      return e.binder === 'intersection';
    case 'call':
      return (
        analysis.definitions.isRecursive(e.name) || !analysis.isTotal(analysis.definitions.get(e.name).body)
      );
    default:
      return e.kind === 'payload' || e.kind === 'external';
  }
}

function isSafeUse(analysis: Analysis, { operator, args: [first, second] }: ExprOf<'operator'>): boolean {
  switch (operator) {
    case 'divide':
      return second.kind === 'integer' && second.value !== 0n;
    case 'power':
    case 'iterate':
      return second.kind === 'integer' && second.value >= 0n;
    case 'card':
      return first.kind === 'name' || analysis.size(first) < Infinity;
    case 'min':
    case 'max':
    case 'choose':
      return first.kind === 'set' && first.args.length > 0;
    default:
      return false;
  }
}

/** Whether every evaluation of the formula evaluates the name. */
export function alwaysReads(analysis: Analysis, e: Expr, name: string): boolean {
  if (!freeNames(e).has(name)) return false;
  const reads = (operand: Expr): boolean => alwaysReads(analysis, operand, name);
  switch (e.kind) {
    case 'name':
      return true;
    case 'if':
      return reads(e.condition) || (reads(e.then) && reads(e.else));
    case 'let':
      return reads(e.value) || (e.variable.name !== name && reads(e.body));
    case 'binder':
      return conjuncts(e.where).slice(0, 1).some(reads);
    case 'call':
      return e.args.some((arg, i) => reads(arg) && analysis.isStrict(e.name, i));
    default:
      return isOperator(e, 'and', 'or', 'implies') ? reads(e.args[0]) : children(e).some(reads);
  }
}
