// Applying a function at one argument without listing the function.
import { componentsOf, share, spellMembership, type Analysis } from '@viab/analysis';
import { OPERATORS, build, instantiate, isOperator, sidesOf, type Expr, type ExprOf } from '@viab/ir';
import type { Code, Scope } from './code.js';
import { defined, word } from './expressions.js';
import type { Unit } from './unit.js';

const { apply, member, name, op, pair } = build;

export function application(unit: Unit, e: ExprOf<'operator'>, scope: Scope): Code {
  const [fn, argument] = e.args;
  const direct = isAppliedDirectly(unit, fn) && applyDirectly(unit.analysis, fn, argument, e);
  if (direct) return word(unit, direct, scope);
  const site = unit.illDefined(e.span, OPERATORS.apply.undefinedWhen!);
  return defined(scope, `relations.apply(${word(unit, fn, scope)}, ${word(unit, argument, scope)})`, site);
}

function isAppliedDirectly(unit: Unit, fn: Expr): boolean {
  const { analysis } = unit;
  if (analysis.isHuge(fn)) return true;
  if (fn.kind === 'call' && analysis.definitions.isRecursive(fn.name))
    return analysis.definitions.get(fn.name).body.kind === 'binder';
  const resolved = fn.kind === 'call' ? analysis.definitions.get(fn.name).body : fn;
  if (resolved.kind === 'call') return resolved !== fn && isAppliedDirectly(unit, resolved);
  // A lambda need be well-defined only where it is applied.
  return (
    resolved.kind === 'binder' && resolved.binder === 'lambda' && !(unit.isClosed(fn) && analysis.isTotal(fn))
  );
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
  return share(analysis, argument, (key) => {
    if (fn.kind === 'binder' && fn.binder === 'lambda') {
      const components = componentsOf(key, fn.variables.length);
      const outside = apply(build.set(build.pair(key, fn.body).type, []), key, span);
      return build.conditional(
        instantiate(fn.variables, components, fn.where),
        instantiate(fn.variables, components, fn.body),
        outside,
      );
    }
    if (fn.kind === 'if')
      return build.conditional(fn.condition, apply(fn.then, key, span), apply(fn.else, key, span));
    if (isOperator(fn, 'override')) {
      const [base, over] = fn.args;
      return build.conditional(
        member(key, op('domain', [over])),
        apply(over, key, span),
        apply(base, key, span),
      );
    }
    const result = analysis.fresh('result', whole.type, span);
    const maplet = pair(key, name(result));
    const listed = analysis.fresh('maplets', fn.type, span);
    const maplets = build.binder(
      'collect',
      [result],
      spellMembership(analysis, maplet, fn) ?? member(maplet, fn),
      maplet,
    );
    // Through a quantifier, which lists the maplets however many there seem to be.
    const image = build.binder(
      'collect',
      [listed],
      build.equal(name(listed), maplets),
      apply(name(listed), key, span),
    );
    return op('choose', [image], span);
  });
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
