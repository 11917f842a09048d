// Membership and inclusion, without making TLC list a set that is large or infinite.
import {
  isCombinatorial,
  isSurelyInfinite,
  isWholeType,
  lambdaDomain,
  share,
  spellCarrier,
  spellMembership,
} from '@viab/analysis';
import {
  RELATION_SETS,
  SEQUENCE_SETS,
  build,
  elementType,
  isOperator,
  type Expr,
  type ExprOf,
} from '@viab/ir';
import { library } from '../module/library.js';
import { same } from '../syntax/inspect.js';
import * as tla from '../syntax/tree.js';
import type { Tla } from '../syntax/tree.js';
import type { Scope } from './context.js';
import { forall } from './frames.js';
import { solve } from './search.js';
import { elementOf, functionOf, holds, join, sameShape, type Shape } from './shapes.js';
import { byScheme } from './signatures.js';
import { asSet, natural, type Term } from './terms.js';

/** Whether TLC would have to build something large before it could look a value up in the set as it is written. */
function isCostly(set: Expr, scope: Scope): boolean {
  const { analysis } = scope;
  if (analysis.isHuge(set) || isCombinatorial(set)) return true;
  if (set.kind === 'call')
    return !analysis.definitions.isRecursive(set.name) && isCostly(analysis.resolve(set), scope);
  if (set.kind === 'if') return isCostly(set.then, scope) || isCostly(set.else, scope);
  if (set.kind === 'let' || (set.kind === 'binder' && set.binder === 'union'))
    return isCostly(set.body, scope);
  const isBuilt = set.kind === 'struct' || isOperator(set, 'product', 'union', 'intersection', 'difference');
  return isBuilt && set.args.some((arg) => isCostly(arg, scope));
}

/** The set in a form in which TLC can look up a value of this shape without listing it, if it has one. */
function lookUpIn(set: Expr, shape: Shape, scope: Scope): Tla | undefined {
  const direct = (): Tla | undefined => {
    const members = scope.term(set);
    return holds(shape, elementOf(members.shape)) ? asSet(members, shape) : undefined;
  };
  const parts = (args: readonly Expr[], combine: (operands: Tla[]) => Tla): Tla | undefined => {
    const operands = args.map((arg, i) => lookUpIn(arg, shape.parts[i], scope));
    return operands.every((operand) => operand !== undefined) ? combine(operands) : undefined;
  };
  if (set.kind === 'struct')
    return parts(set.args, (operands) => ({ kind: 'records', fields: shape.fields!, operands }));
  if (set.kind === 'carrier') {
    const type = elementType(set.type);
    if (type.kind === 'free') return undefined;
    return shape.kind === 'atom' ? direct() : lookUpIn(spellCarrier(scope.analysis, type)!, shape, scope);
  }
  if (set.kind === 'call' && isCostly(set, scope)) {
    const inline = lookUpIn(scope.analysis.resolve(set), shape, scope);
    const keepsName = inline && set.args.length === 0 && sameShape(shape, elementOf(scope.term(set).shape));
    return keepsName ? direct() : inline;
  }
  if (set.kind !== 'operator') return isCostly(set, scope) ? undefined : direct();
  const [from, to] = set.args;
  switch (set.operator) {
    case 'naturals':
    case 'positives':
    case 'interval':
      return direct();
    case 'product':
      return parts(set.args, ([left, right]) => tla.infix(left, '\\X', right));
    case 'subsets':
    case 'finiteSubsets':
      return shape.kind === 'set' ? parts([from], ([members]) => tla.prefix('SUBSET', members)) : undefined;
    case 'relations':
      return lookUpIn(build.op('subsets', [build.op('product', [from, to])]), shape, scope);
    case 'totalFunctions':
      if (shape.kind !== 'function' || scope.analysis.isHuge(from)) return undefined;
      return parts(set.args, (operands) => ({ kind: 'functions', operands }));
    default:
      return isCostly(set, scope) ? undefined : direct();
  }
}

function contains(item: Term, members: Term): Tla {
  if (members.shape.kind !== 'function') {
    return natural(byScheme('member', [item, members], (x, set) => tla.infix(x, '\\in', set)));
  }
  const pair = join(item.shape, elementOf(members.shape));
  return library('HasPair', members.as(functionOf(pair.parts[0], pair.parts[1])), item.as(pair));
}

export function membership(item: Expr, set: Expr, scope: Scope): Tla {
  const { analysis } = scope;
  const isBuilt = set.kind === 'struct' || isOperator(set, 'product');
  if (!analysis.isHuge(item) && (isBuilt || isCostly(set, scope))) {
    const value = scope.term(item);
    const members = lookUpIn(set, value.shape, scope);
    if (members) return tla.infix(natural(value), '\\in', members);
    const resolved = analysis.resolve(set);
    const traits =
      resolved.kind === 'operator' && (RELATION_SETS[resolved.operator] ?? SEQUENCE_SETS[resolved.operator]);
    if (traits && !isWholeType(resolved)) {
      const shared = share(analysis, item, (atom) => build.member(atom, set));
      return shared.kind === 'let' ? scope.predicate(shared) : isRelationIn(item, value, resolved, scope);
    }
  }
  const spelt = (isCostly(set, scope) || analysis.isHuge(item)) && spellMembership(analysis, item, set);
  return spelt ? scope.predicate(spelt) : contains(scope.term(item), scope.term(set));
}

