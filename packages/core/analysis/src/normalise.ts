import { build, conjuncts, isOperator, isTrue, type Expr, type OperatorName } from '@viab/ir';
import { spellMembership } from './membership.js';
import type { Problem } from './problem.js';
import { isCombinatorial, isWholeType } from './sizes.js';

const { equal, member, not, op } = build;

const OPPOSITES: Partial<Record<OperatorName, OperatorName>> = {
  less: 'greaterEqual',
  lessEqual: 'greater',
  greater: 'lessEqual',
  greaterEqual: 'less',
  notEqual: 'equal',
  notMember: 'member',
  notSubset: 'subset',
};

/** The conjunct as conjuncts from which values are easier to read off. */
export function normalise(problem: Problem, conjunct: Expr): Expr[] {
  if (problem.isKnown(conjunct)) return [conjunct];
  const simpler = simplify(problem, conjunct);
  return simpler ? conjuncts(simpler).flatMap((part) => normalise(problem, part)) : [conjunct];
}

function simplify(problem: Problem, e: Expr): Expr | undefined {
  if (e.kind === 'name') return equal(e, build.TRUE);
  if (e.kind === 'binder' && e.binder === 'exists' && !isTrue(e.body))
    return { ...e, where: build.and([e.where, e.body]), body: build.TRUE };
  if (e.kind !== 'operator') return undefined;
  const [left, right] = e.args;
  switch (e.operator) {
    case 'not':
      return negation(left);
    case 'equivalent':
      return equal(left, right, e.span);
    case 'equal':
      if (isOperator(left, 'pair') && isOperator(right, 'pair'))
        return build.and(left.args.map((part, i) => equal(part, right.args[i])));
      if (right.kind === 'boolean' && left.kind !== 'name') return right.value ? left : not(left);
      return undefined;
    case 'member':
      return membership(problem, left, right);
    default:
      return undefined;
  }
}

function negation(e: Expr): Expr | undefined {
  if (e.kind === 'name') return equal(e, build.FALSE);
  if (e.kind !== 'operator') return undefined;
  if (e.operator === 'not') return e.args[0];
  if (e.operator === 'or') return build.and(e.args.map((arg) => not(arg)));
  if (e.operator === 'implies') return build.and([e.args[0], not(e.args[1])]);
  const opposite = OPPOSITES[e.operator];
  return opposite && op(opposite, e.args, e.span);
}

function membership(problem: Problem, item: Expr, set: Expr): Expr | undefined {
  const { analysis } = problem;
  if (problem.isKnown(item)) return undefined;
  if (isWholeType(set) && problem.variable(item))
    return set.kind === 'carrier' && analysis.size(set) === Infinity ? build.TRUE : undefined;
  if (set.kind === 'call' && analysis.definitions.isRecursive(set.name)) {
    const keyed = isOperator(item, 'pair') && problem.isKnown(item.args[0]);
    return keyed ? member(item.args[1], imageOf(set, item.args[0])) : undefined;
  }
  if (set.kind === 'call' && analysis.isSymbolic(set)) return member(item, analysis.definitions.unfold(set));
  if (isCombinatorial(set) || isOperator(set, 'interval', 'naturals', 'positives') || set.kind === 'carrier')
    return undefined;
  if (isOperator(item, 'pair') && isOperator(set, 'product'))
    return build.and(item.args.map((part, i) => member(part, set.args[i])));
  if (analysis.isHuge(set)) return spellMembership(analysis, item, set);
  if (isOperator(item, 'pair') && problem.isKnown(item.args[0]) && problem.isKnown(set))
    return member(item.args[1], imageOf(set, item.args[0]));
  return undefined;
}

const imageOf = (relation: Expr, key: Expr): Expr => op('image', [relation, build.set(key.type, [key])]);
