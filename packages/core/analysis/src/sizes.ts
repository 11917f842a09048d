// Guesses at how large sets are. They steer the order of a search and what is kept symbolic, never a result.
import {
  RELATION_SETS,
  SEQUENCE_SETS,
  SUBSET_SETS,
  build,
  elementType,
  isOperator,
  substitute,
  type Expr,
  type ExprOf,
  type Model,
  type Type,
} from '@viab/ir';
import type { Analysis } from './analysis.js';
import { asComprehension } from './membership.js';

/** For a set that is known only when the model runs. */
export const TYPICAL_SIZE = 8;
/** Larger sets are not listed where there is another way. */
export const HUGE = 1e6;

/** Keeps a finite product finite, however large. */
export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a === Infinity || b === Infinity ? Infinity : Math.min(a * b, 1e300);
}

function power(base: number, exponent: number): number {
  return base === Infinity || exponent === Infinity ? Infinity : Math.min(base ** exponent, 1e300);
}

export function typeSize(model: Model, type: Type, open: readonly string[] = []): number {
  const of = (inner: Type): number => typeSize(model, inner, open);
  switch (type.kind) {
    case 'integer':
    case 'string':
      return Infinity;
    case 'boolean':
      return 2;
    case 'given':
      return model.sets.find((set) => set.name === type.name)!.elements.length;
    case 'set':
      return power(2, of(type.element));
    case 'pair':
      return times(of(type.left), of(type.right));
    case 'record':
      return type.fields.reduce((size, field) => times(size, of(field.type)), 1);
    case 'free':
      if (open.includes(type.name)) return Infinity;
      return model.freeTypes
        .find((free) => free.name === type.name)!
        .variants.reduce(
          (sum, { payload }) => sum + (payload ? typeSize(model, payload, [...open, type.name]) : 1),
          0,
        );
  }
}

/** The value of integer arithmetic over literals and hinted constants. */
export function guessInteger(analysis: Analysis, e: Expr): number | undefined {
  if (e.kind === 'integer') return Math.max(-1e300, Math.min(Number(e.value), 1e300));
  if (e.kind === 'name') return analysis.hints.get(e.name);
  if (e.kind === 'call' && e.args.length === 0 && !analysis.definitions.isRecursive(e.name)) {
    return guessInteger(analysis, analysis.definitions.unfold(e));
  }
  if (isOperator(e, 'min', 'max') && e.args[0].kind === 'set') {
    const values = e.args[0].args.map((arg) => guessInteger(analysis, arg));
    return values.length > 0 && values.every((value) => value !== undefined)
      ? (e.operator === 'min' ? Math.min : Math.max)(...values)
      : undefined;
  }
  if (!isOperator(e, 'add', 'subtract', 'multiply', 'power', 'negate')) return undefined;
  const [a, b] = e.args.map((arg) => guessInteger(analysis, arg));
  if (a === undefined) return undefined;
  if (e.operator === 'negate') return -a;
  if (b === undefined) return undefined;
  const value = { add: a + b, subtract: a - b, multiply: a * b, power: a ** b }[e.operator as string]!;
  return Number.isFinite(value) ? value : undefined;
}

export function sizeOf(analysis: Analysis, e: Expr): number {
  const ceiling = typeSize(analysis.model, elementType(e.type));
  return e.kind === 'carrier' ? ceiling : Math.min(ceiling, uncapped(analysis, e));
}

function uncapped(analysis: Analysis, e: Expr): number {
  switch (e.kind) {
    case 'name':
      return analysis.hints.get(e.name) ?? TYPICAL_SIZE;
    case 'set':
    case 'sequence':
      return e.args.length;
    case 'struct':
      return e.args.reduce((size, arg) => times(size, analysis.size(arg)), 1);
    case 'if':
      return Math.max(analysis.size(e.then), analysis.size(e.else));
    case 'let':
      return analysis.size(
        analysis.isSymbolic(e.value) ? substitute(e.body, new Map([[e.variable.name, e.value]])) : e.body,
      );
    case 'call': {
      const { definitions } = analysis;
      const byName = !definitions.isRecursive(e.name) && e.args.some((arg) => analysis.isSymbolic(arg));
      return analysis.size(byName ? definitions.unfold(e) : definitions.get(e.name).body);
    }
    case 'binder': {
      const { size } = analysis.plan(e.variables, e.where);
      if (e.binder === 'intersection') return analysis.size(e.body);
      return e.binder === 'union' ? times(size, analysis.size(e.body)) : size;
    }
    case 'operator':
      return operatorSize(analysis, e);
    default:
      return TYPICAL_SIZE;
  }
}

