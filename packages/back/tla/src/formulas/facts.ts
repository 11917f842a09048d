// What is plain from the guards around a formula and from the model's assignments. An invariant is no evidence.
import { isWholeType, lambdaDomain } from '@viab/analysis';
import { build, conjuncts, isOperator, partsOf, type Expr, type Substitution } from '@viab/ir';
import { same, surelyEvaluates } from '../syntax/inspect.js';
import * as tla from '../syntax/tree.js';
import type { Identifier, Tla } from '../syntax/tree.js';
import { Scope, type Context } from './context.js';

const ONE = tla.integer(1);

/** The right sides of the facts `node operator …`. */
function related(node: Tla, operator: string, scope: Scope): Tla[] {
  return scope.facts.flatMap((fact) =>
    tla.isInfix(fact, operator) && same(fact.operands[0], node) ? [fact.operands[1]] : [],
  );
}

/** Looks through the names of constants. */
function unfold(node: Tla, { context }: Scope): Tla {
  const definition =
    node.kind === 'name' && node.operands.length === 0 && context.operators.get(node.identifier);
  return definition && definition.body.kind !== 'name' ? definition.body : node;
}

export function isAtLeast(bound: 0 | 1, written: Tla, scope: Scope): boolean {
  const node = unfold(written, scope);
  const literal = (value: Tla): number => tla.integerOf(unfold(value, scope)) ?? -Infinity;
  const lowest = (set: Tla): number =>
    tla.isText(set, 'Nat') ? 0 : tla.isInfix(set, '..') ? literal(set.operands[0]) : -Infinity;
  const known = [
    literal(node),
    ...related(node, '\\in', scope).map((set) => lowest(unfold(set, scope))),
    ...related(node, '>=', scope).map(literal),
    ...related(node, '>', scope).map((value) => literal(value) + 1),
  ];
  if (known.some((value) => value >= bound)) return true;
  const all = (least: 0 | 1): boolean => node.operands.every((operand) => isAtLeast(least, operand, scope));
  if (tla.isInfix(node, '*')) return all(bound);
  if (tla.isInfix(node, '+'))
    return all(0) && node.operands.some((operand) => isAtLeast(bound, operand, scope));
  const isNatural =
    tla.isText(node, 'Len') || tla.isText(node, 'Cardinality') || tla.isInfix(node, '%', '\\div');
  return bound === 0 && isNatural;
}

/** Whether a comparison only repeats the range from which its variable was taken. */
export function isImplied(node: Tla, scope: Scope): boolean {
  if (node.kind !== 'infix') return false;
  const [a, b] = node.operands;
  if (node.operator === '\\in')
    return (
      a.operands.length === 0 && (tla.isText(b, 'Int') || (tla.isText(b, 'Nat') && isAtLeast(0, a, scope)))
    );
  if (!tla.isInfix(node, '<', '<=', '>', '>=')) return false;
  const [small, large] = node.operator.startsWith('<') ? [a, b] : [b, a];
  const gap = node.operator.endsWith('=') ? 0 : 1;
  const isBelow = (low: Tla, high: Tla): boolean =>
    (tla.integerOf(low) ?? NaN) + gap <= (tla.integerOf(high) ?? NaN) ||
    (gap === 0
      ? same(low, high)
      : same(low, tla.infix(high, '-', ONE)) || same(tla.infix(low, '+', ONE), high));
  const intervals = (of: Tla): Tla[] => related(of, '\\in', scope).filter((set) => tla.isInfix(set, '..'));
  return (
    intervals(small).some(({ operands }) => isBelow(operands[1], large)) ||
    intervals(large).some(({ operands }) => isBelow(small, operands[0]))
  );
}

