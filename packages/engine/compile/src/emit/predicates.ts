import {
  freshPattern,
  isComprehension,
  isWholeType,
  lambdaDomain,
  isSurelyWithin,
  share,
  spellMembership,
} from '@viab/analysis';
import { OPERATORS, build, elementType, isOperator, type Expr } from '@viab/ir';
import { strideOf } from '../runtime/codec.js';
import { isSmall } from '../runtime/integers.js';
import type { Code, Scope } from './code.js';
import { bindLet, part, partsOf, test, word } from './expressions.js';
import { fold, variantNumber } from './fold.js';
import { quote, type Unit } from './unit.js';

const { and, member, not, op } = build;

/** A constant set up to this size is listed once and searched. */
export const LISTABLE = 4096;
/** Up to this size, comparing with each member is quicker than a search. */
const FEW = 4;

/** Whether the formula is more naturally a JavaScript condition than a word. */
export function isPredicate(e: Expr): boolean {
  if (e.kind === 'operator') return OPERATORS[e.operator].result.kind === 'boolean';
  return e.kind === 'isVariant' || (e.type.kind === 'boolean' && (e.kind === 'if' || e.kind === 'let'));
}

export function predicate(unit: Unit, e: Expr, scope: Scope): Code {
  const holds = (operand: Expr): Code => test(unit, operand, scope);
  if (e.kind === 'isVariant')
    return `${part(scope, word(unit, e.value, scope), 0)} === ${variantNumber(unit, e.value, e.variant)}`;
  if (e.kind === 'if') return `(${holds(e.condition)} ? ${holds(e.then)} : ${holds(e.else)})`;
  if (e.kind === 'let') return bindLet(unit, e, scope, test);
  if (e.kind !== 'operator') throw new Error(`a ${e.kind} is not a predicate`);
  const [a, b] = e.args;
  switch (e.operator) {
    case 'and':
      return `(${e.args.map(holds).join(' && ')})`;
    case 'or':
      return `(${e.args.map(holds).join(' || ')})`;
    case 'implies':
      return `(!(${holds(a)}) || ${holds(b)})`;
    case 'equivalent':
      return `(${holds(a)}) === (${holds(b)})`;
    case 'not':
      return `!(${holds(a)})`;
    case 'asserted':
      return `(${holds(a)} || faults.raise(${unit.failed(e.span, `the assertion ${quote(a.span)} is false`)}))`;
    case 'equal':
      return equality(unit, a, b, scope);
    case 'notEqual':
      return `!(${equality(unit, a, b, scope)})`;
    case 'member':
      return membership(unit, a, b, scope);
    case 'notMember':
      return `!(${membership(unit, a, b, scope)})`;
    case 'subset':
      return inclusion(unit, a, b, scope);
    case 'notSubset':
      return `!(${inclusion(unit, a, b, scope)})`;
    case 'properSubset':
      return holds(and([op('notEqual', e.args), op('subset', e.args)]));
    case 'notProperSubset':
      return holds(not(op('properSubset', e.args)));
    case 'less':
      return less(unit, a, b, scope);
    case 'greater':
      return less(unit, b, a, scope);
    case 'lessEqual':
      return `!(${less(unit, b, a, scope)})`;
    case 'greaterEqual':
      return `!(${less(unit, a, b, scope)})`;
    default:
      throw new Error(`${e.operator} is not a predicate`);
  }
}

export function isSmallLiteral(unit: Unit, e: Expr): boolean {
  return isSmall(fold(unit, e) ?? Infinity);
}

function less(unit: Unit, a: Expr, b: Expr, scope: Scope): Code {
  const [left, right] = [word(unit, a, scope), word(unit, b, scope)];
  return isSmallLiteral(unit, a) || isSmallLiteral(unit, b)
    ? `${left} < ${right}`
    : `integers.less(${left}, ${right})`;
}

function equality(unit: Unit, a: Expr, b: Expr, scope: Scope): Code {
  const { analysis } = unit;
  if (analysis.isHuge(a) || analysis.isHuge(b)) {
    // The smaller set goes first: if it is not included, the larger need not be gone through.
    const [small, large] = analysis.size(a) <= analysis.size(b) ? [a, b] : [b, a];
    return test(unit, and([op('subset', [small, large]), op('subset', [large, small])]), scope);
  }
  const spelled = a.type.kind === 'pair' && [a, b].some((side) => isOperator(side, 'pair'));
  if (spelled && analysis.isTotal(a) && analysis.isTotal(b)) {
    const [left, right] = [partsOf(unit, a, scope), partsOf(unit, b, scope)];
    return `(${left[0]} === ${right[0]} && ${left[1]} === ${right[1]})`;
  }
  return `${word(unit, a, scope)} === ${word(unit, b, scope)}`;
}