function operatorSize(analysis: Analysis, e: ExprOf<'operator'>): number {
  if (isOperator(e, 'naturals', 'positives')) return Infinity;
  if (e.operator === 'interval') {
    const [low, high] = e.args.map((arg) => guessInteger(analysis, arg));
    return low === undefined || high === undefined
      ? Math.max(TYPICAL_SIZE, high ?? 0)
      : Math.max(0, high - low + 1);
  }
  const sizes = e.args.map((arg) => (arg.type.kind === 'set' ? analysis.size(arg) : 1));
  const [a, b] = sizes;
  const relation = RELATION_SETS[e.operator];
  if (relation) return relation.functional ? power(relation.total ? b : b + 1, a) : power(2, times(a, b));
  if (SUBSET_SETS[e.operator]) return power(2, a);
  const sequence = SEQUENCE_SETS[e.operator];
  if (sequence) return sequence.injective ? power(a, a) : Infinity;

  switch (e.operator) {
    case 'product':
      return times(a, b);
    case 'union':
      return a + b;
    case 'intersection':
      return Math.min(a, b);
    case 'difference':
    case 'identity':
    case 'inverse':
      return a;
    case 'unionOf':
      return e.args[0].kind === 'set'
        ? e.args[0].args.reduce((sum, arg) => sum + analysis.size(arg), 0)
        : times(a, TYPICAL_SIZE);
  }
  if (isOperator(e, 'apply', 'choose', 'left', 'right') || isRecursiveImage(analysis, e)) return TYPICAL_SIZE;
  const described = Math.max(...sizes) > HUGE && asComprehension(analysis, e);
  return described ? analysis.size(described) : Math.max(1, ...sizes.filter((size) => size <= HUGE));
}

/** Whether the set is better described than listed, wherever only its membership may be needed. */
export function isSymbolicSet(analysis: Analysis, e: Expr): boolean {
  if (analysis.size(e) > HUGE) return true;
  const symbolic = (operand: Expr): boolean => analysis.isSymbolic(operand);
  switch (e.kind) {
    case 'struct':
      return true;
    case 'if':
      return symbolic(e.then) || symbolic(e.else);
    case 'let':
      return symbolic(e.body);
    case 'call':
      return !analysis.definitions.isRecursive(e.name) && symbolic(analysis.definitions.get(e.name).body);
    case 'binder':
      return e.binder === 'union' && symbolic(e.body);
    case 'operator':
      if (e.operator === 'interval')
        return e.args.some((arg) => guessInteger(analysis, arg) === undefined) || analysis.size(e) > 64;
      if (e.operator === 'union') return e.args.some(symbolic);
      if (e.operator === 'intersection') return e.args.every(symbolic);
      if (e.operator === 'difference') return symbolic(e.args[0]);
      return e.operator === 'product' || isCombinatorial(e);
    default:
      return false;
  }
}

/** An image under a recursively defined relation, which is worked out one argument at a time. */
export function isRecursiveImage(analysis: Analysis, e: Expr): boolean {
  return (
    isOperator(e, 'image') && e.args[0].kind === 'call' && analysis.definitions.isRecursive(e.args[0].name)
  );
}

/** A set of subsets, relations or sequences. */
export function isCombinatorial(e: Expr): boolean {
  return (
    e.kind === 'operator' &&
    (e.operator in RELATION_SETS || e.operator in SUBSET_SETS || e.operator in SEQUENCE_SETS)
  );
}

