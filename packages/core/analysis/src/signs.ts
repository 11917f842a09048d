import { conjuncts, freeNames, isOperator, sameExpr, type Expr } from '@viab/ir';
import type { Analysis } from './analysis.js';
import { isName } from './sizes.js';

/**
 * Whether an integer is surely at least 0 or 1 wherever it is well-defined and the facts hold.
 * Recursive functions are taken to be so while their own bodies are looked at, which is induction on the calls.
 */
export function isSurelyAtLeast(
  analysis: Analysis,
  e: Expr,
  least: 0 | 1,
  facts: readonly Expr[],
  open: readonly string[] = [],
): boolean {
  const atLeast = (part: Expr, bound = least, more: readonly Expr[] = []): boolean =>
    isSurelyAtLeast(analysis, part, bound, [...facts, ...more], open);
  if (e.kind === 'integer') return e.value >= least;
  if (e.kind === 'name')
    return (
      facts.some((fact) => states(fact, e.name, least)) ||
      (least === 1 && atLeast(e, 0) && facts.some((fact) => isNonZero(fact, e.name)))
    );
  if (e.kind === 'if') {
    const negated = isOperator(e.condition, 'equal')
      ? [{ ...e.condition, operator: 'notEqual' } as const]
      : [];
    return atLeast(e.then, least, conjuncts(e.condition)) && atLeast(e.else, least, negated);
  }
  if (e.kind === 'call')
    return !analysis.definitions.isRecursive(e.name) && atLeast(analysis.definitions.unfold(e));
  if (e.kind !== 'operator') return false;
  const [a, b] = e.args;
  switch (e.operator) {
    case 'add':
      return (atLeast(a) && atLeast(b, 0)) || (atLeast(a, 0) && atLeast(b));
    case 'multiply':
      return (atLeast(a) && atLeast(b)) || (least === 0 && a.kind === 'name' && isName(b, a.name));
    case 'power':
      return atLeast(a);
    case 'divide':
      return least === 0 && atLeast(a) && atLeast(b);
    case 'modulo':
    case 'card':
    case 'size':
      return least === 0;
    case 'apply': {
      const key = a.kind === 'call' && a.args.length === 0 && `${a.name} ${least}`;
      return key !== false && (open.includes(key) || rangeIsAtLeast(analysis, a, least, [...open, key]));
    }
    default:
      return false;
  }
}

/** The same for all values of a lambda. */
function rangeIsAtLeast(analysis: Analysis, fn: Expr, least: 0 | 1, open: readonly string[] = []): boolean {
  const lambda = analysis.resolve(fn);
  return (
    lambda.kind === 'binder' &&
    lambda.binder === 'lambda' &&
    isSurelyAtLeast(analysis, lambda.body, least, conjuncts(lambda.where), open)
  );
}

/** Whether one set is plainly a subset of another, for where it is too large to go through. */
export function isSurelyWithin(analysis: Analysis, part: Expr, whole: Expr): boolean {
  const set = analysis.resolve(part);
  if (sameExpr(set, analysis.resolve(whole))) return true;
  const within = (inner: Expr): boolean => isSurelyWithin(analysis, inner, whole);
  if (isOperator(set, 'union')) return set.args.every(within);
  if (isOperator(set, 'intersection')) return set.args.some(within);
  if (isOperator(set, 'difference')) return within(set.args[0]);

  const least = isOperator(whole, 'naturals') ? 0 : isOperator(whole, 'positives') ? 1 : undefined;
  if (isOperator(set, 'range')) return least !== undefined && rangeIsAtLeast(analysis, set.args[0], least);
  if (set.kind !== 'binder' || set.binder !== 'collect') return isOperator(set, 'positives') && least === 0;
  const facts = conjuncts(set.where);
  const isOuter = (e: Expr): boolean => !set.variables.some(({ name }) => freeNames(e).has(name));
  const bounds = (fact: Expr): boolean =>
    isOperator(fact, 'member') &&
    sameExpr(fact.args[0], set.body) &&
    isOuter(fact.args[1]) &&
    within(fact.args[1]);
  return facts.some(bounds) || (least !== undefined && isSurelyAtLeast(analysis, set.body, least, facts));
}

function states(fact: Expr, name: string, least: 0 | 1): boolean {
  if (fact.kind !== 'operator' || fact.args.length !== 2 || !isName(fact.args[0], name)) return false;
  const other = fact.args[1];
  const reaches = (bound: Expr, slack = 0): boolean =>
    bound.kind === 'integer' && bound.value >= least - slack;
  if (fact.operator !== 'member')
    return isOperator(fact, 'greaterEqual', 'greater') && reaches(other, Number(fact.operator === 'greater'));
  return (
    isOperator(other, 'positives') ||
    (least === 0 && isOperator(other, 'naturals')) ||
    (isOperator(other, 'interval') && reaches(other.args[0]))
  );
}

function isNonZero(fact: Expr, name: string): boolean {
  return (
    isOperator(fact, 'notEqual') &&
    isName(fact.args[0], name) &&
    fact.args[1].kind === 'integer' &&
    fact.args[1].value === 0n
  );
}
