// Applying a function at one argument without listing the function.
import { componentsOf, lambdaDomain, share, spellMembership, type Analysis } from '@viab/analysis';
import {
  OPERATORS,
  build,
  elementType,
  instantiate,
  isOperator,
  sidesOf,
  someNode,
  type Expr,
  type ExprOf,
} from '@viab/ir';
import type { Code, Scope } from './code.js';
import { defined, once, word } from './expressions.js';
import type { Unit } from './unit.js';

const { apply, member, name, op, pair } = build;

export function application(unit: Unit, e: ExprOf<'operator'>, scope: Scope): Code {
  const { analysis } = unit;
  const [fn, argument] = e.args;
  const lookUp = (relation: Code, key: Code): Code =>
    defined(
      scope,
      `relations.apply(${relation}, ${key})`,
      unit.illDefined(e.span, OPERATORS.apply.undefinedWhen!),
    );
  if (!isAppliedDirectly(unit, fn)) return lookUp(word(unit, fn, scope), word(unit, argument, scope));
  const direct = applyDirectly(analysis, fn, argument, e);
  if (direct) return word(unit, direct, scope);

  const [key, result] = [
    analysis.fresh('argument', argument.type, e.span),
    analysis.fresh('result', e.type, e.span),
  ];
  const maplet = pair(name(key), name(result));
  const maplets = build.binder(
    'collect',
    [result],
    spellMembership(analysis, maplet, fn) ?? member(maplet, fn),
    maplet,
  );
  return once(scope, word(unit, argument, scope), (code) =>
    lookUp(word(unit, maplets, scope.with(key.name, code)), code),
  );
}

function isAppliedDirectly(unit: Unit, fn: Expr): boolean {
  const { analysis } = unit;
  if (analysis.isHuge(fn)) return true;
  const isRecursiveConstant = (e: Expr): boolean =>
    e.kind === 'call' && e.args.length === 0 && analysis.definitions.isRecursive(e.name);
  // Listing the body of a recursive constant would need the constant.
  if (
    isRecursiveConstant(fn) ||
    ((fn.kind === 'binder' ? fn.binder === 'collect' : isOperator(fn, 'union', 'override')) &&
      someNode(fn, isRecursiveConstant))
  )
    return true;
  if (fn.kind === 'call' && analysis.definitions.isRecursive(fn.name))
    return analysis.definitions.get(fn.name).body.kind === 'binder';
  const resolved = fn.kind === 'call' ? analysis.definitions.get(fn.name).body : fn;
  if (resolved.kind === 'call') return resolved !== fn && isAppliedDirectly(unit, resolved);
  // A lambda need be well-defined only where it is applied.
  return (
    resolved.kind === 'binder' && resolved.binder === 'lambda' && !(unit.isClosed(fn) && analysis.isTotal(fn))
  );
}

/** A union of lambdas and listed maplets. */
function isPiecewise(analysis: Analysis, fn: Expr): boolean {
  return isOperator(fn, 'union')
    ? fn.args.every((part) => isPiecewise(analysis, part))
    : fn.kind === 'set' || lambdaDomain(analysis, fn) !== undefined;
}

function applyDirectly(analysis: Analysis, fn: Expr, argument: Expr, whole: Expr): Expr | undefined {
  const { span } = whole;
  const { definitions } = analysis;
  if (fn.kind === 'call') {
    const byName = [argument, ...fn.args].some((arg) => analysis.isSymbolic(arg));
    if (byName && !definitions.isRecursive(fn.name)) return apply(definitions.unfold(fn), argument, span);
    const { parameters, body } = definitions.get(fn.name);
    const atOne = definitions.derive(fn.name, 'at', () => {
      const key = analysis.fresh('argument', argument.type, span);
      return { parameters: [...parameters, key], body: apply(body, name(key), span) };
    });
    return build.call(atOne, [...fn.args, argument], span);
  }
  if (fn.kind === 'if')
    return build.conditional(fn.condition, apply(fn.then, argument, span), apply(fn.else, argument, span));
  if (fn.kind === 'binder' && fn.binder === 'lambda') {
    return share(analysis, argument, (key) => {
      const at = (part: Expr): Expr =>
        instantiate(fn.variables, componentsOf(key, fn.variables.length), part);
      return build.conditional(
        at(fn.where),
        at(fn.body),
        apply(build.set(elementType(fn.type), []), key, span),
      );
    });
  }
  if (isOperator(fn, 'union') && isPiecewise(analysis, fn)) {
    const none = build.set(elementType(fn.type), []);
    const at = (part: Expr, key: Expr): Expr => {
      if (isOperator(part, 'union'))
        return op(
          'union',
          part.args.map((inner) => at(inner, key)),
        );
      const domain = lambdaDomain(analysis, part);
      if (!domain) return op('restrictDomain', [build.set(key.type, [key]), part]);
      return build.conditional(
        member(key, domain),
        build.set(elementType(fn.type), [pair(key, apply(part, key, span))]),
        none,
      );
    };
    const maplets = analysis.fresh('maplets', fn.type, span);
    return share(analysis, argument, (key) =>
      build.letIn(maplets, at(fn, key), apply(name(maplets), key, span)),
    );
  }
  if (!isOperator(fn, 'override')) return undefined;
  const [base, over] = fn.args;
  return share(analysis, argument, (key) =>
    build.conditional(member(key, op('domain', [over])), apply(over, key, span), apply(base, key, span)),
  );
}

/** The image under a recursively defined relation, as calls of a definition of its image at one argument. */
export function recursiveImage(analysis: Analysis, e: ExprOf<'operator'>): Expr {
  const [relation, keys] = e.args as [ExprOf<'call'>, Expr];
  const { left, right } = sidesOf(relation.type);
  const { parameters, body } = analysis.definitions.get(relation.name);
  const atOne = analysis.definitions.derive(relation.name, 'image', () => {
    const [key, result] = [analysis.fresh('argument', left, e.span), analysis.fresh('result', right, e.span)];
    const maplet = pair(name(key), name(result));
    const where = (body.kind === 'binder' && spellMembership(analysis, maplet, body)) || member(maplet, body);
    return { parameters: [...parameters, key], body: build.comprehension([result], where) };
  });
  const key = analysis.fresh('argument', left, e.span);
  return build.binder(
    'union',
    [key],
    member(name(key), keys),
    build.call(atOne, [...relation.args, name(key)], e.span),
  );
}
