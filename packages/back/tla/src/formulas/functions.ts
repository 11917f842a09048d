// Relations that are held as TLA+ functions, and those too large to hold at all.
import { asComprehension, componentsOf, renameApart, share, spellMembership } from '@viab/analysis';
import { build, elementType, isOperator, sidesOf, type Declaration, type Expr, type ExprOf } from '@viab/ir';
import { library } from '../module/library.js';
import { same } from '../syntax/inspect.js';
import * as tla from '../syntax/tree.js';
import type { Scope } from './context.js';
import { isInDomain } from './facts.js';
import { collect, unbundle } from './frames.js';
import { plain } from './rules.js';
import { hintOf, solve } from './search.js';
import { elementOf, functionOf, join, sameShape, setOf, type Shape } from './shapes.js';
import { byScheme } from './signatures.js';
import { asSet, compound, flexible, joined, natural, term, type Term } from './terms.js';

type Operation = ExprOf<'operator'>;

/** TLC joins maplets one at a time, and its parser nests as deep as there are maplets. */
const MOST_MAPLETS = 64;

/** The text of a literal; literals of one type are equal exactly when their texts are. */
function literalText(e: Expr): string | undefined {
  if (e.kind === 'integer' || e.kind === 'boolean' || e.kind === 'string')
    return JSON.stringify(String(e.value));
  if (e.kind === 'element') return String(e.index);
  if (isOperator(e, 'negate') && e.args[0].kind === 'integer')
    return literalText(build.integer(-e.args[0].value));
  const parts = isOperator(e, 'pair') ? e.args.map(literalText) : [undefined];
  return parts.includes(undefined) ? undefined : `(${parts})`;
}

function maplets(keys: readonly Term[], values: readonly Term[], least: Shape): Term {
  const pairs = keys.map((key, i) => compound([key, values[i]]));
  const [key, value] = pairs.map(({ shape }) => shape).reduce(join, elementOf(least)).parts;
  return flexible(functionOf(key, value), (wider) => {
    const listed = (): tla.Tla => tla.set(pairs.map((pair) => pair.as(elementOf(wider))));
    if (wider.kind === 'set') return listed();
    const from = keys.map((part) => part.as(wider.parts[0]));
    const isSequence = from.every((part, i) => tla.integerOf(part) === i + 1);
    if (!isSequence && keys.length > MOST_MAPLETS) return library('AsFunction', listed());
    const to = values.map((part) => part.as(wider.parts[1]));
    if (isSequence) return tla.tuple(to);
    return from
      .map((part, i) => tla.infix(part, ':>', to[i]))
      .reduce((left, right) => tla.infix(left, '@@', right));
  });
}

export function sequenceLiteral(items: readonly Term[], least: Shape): Term {
  const indices = items.map((_, i) => term(tla.integer(i + 1)));
  return maplets(indices, items, least);
}

/** The keys and values of a set of maplets whose keys plainly differ. */
function entriesOf(e: Expr): (readonly Expr[])[] | undefined {
  if (e.kind !== 'set' || elementType(e.type).kind !== 'pair') return undefined;
  const entries = e.args.flatMap((arg) => (isOperator(arg, 'pair') ? [arg.args] : []));
  const texts = new Set(entries.map(([key]) => literalText(key)));
  const distinct = entries.length === 1 || (!texts.has(undefined) && texts.size === entries.length);
  return entries.length === e.args.length && distinct ? entries : undefined;
}

export function mapLiteral(e: Expr, scope: Scope): Term | undefined {
  const entries = entriesOf(e);
  const side = (index: number): Term[] => entries!.map((entry) => scope.term(entry[index]));
  return entries && maplets(side(0), side(1), scope.context.narrowest(e.type));
}