/** Unlike the guesses above, this is never wrong when it says yes. */
export function isSurelyInhabited(analysis: Analysis, e: Expr): boolean {
  const inhabited = (operand: Expr): boolean => isSurelyInhabited(analysis, operand);
  if (e.kind === 'carrier' || isOperator(e, 'naturals', 'positives')) return true;
  if (e.kind === 'set' || e.kind === 'sequence') return e.args.length > 0;
  if (e.kind === 'struct' || isOperator(e, 'product')) return e.args.every(inhabited);
  if (e.kind === 'call')
    return !analysis.definitions.isRecursive(e.name) && inhabited(analysis.definitions.unfold(e));
  if (e.kind !== 'operator') return false;
  if (e.operator === 'interval') {
    const [low, high] = e.args;
    return low.kind === 'integer' && high.kind === 'integer' && low.value <= high.value;
  }
  if (e.operator === 'union') return e.args.some(inhabited);
  if (e.operator === 'totalFunctions') return inhabited(e.args[1]);
  return [
    'subsets',
    'finiteSubsets',
    'sequences',
    'injectiveSequences',
    'relations',
    'partialFunctions',
    'partialInjections',
  ].includes(e.operator);
}

/** Never wrong when it says yes. */
export function isSurelyInfinite(analysis: Analysis, e: Expr): boolean {
  const infinite = (operand: Expr): boolean => isSurelyInfinite(analysis, operand);
  if (analysis.size(e) < Infinity) return false;
  if (e.kind === 'carrier' || isOperator(e, 'naturals', 'positives')) return true;
  if (e.kind === 'call')
    return !analysis.definitions.isRecursive(e.name) && infinite(analysis.definitions.unfold(e));
  if (e.kind === 'binder') {
    const [variable, ...others] = e.variables;
    const ranges =
      others.length === 0 && isOperator(e.where, 'member') && isName(e.where.args[0], variable.name);
    return (
      ranges &&
      (e.binder === 'lambda' || (e.binder === 'collect' && isName(e.body, variable.name))) &&
      infinite((e.where as ExprOf<'operator'>).args[1])
    );
  }
  if (e.kind === 'struct' || isOperator(e, 'product'))
    return e.args.some(infinite) && e.args.every((arg) => isSurelyInhabited(analysis, arg));
  if (e.kind !== 'operator') return false;
  if (e.operator === 'union' || e.operator === 'identity' || e.operator in SUBSET_SETS)
    return e.args.some(infinite);
  if (e.operator === 'difference')
    return infinite(e.args[0]) && (e.args[1].kind === 'set' || isOperator(e.args[1], 'interval'));
  return isOperator(e, 'sequences', 'nonEmptySequences') && isSurelyInhabited(analysis, e.args[0]);
}

export const isName = (e: Expr, name: string): boolean => e.kind === 'name' && e.name === name;

/** Whether the set is plainly all of its type. */
export function isWholeType(e: Expr): boolean {
  if (e.kind === 'struct' || isOperator(e, 'product', 'subsets', 'relations'))
    return e.args.every(isWholeType);
  return e.kind === 'carrier';
}

/** All values of a compound type, as an expression over the carriers of its parts. */
export function spellCarrier(analysis: Analysis, type: Type): Expr | undefined {
  switch (type.kind) {
    case 'set':
      return build.op('subsets', [build.carrier(type.element)]);
    case 'pair':
      return build.op('product', [build.carrier(type.left), build.carrier(type.right)]);
    case 'record':
      return build.struct(type.fields.map(({ name, type }) => ({ name, value: build.carrier(type) })));
    case 'free': {
      const free = analysis.model.freeTypes.find(({ name }) => name === type.name)!;
      const parts = free.variants.map(({ name, payload }) => {
        if (!payload) return build.set(type, [build.construct(free, name, [])]);
        const content = analysis.fresh('content', payload);
        return build.binder(
          'collect',
          [content],
          build.TRUE,
          build.construct(free, name, [build.name(content)]),
        );
      });
      return parts.reduce((left, right) => build.op('union', [left, right]));
    }
    default:
      return undefined;
  }
}
