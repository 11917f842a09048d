import { inlineLet, nextName } from '@viab/analysis';
import {
  NOWHERE,
  Refusal,
  error,
  expectType,
  isOperator,
  mapChildren,
  type Expr,
  type ExprOf,
  type Span,
} from '@viab/ir';
import { strideOf } from '../runtime/codec.js';
import { NONE } from '../runtime/heap.js';
import { binder } from './binders.js';
import { isRepeatable, literal, wordOf, type Code, type Scope } from './code.js';
import { listed } from './enumerations.js';
import { fold, isHeavy, variantNumber } from './fold.js';
import { operator } from './operators.js';
import { isPredicate, predicate } from './predicates.js';
import type { Unit } from './unit.js';

/** Code for the word of a formula's value. */
export function word(unit: Unit, e: Expr, scope: Scope): Code {
  const folded = fold(unit, e);
  if (folded !== undefined) return literal(folded);
  if (e.kind === 'binder' || unit.isClosed(e)) return outline(unit, e, scope);
  return inline(unit, e, scope);
}

/** Code for whether a predicate holds. */
export function test(unit: Unit, e: Expr, scope: Scope): Code {
  if (e.kind === 'boolean') return String(e.value);
  return isPredicate(e) && !unit.isClosed(e) ? predicate(unit, e, scope) : `${word(unit, e, scope)} === 1`;
}

/** A call of a function that computes the formula, and remembers its values. */
export function outline(unit: Unit, e: Expr, scope: Scope): Code {
  const inputs = unit.inputsOf(e);
  let name = unit.outlined.get(e);
  if (!name) {
    name = unit.declare(inputs.length, returning(unit, inputs, e), true);
    unit.outlined.set(e, name);
  }
  return `${name}(${inputs.map((input) => scope.word(input))})`;
}

function returning(unit: Unit, inputs: readonly string[], e: Expr): string {
  return unit.body(inputs, (scope) => {
    if (e.kind === 'binder') binder(unit, e, scope);
    else scope.frame.line(`return ${inline(unit, e, scope)};`);
  });
}

/** Gives `use` code for the value that is cheap to repeat. */
export function once(scope: Scope, code: Code, use: (value: Code) => Code): Code {
  if (isRepeatable(code)) return use(code);
  const temporary = scope.frame.temporary();
  return `(${temporary} = ${code}, ${use(temporary)})`;
}

/** The words of the parts of a pair; the second relies on the first having been evaluated. */
export function partsOf(unit: Unit, pair: Expr, scope: Scope): [Code, Code] {
  if (isOperator(pair, 'pair')) return [word(unit, pair.args[0], scope), word(unit, pair.args[1], scope)];
  const binding =
    pair.kind === 'name' && !unit.isClosed(pair) ? scope.get(pair.name) : word(unit, pair, scope);
  if (typeof binding !== 'string') return [binding.left, binding.right];
  if (isRepeatable(binding)) return [part(scope, binding, 0), part(scope, binding, 1)];
  const node = scope.frame.temporary();
  return [`(${node} = ${binding}, ${part(scope, node, 0)})`, part(scope, node, 1)];
}

/** A word of a node; -1 for its length. The node is evaluated first, since that may move the heap. */
export const part = (scope: Scope, node: Code, index: number): Code =>
  once(scope, node, (at) => `heap.data[${at} + ${index + 1}]`);

/** Raises the fault where the code gives `NONE`. */
export function defined(scope: Scope, code: Code, site: number): Code {
  return once(scope, code, (value) => `(${value} !== ${literal(NONE)} ? ${value} : faults.raise(${site}))`);
}

