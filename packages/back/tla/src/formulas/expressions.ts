import { alwaysReads, inlineLet, isCombinatorial, spellCarrier } from '@viab/analysis';
import { build, isOperator, elementType, expectType, refuse, type Expr, type ExprOf } from '@viab/ir';
import { library } from '../module/library.js';
import * as tla from '../syntax/tree.js';
import { Scope, TAG } from './context.js';
import { collect, exists, forall, gather, named, valueAfter } from './frames.js';
import { functionOver, mapLiteral, sequenceLiteral } from './functions.js';
import { operator } from './operators.js';
import { define, hintOf, solve } from './search.js';
import { ATOM, elementOf, join, setOf, type Shape } from './shapes.js';
import { asSet, component, compound, flexible, joined, natural, term, type Term } from './terms.js';
import { isRecursive } from './types.js';

const LARGEST_INTEGER = 2n ** 31n - 1n;
const FEW_CANDIDATES = 1000;

export function translate(e: Expr, scope: Scope): Term {
  const { context } = scope;
  const all = (args: readonly Expr[]): Term[] => args.map((arg) => scope.term(arg));
  switch (e.kind) {
    case 'integer':
      if (e.value > LARGEST_INTEGER || e.value < -LARGEST_INTEGER - 1n) {
        context.warn('W011', `${e.value} is beyond the 32-bit integers of TLC`, e.span);
      }
      return term(tla.integer(e.value));
    case 'boolean':
      return term(e.value ? tla.TRUE : tla.FALSE);
    case 'string':
      return term(tla.string(e.value));
    case 'element':
      return term(context.element(expectType(e.type, 'given').name, e.index));
    case 'carrier':
      return carrier(e, scope);
    case 'name':
      return scope.lookUp(e);
    case 'next':
      return term(tla.prime(tla.ref(context.global(e.name))), context.shapeOf(e.name, e.type));
    case 'operator':
      return operator(e, scope);
    case 'set':
      return mapLiteral(e, scope) ?? setLiteral(all(e.args), context.narrowest(elementType(e.type)));
    case 'sequence':
      return sequenceLiteral(all(e.args), context.narrowest(e.type));
    case 'record':
      return compound(all(e.args), context.narrowest(e.type).fields);
    case 'struct': {
      const sets = all(e.args);
      const element = {
        ...context.narrowest(elementType(e.type)),
        parts: sets.map(({ shape }) => elementOf(shape)),
      };
      const operands = sets.map((set) => asSet(set));
      return term({ kind: 'records', fields: element.fields!, operands }, setOf(element));
    }
    case 'field': {
      const index = expectType(e.record.type, 'record').fields.findIndex(({ name }) => name === e.field);
      return component(scope.term(e.record), index);
    }
    case 'construct': {
      const payloads = all(e.args).map((value) =>
        value.as(context.widen(e.variant, e.args[0].type, value.shape)),
      );
      const fields = [TAG, ...payloads.map(() => context.payloadField(e.variant))];
      return term(tla.record(fields, [tla.string(e.variant), ...payloads]));
    }
    case 'isVariant':
      return term(tla.infix(tla.field(scope.formula(e.value), TAG), '=', tla.string(e.variant)));
    case 'payload':
      // A field of a record literal that lacks it would be refused on reading, where this fails only if it is reached.
      if (e.value.kind === 'construct' && e.value.variant !== e.variant) {
        return scope.term(build.op('choose', [build.set(e.type, [])], e.span));
      }
      return term(
        tla.field(scope.formula(e.value), context.payloadField(e.variant)),
        context.shapeOf(e.variant, e.type),
      );
    case 'if': {
      const condition = scope.predicate(e.condition);
      const branches = [scope.assume(condition).term(e.then), scope.assume(tla.not(condition)).term(e.else)];
      return flexible(joined(branches), (wider) =>
        tla.conditional(condition, branches[0].as(wider), branches[1].as(wider)),
      );
    }
    case 'let': {
      if (isDescribed(e.value, scope)) return scope.term(inlineLet(e));
      const { frames, value: inner } = define(e.variable, e.value, scope);
      const body = inner.term(e.body);
      return e.type.kind === 'boolean' ? term(exists(frames, natural(body))) : valueAfter(frames, body);
    }
    case 'binder':
      return binder(withBounds(e, scope), scope);
    case 'call':
      return call(e, scope);
    case 'external':
      return refuse('W001', `\`${e.name}\` has no meaning in TLA+, and cannot be translated`, e.span);
  }
}

/** Whether a set has to be written out where it is used, since only its description tells what its members are. */
function isDescribed(e: Expr, { analysis }: Scope): boolean {
  return analysis.isHuge(e) || isCombinatorial(analysis.resolve(e));
}

function setLiteral(items: readonly Term[], least: Shape): Term {
  const element = items.map(({ shape }) => shape).reduce(join, least);
  return flexible(setOf(element), (wider) => tla.set(items.map((item) => item.as(elementOf(wider)))));
}

