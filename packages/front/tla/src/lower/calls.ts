// Each operator becomes one B definition for each list of argument sorts that it is called with.
import { build, freeNames, refuse, type Declaration, type Expr, type Span } from '@viab/ir';
import { isBuiltIn } from '../resolve/library.js';
import { unfold, type Meaning } from '../resolve/sites.js';
import { isPrimitive, subterms, type Operator, type Term, type TermOf } from '../resolve/terms.js';
import { ACTION, PRIME, STATE, isUnbounded, traitsOf, traitsOfOperator } from '../resolve/traits.js';
import type { Typed } from '../types/encoding.js';
import type { Sort } from '../types/sorts.js';
import { atCall, withoutBuiltInSpans } from './builtins.js';
import type { Context, Moment } from './context.js';
import { Recursion, type Instance } from './instances.js';

/** A formula about an operator that is to be a definition. */
interface Request {
  readonly operator: Operator;
  /** The definition's name; by default the operator's. */
  readonly name?: string;
  readonly args: readonly { readonly name: string; readonly span: Span; readonly value: Typed }[];
  /** Whether the body sees the caller's locals in some way that the operator's home does not tell. */
  readonly seesCaller?: boolean;
  readonly body: (parameters: readonly Typed[], cx: Context) => Typed;
}

export function call(term: TermOf<'call'>, cx: Context): Typed {
  const { operator, args, span } = term;
  if (isByName(term, cx)) {
    const unfolded = unfold(cx.site(term));
    if (unfolded) return cx.lowerSite(unfolded);
  }
  const plain = operator.parameters.flatMap((local, i) =>
    local.arity === 0 ? [{ ...local, value: cx.lower(args[i]) }] : [],
  );
  const body: Request['body'] = (parameters, inner) => {
    const values = [...parameters];
    const meanings = operator.parameters.map((local, i): Meaning =>
      local.arity === 0 ? values.shift()! : cx.site(args[i]),
    );
    return inner.with({ env: inner.env.bindAll(operator.parameters, meanings) }).lower(operator.body!);
  };
  return define({ operator, args: plain, seesCaller: plain.length < args.length, body }, cx, span);
}

/** An argument cannot be passed as a value if the body may prime it, or if it is an infinite set. */
function isByName({ operator, args, span }: TermOf<'call'>, cx: Context): boolean {
  if (operator.isAlias) return true;
  const traits = args.map((arg) => traitsOf(cx.site(arg)));
  const primes =
    traitsOfOperator(operator) & PRIME || args.some((arg, i) => arg.kind === 'lambda' && traits[i] & PRIME);
  if (!primes || !traits.some((one) => one & STATE)) return args.some((arg) => isUnbounded(cx.site(arg)));
  if (operator.isRecursive && primesParameter(operator)) {
    refuse(
      'T031',
      `the recursive \`${operator.name}\` primes an argument`,
      span,
      'pass the primed value itself',
    );
  }
  return true;
}

function primesParameter(operator: Operator): boolean {
  const visit = (term: Term, isPrimed: boolean): boolean => {
    if (term.kind === 'local' && isPrimed && operator.parameters.includes(term.local)) return true;
    const primed = isPrimitive(term, "'", 'UNCHANGED') && term.args[0].kind === 'local';
    return subterms(term).some((part) => visit(part, primed));
  };
  return visit(operator.body!, false);
}

function momentKey({ now, next, last, free }: Moment, traits: number, cx: Context): string {
  if (!(traits & STATE)) return '';
  const substitutes = free?.substitutes.map((operator) => cx.round.instances.idOf(operator));
  const own = free?.stage === now || traits & PRIME ? `${free?.stage} ${substitutes ?? ''}` : '';
  return traits & PRIME ? `${now} ${traits & ACTION ? next : ''} ${last} ${own}` : `${now} ${own}`;
}