/** `S * {v}` */
export function constantFunction({ args: [keys, values] }: Operation, scope: Scope): Term | undefined {
  if (values.kind !== 'set' || values.args.length !== 1 || scope.analysis.isHuge(keys)) return undefined;
  const [from, value] = [scope.term(keys), scope.term(values.args[0])];
  return flexible(functionOf(elementOf(from.shape), value.shape), (wider) => {
    const [key, item] = elementOf(wider).parts;
    const [domain, only] = [asSet(from, key), value.as(item)];
    if (wider.kind === 'set') return tla.infix(domain, '\\X', tla.set([only]));
    const fn = tla.over('function', 'x', domain, () => only);
    return scope.analysis.isTotal(values) ? fn : tla.onlyIf(library('Defined', only), fn);
  });
}

/** The values of the variables, from that of their tuple. */
function spread(tuple: Term, count: number): Term[] {
  if (count === 1) return [tuple];
  const [left, right] = unbundle(tuple, 2);
  return [...spread(left, count - 1), right];
}

const namesOf = (variables: readonly Declaration[]): string[] => variables.map(({ name }) => name);

/** The function from the tuples of a binder's solutions to its body. */
export function functionOver({ variables, where, body }: ExprOf<'binder'>, scope: Scope): Term {
  const { frames, value: solved } = solve(variables, where, scope);
  const keys = collect(frames, solved.term(build.tupleOf(variables)));
  const key = elementOf(keys.shape);
  const domain = asSet(keys);
  const pattern =
    variables.length > 2 ? [{ hint: 'key' }] : variables.map((variable) => ({ hint: hintOf(variable) }));
  const whole = term(tla.patternValue(pattern), key);
  const parts =
    pattern.length === 2
      ? pattern.map((part, i) => term(tla.ref(part), key.parts[i]))
      : spread(whole, variables.length);
  const inner = scope.bind(namesOf(variables), parts).assume(tla.infix(natural(whole), '\\in', domain));
  const value = inner.term(body);
  return flexible(functionOf(key, value.shape), (wider) => {
    if (wider.kind === 'function' && sameShape(wider.parts[0], key)) {
      const result = value.as(wider.parts[1]);
      const [fn, at] = result.kind === 'apply' ? result.operands : [];
      const isCopy = fn && same(at, natural(whole)) && same(domain, tla.domain(fn));
      return isCopy ? fn : tla.binder('function', pattern, domain, result);
    }
    const pairs = tla.binder('map', pattern, domain, compound([whole, value]).as(elementOf(wider)));
    return wider.kind === 'set' ? pairs : library('AsFunction', pairs);
  });
}

const isLambda = (e: Expr): e is ExprOf<'binder'> => e.kind === 'binder' && e.binder === 'lambda';

/** Whether a definition is a relation that must be worked out for one argument at a time. */
function isPointwise(e: Expr, { analysis }: Scope): e is ExprOf<'call'> {
  if (e.kind !== 'call') return false;
  const { parameters, body } = analysis.definitions.get(e.name);
  return analysis.definitions.isRecursive(e.name)
    ? isLambda(body) || parameters.length === 0
    : analysis.isHuge(e);
}

/** A call of the definition that does `use` with this one's body and a further argument. */
function derived(
  relation: ExprOf<'call'>,
  label: string,
  key: Expr,
  scope: Scope,
  use: (body: Expr, key: Expr) => Expr,
): Expr {
  const { analysis } = scope;
  const { parameters, body } = analysis.definitions.get(relation.name);
  const definition = analysis.definitions.derive(relation.name, label, () => {
    const [only, ...more] = isLambda(body) ? body.variables : [];
    const parameter = analysis.fresh(only && more.length === 0 ? only.name : 'key', key.type, key.span);
    return { parameters: [...parameters, parameter], body: use(body, build.name(parameter)) };
  });
  return build.call(definition, [...relation.args, key], key.span);
}

/** The values that a relation gives one key, from what membership in it means. */
function valuesAt(relation: Expr, key: Expr, { analysis }: Scope): Expr {
  const value = analysis.fresh('value', sidesOf(relation.type).right, relation.span);
  const maplet = build.pair(key, build.name(value));
  return build.comprehension(
    [value],
    spellMembership(analysis, maplet, relation) ?? build.member(maplet, relation),
  );
}