/** The domain of a function, where it can be read off. */
function domainOf(e: Expr, context: Context): Expr | undefined {
  const value = (e.kind === 'name' && context.fixed.get(e.name)) || e;
  if (isOperator(value, 'product') && value.args[1].kind === 'set' && value.args[1].args.length > 0)
    return value.args[0];
  if (value.kind === 'sequence')
    return build.op('interval', [build.integer(1), build.integer(value.args.length)]);
  if (value.kind === 'set' && value.args.length > 0) {
    const keys = value.args.flatMap((arg) => (isOperator(arg, 'pair') ? [arg.args[0]] : []));
    return keys.length > 0 ? build.set(keys[0].type, keys) : undefined;
  }
  return lambdaDomain(context.analysis, value);
}

/** For each assignment to the variable that may shrink its domain, that domain, if it can be read off. */
function domainsGiven(name: string, s: Substitution, context: Context): (Expr | undefined)[] {
  if (
    s.kind === 'any' &&
    s.body.kind === 'assign' &&
    s.body.target.name === name &&
    s.body.value.kind === 'name'
  ) {
    const chosen = s.body.value.name;
    const [set] = conjuncts(s.where).flatMap((e) =>
      isOperator(e, 'member') && e.args[0].kind === 'name' && e.args[0].name === chosen ? [e.args[1]] : [],
    );
    return [
      set && isOperator(set, 'totalFunctions', 'totalInjections', 'totalBijections')
        ? set.args[0]
        : undefined,
    ];
  }
  if (s.kind !== 'assign') return partsOf(s).flatMap((part) => domainsGiven(name, part, context));
  const grows = (e: Expr): boolean =>
    e.kind === 'name' ? e.name === name : isOperator(e, 'override') && grows(e.args[0]);
  return s.target.name !== name || grows(s.value) ? [] : [domainOf(s.value, context)];
}

const lasting = new WeakMap<Identifier, Expr[] | undefined>();

/** Constant sets, one of which is within the state variable's domain at any time. */
function lastingDomains(identifier: Identifier, context: Context): Expr[] | undefined {
  if (!lasting.has(identifier)) {
    const { model, analysis, fixed } = context;
    const variable = model.variables.find(({ name }) => context.global(name) === identifier);
    const bodies = [model.initialisation, ...model.operations.map(({ body }) => body)];
    const domains = variable ? bodies.flatMap((body) => domainsGiven(variable.name, body, context)) : [];
    const isConstant = (e?: Expr): e is Expr =>
      e !== undefined && [...analysis.reads(e)].every((name) => fixed.has(name));
    lasting.set(identifier, domains.length > 0 && domains.every(isConstant) ? domains : undefined);
  }
  return lasting.get(identifier);
}

function isIn(key: Tla, written: Tla, scope: Scope): boolean {
  const set = unfold(written, scope);
  const ranges = related(key, '\\in', scope).map((known) => unfold(known, scope));
  if (ranges.some((known) => same(known, set))) return true;
  if (set.kind === 'set') return set.operands.some((member) => same(member, key));
  if (tla.isInfix(set, '\\X') && key.kind === 'tuple') {
    return key.operands.every((part, i) => isIn(part, set.operands[i], scope));
  }
  const ends = (interval: Tla): number[] =>
    tla.isInfix(interval, '..')
      ? interval.operands.map((end) => tla.integerOf(unfold(end, scope)) ?? NaN)
      : [];
  const [low, high] = ends(set);
  return [tla.infix(key, '..', key), ...ranges].map(ends).some(([from, to]) => from >= low && to <= high);
}

export function isInDomain(key: Tla, fn: Tla, scope: Scope): boolean {
  if (fn.kind === 'except') return isInDomain(key, fn.operands[0], scope);
  const application = tla.apply(fn, key);
  if (isIn(key, tla.domain(fn), scope)) return true;
  if (scope.facts.some((fact) => surelyEvaluates(fact, (part) => same(part, application)))) return true;
  const variable = fn.kind === 'prime' ? fn.operands[0] : fn;
  const domains = variable.kind === 'name' ? lastingDomains(variable.identifier, scope.context) : undefined;
  const holds = (domain: Expr): boolean =>
    isWholeType(domain) || isIn(key, new Scope(scope.context).formula(domain), scope);
  return domains?.every(holds) ?? false;
}