export function define(request: Request, cx: Context, span: Span): Typed {
  const { operator, args } = request;
  const { instances } = cx.round;
  const traits = operator.frame ? STATE | ACTION | PRIME : traitsOfOperator(operator);

  const id = `${instances.keyOf(operator, cx.env)} ${request.name} ${momentKey(cx.moment, traits, cx)}`;
  const sorts = args.map(({ value }) => value.sort);
  const key = `${id} ${sorts.map((sort) => sort.id)}`;

  const recursion = instances.unfinished.get(id);
  if (recursion) {
    recursion.isCalled = true;
    recursion.take(sorts);
  }
  let instance = recursion?.assumed ?? (request.seesCaller ? undefined : instances.find(key));
  if (!instance) {
    const isClosed = !request.seesCaller && !operator.frame;
    const inner = cx.with({ env: cx.env.enter(operator), bound: isClosed ? [] : cx.bound, applied: [] });
    const specialise = (): Instance =>
      operator.isRecursive || operator.isFunction
        ? recursive(request, id, inner)
        : plain(request, sorts, inner);
    instance =
      isBuiltIn(operator.span) && !isBuiltIn(span) ? atCall(span, cx.round, specialise) : specialise();
    if (!request.seesCaller) instances.remember(key, instance);
  }
  const { name, parameters, captured, result } = instance;
  const all = [
    ...args.map(({ value }, i) => cx.convert(value, parameters[i])),
    ...captured.map((local) => build.name(local, span)),
  ];
  return { expr: { kind: 'call', name, args: all, type: cx.typeOf(result), span }, sort: result };
}

const baseName = ({ name, operator }: Request): string =>
  (name ?? operator.name).replace(/(?<=\w)!(?=.)/g, '_');

function translateBody(
  request: Request,
  sorts: readonly Sort[],
  outer: Context,
): { declarations: Declaration[]; body: Typed } {
  let cx = outer;
  const declared = request.args.map(({ name, span }, i) => {
    const parameter = cx.declare(name, sorts[i], span);
    cx = parameter.inner;
    return parameter;
  });
  const body = request.body(
    declared.map(({ value }) => value),
    cx,
  );
  const expr = isBuiltIn(request.operator.span) ? withoutBuiltInSpans(body.expr) : body.expr;
  return { declarations: declared.map(({ declaration }) => declaration), body: { ...body, expr } };
}

function capturedBy(body: Expr, cx: Context): Declaration[] {
  const free = freeNames(body);
  const staged = [...free].sort().flatMap((name) => cx.round.stagedAs(name)?.declaration ?? []);
  return [...cx.bound.filter(({ name }) => free.has(name) && !cx.round.stagedAs(name)), ...staged];
}

function plain(request: Request, sorts: readonly Sort[], cx: Context): Instance {
  const { declarations, body } = translateBody(request, sorts, cx);
  const captured = capturedBy(body.expr, cx);
  const definition = { parameters: [...declarations, ...captured], body: body.expr };
  const name = cx.round.instances.write(request.operator, baseName(request), definition);
  return { name, parameters: sorts, captured, result: body.sort };
}

/** Translates the body again until it agrees with what its calls of itself assumed. */
function recursive(request: Request, id: string, cx: Context): Instance {
  const { instances, output } = cx.round;
  const recursion = new Recursion(request.args.map(({ value }) => value.sort));
  const name = output.globalName(baseName(request));
  instances.unfinished.set(id, recursion);
  for (let captured: Declaration[] = []; ;) {
    const takeBack = instances.checkpoint();
    const parameters = recursion.parameters.map(({ sort }) => sort);
    recursion.assumed = { name, parameters, captured, result: recursion.result.sort };
    recursion.hasGrown = false;
    const { declarations, body } = translateBody(request, parameters, cx.guarded);
    const before = captured;
    captured = [...new Set([...before, ...capturedBy(body.expr, cx)])];
    const hasGrown = recursion.result.add(body.sort) || recursion.hasGrown || captured.length > before.length;
    if (recursion.isCalled && hasGrown) {
      takeBack();
      continue;
    }
    instances.unfinished.delete(id);
    const result = recursion.result.sort;
    instances.write(
      request.operator,
      name,
      { parameters: [...declarations, ...captured], body: cx.convert(body, result) },
      name,
    );
    return { name, parameters, captured, result };
  }
}