function carrier(e: Expr, scope: Scope): Term {
  const { context } = scope;
  const type = elementType(e.type);
  if (type.kind === 'given') return term(tla.ref(context.global(type.name)), setOf(ATOM));
  if (type.kind === 'integer' || type.kind === 'boolean' || type.kind === 'string') {
    return term(tla.text({ integer: 'Int', boolean: 'BOOLEAN', string: 'STRING' }[type.kind]), setOf(ATOM));
  }
  if (isRecursive(type, context.model)) {
    refuse(
      'W002',
      'TLA+ cannot list all the values of a recursive free type',
      e.span,
      'give a finite set of them',
    );
  }
  return scope.term(spellCarrier(scope.analysis, type)!);
}

/** A quantifier with the bounds that stand in its body moved to its range, if that has none worth listing. */
function withBounds(e: ExprOf<'binder'>, scope: Scope): ExprOf<'binder'> {
  const { binder: kind, variables, where, body } = e;
  if (scope.analysis.plan(variables, where).size <= FEW_CANDIDATES) return e;
  if (kind === 'exists') return { ...e, where: build.and([where, body]), body: build.TRUE };
  if (kind !== 'forall') return e;
  if (isOperator(body, 'not')) return { ...e, where: build.and([where, body.args[0]]), body: build.FALSE };
  if (!isOperator(body, 'implies')) return e;
  return withBounds({ ...e, where: build.and([where, body.args[0]]), body: body.args[1] }, scope);
}

function binder(e: ExprOf<'binder'>, scope: Scope): Term {
  if (e.binder === 'lambda') return functionOver(e, scope);
  if (e.binder === 'sum' || e.binder === 'product') {
    return term(library(e.binder === 'sum' ? 'Sum' : 'Product', natural(functionOver(e, scope))));
  }
  const { frames, value: inner } = solve(e.variables, e.where, scope);
  const body = inner.term(e.body);
  switch (e.binder) {
    case 'forall':
      return term(forall(frames, natural(body)));
    case 'exists':
      return term(exists(frames, natural(body)));
    case 'collect':
      return collect(frames, body);
    case 'union':
      return flexible(setOf(elementOf(body.shape)), (wider) => gather(frames, body.as(wider)));
    case 'intersection': {
      const shape = setOf(elementOf(body.shape));
      return term(library('Inter', asSet(collect(frames, body), shape)), shape);
    }
  }
}

/** A definition reads the state as it is at the call, so variables assigned earlier in the step are passed to it. */
function call(e: ExprOf<'call'>, scope: Scope): Term {
  const { analysis, context } = scope;
  const { definitions } = analysis;
  const recursive = definitions.isRecursive(e.name);
  if (!recursive && e.args.some((arg) => isDescribed(arg, scope))) return scope.term(definitions.unfold(e));

  const { name, parameters, body } = definitions.get(e.name);
  const reads = definitions.globalsOf(name);
  const passed = [...context.model.constants, ...context.model.variables].filter(
    (variable) => reads.has(variable.name) && scope.local(variable.name),
  );
  const declared = [...parameters, ...passed];
  const key = [name, ...passed.map((variable) => variable.name)].join('\0');
  const args = [...e.args.map((arg) => scope.term(arg)), ...passed.map((variable) => scope.lookUp(variable))];
  const shapes = args.map((arg, i) => context.widen(`${key}\0${i}`, declared[i].type, arg.shape));

  const identifier =
    passed.length === 0 ? context.global(name) : context.identifier(`call ${key}`, `${name}_in`);
  context.define(identifier, () => {
    const bound = declared.map((parameter) => ({ hint: hintOf(parameter) }));
    const inner = new Scope(context).bind(
      declared.map((parameter) => parameter.name),
      bound.map((parameter, i) => term(tla.ref(parameter), shapes[i])),
    );
    const value = inner.term(body);
    return { parameters: bound, body: value.as(context.widen(key, e.type, value.shape)) };
  });

  const operands = args.map((arg, i) => arg.as(shapes[i]));
  const result = (actual: readonly tla.Tla[]): Term =>
    term(tla.ref(identifier, ...actual), context.shapeOf(key, e.type));
  if (!recursive) return result(operands);
  // A recursive definition evaluates its arguments first, where TLA+ waits until they are needed.
  const forced = operands.map((operand, i) => {
    const value = term(operand, shapes[i]);
    const lazy =
      i >= e.args.length ||
      alwaysReads(analysis, body, declared[i].name) ||
      analysis.isTotal(e.args[i]) ||
      analysis.isHuge(e.args[i]);
    return lazy ? { frames: [], value } : named(hintOf(declared[i]), value, false);
  });
  return valueAfter(
    forced.flatMap(({ frames }) => frames),
    result(forced.map(({ value }) => natural(value))),
  );
}