/** Whether testing membership by its rule beats listing the set. */
function isBetterSpelled(unit: Unit, set: Expr): boolean {
  const { analysis } = unit;
  const resolved = set.kind === 'call' && set.args.length === 0 ? analysis.resolve(set) : set;
  if (isWholeType(resolved) || isOperator(resolved, 'interval') || analysis.isSymbolic(set)) return true;
  if (set.kind === 'call' && set.args.length === 0 && analysis.definitions.isRecursive(set.name)) return true;
  if (set.kind === 'set' && set.args.length <= FEW) return true;
  if (unit.isClosed(set) && analysis.size(set) <= LISTABLE) return false;
  if (set.kind === 'binder') return isComprehension(set) || set.binder === 'lambda';
  return set.kind === 'if' || set.kind === 'set' || isOperator(set, 'union', 'intersection', 'difference');
}

function membership(unit: Unit, item: Expr, set: Expr, scope: Scope): Code {
  const { analysis } = unit;
  const value = (e: Expr): Code => word(unit, e, scope);
  const side = isOperator(set, 'domain', 'range');
  const stored =
    side &&
    !analysis.isHuge(set.args[0]) &&
    !(set.operator === 'domain' && set.args[0].kind === 'binder' && set.args[0].binder === 'lambda');
  if (stored && !analysis.isHuge(item)) {
    return `relations.${set.operator === 'domain' ? 'hasKey' : 'hasValue'}(${value(set.args[0])}, ${value(item)})`;
  }
  const spelled =
    (side || analysis.isHuge(item) || isBetterSpelled(unit, set)) && spellMembership(analysis, item, set);
  if (spelled) return `(${test(unit, spelled, scope)})`;
  if (analysis.isHuge(item) && item.type.kind === 'set') {
    const other = analysis.fresh('element', item.type, set.span);
    return test(
      unit,
      build.binder('exists', [other], member(build.name(other), set), build.equal(build.name(other), item)),
      scope,
    );
  }
  return strideOf(set.type) === 2
    ? `relations.has(${value(set)}, ${partsOf(unit, item, scope)})`
    : `sets.has(${value(set)}, ${value(item)})`;
}

/** The ends of a set of consecutive integers; an end is absent where it has none. */
function rangeOf(set: Expr): { low?: Expr; high?: Expr } | undefined {
  if (isOperator(set, 'interval')) return { low: set.args[0], high: set.args[1] };
  if (isOperator(set, 'naturals', 'positives'))
    return { low: build.integer(set.operator === 'naturals' ? 0 : 1) };
  return set.kind === 'carrier' && elementType(set.type).kind === 'integer' ? {} : undefined;
}

function inclusion(unit: Unit, part: Expr, whole: Expr, scope: Scope): Code {
  const { analysis } = unit;
  const holds = (e: Expr): Code => `(${test(unit, e, scope)})`;
  const plain = (set: Expr): Expr => {
    if (!analysis.isSymbolic(set)) return set;
    const resolved = analysis.resolve(set);
    const domain = isOperator(resolved, 'domain') && lambdaDomain(analysis, resolved.args[0]);
    return domain ? plain(domain) : resolved;
  };
  const [a, b] = [plain(part), plain(whole)];

  if (isWholeType(b)) return analysis.isHuge(a) ? 'true' : holds(share(analysis, a, () => build.TRUE));
  if (analysis.isHuge(a) && isSurelyWithin(analysis, a, b)) return 'true';
  const [inner, outer] = [rangeOf(a), rangeOf(b)];
  if (inner && outer && analysis.isTotal(a) && analysis.isTotal(b)) {
    const ordered = (low: Expr | undefined, high: Expr | undefined): Expr =>
      low && high ? op('lessEqual', [low, high]) : build.FALSE;
    const within = and([
      outer.low ? ordered(outer.low, inner.low) : build.TRUE,
      outer.high ? ordered(inner.high, outer.high) : build.TRUE,
    ]);
    return holds(inner.low && inner.high ? build.or([op('less', [inner.high, inner.low]), within]) : within);
  }
  if (!analysis.isHuge(a) && !analysis.isSymbolic(b)) {
    return `sets.isSubset(${word(unit, a, scope)}, ${word(unit, b, scope)}, ${strideOf(a.type)})`;
  }
  const [variables, pattern] = freshPattern(analysis, elementType(a.type), a);
  const eachMember = (of: Expr): Expr => build.forall(variables, member(pattern, a), member(pattern, of));
  if (!analysis.isSymbolic(b)) return holds(share(analysis, b, eachMember));
  if (analysis.isHuge(a) && isOperator(a, 'product') && isOperator(b, 'product')) {
    return holds(build.or([and(a.args.map((side, i) => op('subset', [side, b.args[i]]))), eachMember(b)]));
  }
  // Going through no members would leave the operands of the larger set unevaluated.
  return holds(evaluatingOperands(unit, b, eachMember));
}

function evaluatingOperands(unit: Unit, set: Expr, use: (set: Expr) => Expr): Expr {
  const { analysis } = unit;
  if (set.kind !== 'operator') return use(set);
  const at = set.args.findIndex((arg) => !analysis.isTotal(arg) && !analysis.isSymbolic(arg));
  if (at < 0) return use(set);
  const operand = analysis.fresh('operand', set.args[at].type, set.args[at].span);
  return build.letIn(
    operand,
    set.args[at],
    evaluatingOperands(unit, { ...set, args: set.args.with(at, build.name(operand)) }, use),
  );
}