/** That a finite relation is in a set of relations, functions or sequences. */
function isRelationIn(item: Expr, value: Term, set: ExprOf<'operator'>, scope: Scope): Tla {
  const isFunction = value.shape.kind === 'function';
  const side = (name: 'domain' | 'range', whole: Expr, covered?: boolean): Tla => {
    const part = build.op(name, [item]);
    if (!covered) return inclusion(part, whole, scope);
    if (isSurelyInfinite(scope.analysis, whole)) return tla.FALSE;
    return scope.predicate(build.equal(part, whole));
  };
  const relation = RELATION_SETS[set.operator];
  const sequence = SEQUENCE_SETS[set.operator];
  const { injective, surjective } = (relation ?? sequence)!;
  const [key, content] = elementOf(value.shape).parts;
  // B evaluates both sets, however soon the answer is known.
  const operands = set.args.filter((arg) => !scope.analysis.isTotal(arg) && !isCostly(arg, scope));
  return tla.and([
    ...operands.map((arg) => library('Defined', scope.formula(arg))),
    !isFunction && (sequence || relation?.functional) ? library('IsFunction', natural(value)) : tla.TRUE,
    relation
      ? side('domain', set.args[0], relation.total)
      : library('IsSequence', value.as(functionOf(key, content))),
    side('range', set.args.at(-1)!, surjective),
    sequence?.nonEmpty ? tla.infix(natural(value), '#', isFunction ? tla.tuple([]) : tla.set([])) : tla.TRUE,
    injective ? library(isFunction ? 'IsInjective' : 'IsOneToOne', natural(value)) : tla.TRUE,
  ]);
}

/**
 * `{x | P} <: S`, or with `apart` `{x | P} /\ S = {}`, as a quantifier, which TLC leaves at the first
 * counterexample. That is the same only where nothing is ill-defined, and faster only where S is at hand.
 */
function byCounterexample(part: Expr, other: Expr, apart: boolean, scope: Scope): Tla | undefined {
  const { analysis, context } = scope;
  if (part.kind !== 'binder' || part.binder !== 'collect' || ![part, other].every((e) => analysis.isTotal(e)))
    return undefined;
  const isAtHand =
    other.kind === 'name' ||
    other.kind === 'set' ||
    [...analysis.reads(other)].every((name) => context.fixed.has(name));
  if (!isAtHand) return undefined;
  const { frames, value: inner } = solve(part.variables, part.where, scope);
  const item = analysis.fresh('item', part.body.type, part.span);
  const found = membership(build.name(item), other, scope.bind([item.name], [inner.term(part.body)]));
  return forall(frames, apart ? tla.not(found) : found);
}

export function disjointness({ args: [left, right] }: ExprOf<'operator'>, scope: Scope): Tla | undefined {
  if (!isOperator(left, 'intersection') || right.kind !== 'set' || right.args.length > 0) return undefined;
  return byCounterexample(left.args[0], left.args[1], true, scope);
}

export function inclusion(part: Expr, whole: Expr, scope: Scope): Tla {
  const { analysis } = scope;
  const searched = analysis.isHuge(part) ? undefined : byCounterexample(part, whole, false, scope);
  if (searched) return searched;
  if (analysis.isHuge(part)) {
    const known = isOperator(part, 'domain') ? lambdaDomain(analysis, part.args[0]) : undefined;
    const outer = isOperator(whole, 'domain') ? lambdaDomain(analysis, whole.args[0]) : undefined;
    if (known || outer) return inclusion(known ?? part, outer ?? whole, scope);
    if (isWholeType(whole) || same(scope.formula(part), scope.formula(whole))) return tla.TRUE;
    if (isSurelyInfinite(analysis, part) && analysis.size(whole) < Infinity && whole.kind !== 'call') {
      return tla.not(library('Defined', scope.formula(whole)));
    }
  } else if (!isCostly(whole, scope)) {
    return natural(
      byScheme('subset', [scope.term(part), scope.term(whole)], (a, b) => tla.infix(a, '\\subseteq', b)),
    );
  } else {
    const members = scope.term(part);
    const all = lookUpIn(whole, elementOf(members.shape), scope);
    if (all) return tla.infix(asSet(members), '\\subseteq', all);
    if (isWholeType(whole)) return analysis.isTotal(part) ? tla.TRUE : library('Defined', natural(members));
  }
  const item = analysis.fresh('item', elementType(part.type), part.span);
  const [inPart, inWhole] = [part, whole].map((set) => build.member(build.name(item), set));
  return scope.predicate(build.forall([item], inPart, inWhole));
}
