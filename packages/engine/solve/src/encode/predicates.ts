import { isOperator, type Expr, type ExprOf, type OperatorName } from '@viab/ir';
import { FALSE, TRUE, type Literal } from '../circuit/circuit.js';
import { atLeast } from '../circuit/counting.js';
import type { Encoder } from './encoder.js';
import { covers, includes, membership } from './membership.js';
import type { Scope } from './scope.js';

/** Past this many gates, a set is counted by adders even when it is compared with a constant. */
const LARGEST_TALLY = 200_000;

const NEGATIONS: Partial<Record<OperatorName, OperatorName>> = {
  notEqual: 'equal',
  notMember: 'member',
  notSubset: 'subset',
  notProperSubset: 'properSubset',
  greaterEqual: 'less',
  lessEqual: 'greater',
};

/** Each operand, with its sign, is evaluated only where those before it hold. */
function conjunction(
  encoder: Encoder,
  args: readonly Expr[],
  sign: (i: number) => number,
  scope: Scope,
): Literal {
  const literals: Literal[] = [];
  for (const [i, arg] of args.entries()) {
    const literal = sign(i) * encoder.under(literals, () => encoder.holds(arg, scope));
    if (literal === FALSE) return FALSE;
    literals.push(literal);
  }
  return encoder.circuit.all(literals);
}

/** Compares `card(S)` with a constant by counting no further than that. */
function compareCount(
  encoder: Encoder,
  a: Expr,
  b: Expr,
  isEquation: boolean,
  scope: Scope,
): Literal | undefined {
  const { circuit, pool } = encoder;
  const [count, other] = isOperator(a, 'card') ? [a, b] : [b, a];
  if (!isOperator(count, 'card')) return undefined;
  const { constant } = encoder.term(other, scope);
  if (constant === undefined) return undefined;
  const literals = [...encoder.members(count.args[0], scope).values()];
  const bound = Number(pool.integer(constant));
  if (literals.length * Math.min(bound, literals.length - bound) > LARGEST_TALLY) return undefined;
  const reaches = (least: number): Literal => atLeast(circuit, literals, least);
  if (isEquation) return circuit.and(reaches(bound), -reaches(bound + 1));
  return count === a ? -reaches(bound) : reaches(bound + 1);
}

/** The truth of a connective or a comparison; nothing for any other operator. */
export function operatorTruth(encoder: Encoder, e: ExprOf<'operator'>, scope: Scope): Literal | undefined {
  const negation = NEGATIONS[e.operator];
  if (negation) return -operatorTruth(encoder, { ...e, operator: negation }, scope)!;
  const { circuit, terms, integers } = encoder;
  const [a, b] = e.args;
  const less = (x: Expr, y: Expr): Literal =>
    compareCount(encoder, x, y, false, scope) ??
    integers.less(encoder.term(x, scope), encoder.term(y, scope));
  // prettier-ignore
  switch (e.operator) {
    case 'and': return conjunction(encoder, e.args, () => TRUE, scope);
    case 'or': return -conjunction(encoder, e.args, () => FALSE, scope);
    case 'implies': return -conjunction(encoder, e.args, (i) => (i === 0 ? TRUE : FALSE), scope);
    case 'not': return -encoder.holds(a, scope);
    case 'equivalent': return circuit.same(encoder.holds(a, scope), encoder.holds(b, scope));
    case 'less': return less(a, b);
    case 'greater': return less(b, a);
    case 'equal':
      if (a.type.kind === 'boolean') return circuit.same(encoder.holds(a, scope), encoder.holds(b, scope));
      return compareCount(encoder, a, b, true, scope) ?? terms.equal(encoder.term(a, scope), encoder.term(b, scope));
    case 'member': return membership(encoder, b, scope)(encoder.term(a, scope));
    case 'subset':
      if (a.kind === 'set' && a.args.length === 1) return membership(encoder, b, scope)(encoder.term(a.args[0], scope));
      return includes(terms, membership(encoder, b, scope), encoder.members(a, scope));
    case 'properSubset': {
      const part = encoder.members(a, scope);
      return circuit.and(includes(terms, membership(encoder, b, scope), part), -covers(encoder, part, b, scope));
    }
    default: return undefined;
  }
}