function inline(unit: Unit, e: Expr, scope: Scope): Code {
  const value = (operand: Expr): Code => word(unit, operand, scope);
  if (isPredicate(e)) return `(${predicate(unit, e, scope)} ? 1 : 0)`;
  switch (e.kind) {
    case 'integer':
    case 'boolean':
    case 'string':
    case 'element':
    case 'binder':
      return value(e);
    case 'name':
      return unit.isClosed(e) ? value(e) : wordOf(scope.get(e.name));
    case 'next':
      return scope.word(nextName(e.name));
    case 'carrier':
    case 'struct':
      return listed(unit, e, scope);
    case 'operator':
      return operator(unit, e, scope);
    case 'set':
      if (strideOf(e.type) === 2) return `sets.of(2, ${e.args.flatMap((arg) => partsOf(unit, arg, scope))})`;
      return e.args.length === 1 ? `sets.singleton(${value(e.args[0])})` : `sets.of(1, ${e.args.map(value)})`;
    case 'sequence':
      return `heap.node(${e.args.flatMap((arg, i) => [i + 1, value(arg)])})`;
    case 'record':
      return `heap.node(${e.args.map(value)})`;
    case 'field':
      return part(
        scope,
        value(e.record),
        expectType(e.record.type, 'record').fields.findIndex(({ name }) => name === e.field),
      );
    case 'construct':
      return `heap.pair(${variantNumber(unit, e, e.variant)}, ${e.args.length > 0 ? value(e.args[0]) : 0})`;
    case 'payload': {
      const fault = `faults.raise(${unit.illDefined(e.span, `the value is not of the form ${e.variant}`)})`;
      const wanted = variantNumber(unit, e.value, e.variant);
      return once(
        scope,
        value(e.value),
        (node) => `(${part(scope, node, 0)} === ${wanted} ? ${part(scope, node, 1)} : ${fault})`,
      );
    }
    case 'isVariant':
      throw new Error('a variant test is a predicate');
    case 'if':
      return `(${test(unit, e.condition, scope)} ? ${value(e.then)} : ${value(e.else)})`;
    case 'let':
      return bindLet(unit, e, scope, word);
    case 'call':
      return call(unit, e, scope);
    case 'external':
      throw new Refusal([
        error(
          'C001',
          `\`${e.name}\` is an external function that viab cannot evaluate`,
          e.span,
          'define it in the model itself',
        ),
      ]);
  }
}

export function bindLet(unit: Unit, e: ExprOf<'let'>, scope: Scope, emit: typeof word): Code {
  if (unit.analysis.isSymbolic(e.value)) return `(${emit(unit, inlineLet(e), scope)})`;
  return once(
    scope,
    word(unit, e.value, scope),
    (value) => `(${emit(unit, e.body, scope.with(e.variable.name, value))})`,
  );
}

function placed(e: Expr, span: Span): Expr {
  return { ...mapChildren(e, (child) => placed(child, span)), span: e.span === NOWHERE ? span : e.span };
}

function call(unit: Unit, e: ExprOf<'call'>, scope: Scope): Code {
  const { analysis } = unit;
  const { definitions } = analysis;
  const byName = (arg: Expr, i: number): boolean =>
    analysis.isSymbolic(arg) || (!analysis.isTotal(arg) && !analysis.isStrict(e.name, i));
  if (!definitions.isRecursive(e.name) && e.args.some(byName))
    return word(unit, definitions.unfold(e), scope);

  const { parameters, body } = definitions.get(e.name);
  if (
    body.span === NOWHERE &&
    e.span !== NOWHERE &&
    !analysis.isTotal(body) &&
    !definitions.isRecursive(e.name)
  ) {
    // A definition that no text gave rise to is compiled for each call, so that a fault in it has a place.
    const here = definitions.derive(e.name, `${e.span.source.path}:${e.span.start}:${e.span.end}`, () => ({
      parameters,
      body: placed(body, e.span),
    }));
    return call(unit, { ...e, name: here.name }, scope);
  }
  const globals = [...definitions.globalsOf(e.name)].filter((name) => !unit.fixed.has(name));
  let name = unit.outlined.get(e.name);
  if (!name) {
    unit.outlined.set(e.name, (name = unit.name('f')));
    const inputs = [...parameters.map((parameter) => parameter.name), ...globals];
    unit.declare(
      inputs.length,
      returning(unit, inputs, body),
      unit.isClosed(body) || isHeavy(unit, body),
      name,
    );
  }
  return `${name}(${[...e.args.map((arg) => word(unit, arg, scope)), ...globals.map((global) => scope.word(global))]})`;
}