function applyAtPoint(relation: Expr, key: Expr, scope: Scope): Expr {
  if (isLambda(relation)) return build.apply(relation, key);
  return share(scope.analysis, key, (atom) =>
    build.apply(build.op('product', [build.set(atom.type, [atom]), valuesAt(relation, atom, scope)]), atom),
  );
}

export function application(e: Operation, scope: Scope): Term {
  const [relation, argument] = e.args;
  if (isPointwise(relation, scope)) {
    return scope.term(
      derived(relation, 'at', argument, scope, (body, key) => applyAtPoint(body, key, scope)),
    );
  }
  if (isLambda(relation)) return applyLambda(relation, argument, scope);
  if (scope.analysis.isHuge(relation) && asComprehension(scope.analysis, relation)) {
    return scope.term(applyAtPoint(relation, argument, scope));
  }
  const [fn, key] = e.args.map((arg) => scope.term(arg));
  if (fn.shape.kind !== 'function') return plain('apply', [fn, key]);
  return term(tla.apply(natural(fn), key.as(fn.shape.parts[0])), fn.shape.parts[1]);
}

function applyLambda(lambda: ExprOf<'binder'>, argument: Expr, scope: Scope): Term {
  const { variables, where, body } = lambda;
  const { analysis } = scope;
  if (analysis.isTotal(argument)) {
    const parts = componentsOf(argument, variables.length).map((part) => scope.term(part));
    const inner = scope.bind(namesOf(variables), parts);
    const condition = inner.predicate(where);
    const value = inner.assume(condition).term(body);
    return flexible(value.shape, (wider) => tla.onlyIf(condition, value.as(wider)));
  }
  return scope.term(share(analysis, argument, (atom) => build.apply(lambda, atom)));
}

export function image(e: Operation, scope: Scope): Term | undefined {
  const [relation, keys] = e.args;
  const { analysis } = scope;
  if (isLambda(relation)) {
    const { variables, where, body } = renameApart(analysis, relation);
    const selected = build.and([build.member(build.tupleOf(variables), keys), where]);
    return scope.term(build.binder('collect', variables, selected, body, e.span));
  }
  if (isPointwise(relation, scope) && analysis.definitions.isRecursive(relation.name)) {
    const key = analysis.fresh('key', elementType(keys.type), keys.span);
    const values = derived(relation, 'values', build.name(key), scope, (body, at) =>
      valuesAt(body, at, scope),
    );
    return scope.term(build.binder('union', [key], build.member(build.name(key), keys), values, e.span));
  }
  if (!isOperator(relation, 'inverse') || analysis.isHuge(relation.args[0]) || analysis.isHuge(keys))
    return undefined;
  const [fn, values] = [scope.term(relation.args[0]), scope.term(keys)];
  const restricted = fn.shape.kind === 'function' ? 'functions' : 'pairs';
  const preimage = byScheme(
    'restrictRange',
    [fn, values],
    (...operands) => library(restricted === 'functions' ? 'KeysOf' : 'InverseImage', ...operands),
    restricted,
  );
  return term(natural(preimage), setOf(elementOf(preimage.shape).parts[0]));
}

/** `f <+ {k |-> v}` is EXCEPT only if `k` is in the domain already; elsewhere EXCEPT changes nothing. */
export function update(e: Operation, scope: Scope): Term | undefined {
  const [before, changes] = e.args;
  const entries = entriesOf(changes);
  if (entries?.length !== 1 || scope.analysis.isHuge(before)) return undefined;
  const [fn, key, value] = [before, ...entries[0]].map((arg) => scope.term(arg));
  const change = maplets([key], [value], scope.context.narrowest(e.type));
  const shape = joined([fn, change]);
  if (shape.kind === 'set') return plain('override', [fn, change]);
  const operands = [fn.as(shape), key.as(shape.parts[0]), value.as(shape.parts[1])];
  const [old, at, now] = operands;
  return term(
    isInDomain(at, old, scope)
      ? { kind: 'except', operands }
      : tla.infix(tla.infix(at, ':>', now), '@@', old),
    shape,
  );
}
