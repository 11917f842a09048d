// Overloading is resolved in two passes: types go up from every reading of each name, and the wanted type comes down.
import { Refusal, error, refuse, type Span } from '@viab/ir';
import type { Macro } from '../parse/ast.js';
import {
  NONE,
  isArrowWithMultiplicity,
  multiplicityOf,
  subterms,
  type Module,
  type Routine,
  type Term,
} from '../resolve/entities.js';
import { arityOf, isEmpty, normal, ofCommonArity, overlaps, showType } from './relational.js';
import type { Sort } from './rules.js';

/** One way to read a formula. */
export interface Reading {
  readonly type: Sort;
  /** Of two that fit, the lighter wins. */
  readonly weight: number;
  readonly resolve: (wanted: Sort) => Term;
  /** For messages: what the name is read as. */
  readonly origin?: string;
}

/** A reading, or something that may yet become one when it is given arguments. */
export type Option =
  | Reading
  | {
      readonly routine: Routine;
      readonly args: readonly Reading[];
      readonly weight: number;
      readonly fail: () => never;
    }
  | {
      readonly macro: Macro;
      readonly module: Module;
      readonly args: readonly (readonly Option[])[];
      readonly fail: () => never;
    }
  | { readonly fail: () => never };

export const settled = (term: Term, weight = 0, origin?: string): Reading => ({
  type: term.type,
  weight,
  resolve: () => term,
  origin,
});

export const isReading = (option: Option): option is Reading => 'resolve' in option;

function withoutMultiplicities(term: Term): Term {
  if (multiplicityOf(term)) return { ...subterms(term)[0], lostMultiplicity: term.span };
  if (!isArrowWithMultiplicity(term)) return term;
  const [left, right] = term.args.map(withoutMultiplicities);
  return { ...term, args: [left, right], multiplicities: ['set', 'set'], lostMultiplicity: term.span };
}

/** Alloy ignores multiplicities that come out of a macro or of braces, and so must viab to give its answers. */
export const enclosed = (options: readonly Option[]): Option[] =>
  options.map((option) =>
    isReading(option)
      ? { ...option, resolve: (wanted) => withoutMultiplicities(option.resolve(wanted)) }
      : option,
  );

function fitting(readings: readonly Reading[], wanted: Sort): Reading[] {
  const exact = readings.filter(({ type }) => (type && wanted ? overlaps(type, wanted) : type === wanted));
  const fit =
    exact.length > 0
      ? exact
      : readings.filter(({ type }) => type && wanted && ofCommonArity(type, wanted).length > 0);
  const least = Math.min(...fit.map(({ weight }) => weight));
  return fit.filter(({ weight }) => weight === least);
}

function resolvedOrDropped(reading: Reading, wanted: Sort): Reading[] {
  try {
    return [settled(reading.resolve(wanted), reading.weight, reading.origin)];
  } catch (cause) {
    if (cause instanceof Refusal) return [];
    throw cause;
  }
}

function emptyRelation(arity: number, span: Span): Term {
  const none: Term = { kind: 'sig', sig: NONE, type: [[NONE]], span };
  if (arity === 1) return none;
  const type = [Array.from({ length: arity }, () => NONE)];
  return {
    kind: 'arrow',
    args: [none, emptyRelation(arity - 1, span)],
    multiplicities: ['set', 'set'],
    type,
    span,
  };
}

function pick(readings: readonly Reading[], wanted: Sort, span: Span): Term {
  const first = fitting(readings, wanted);
  if (first.length === 1) return first[0].resolve(wanted);
  const second = fitting(
    first.flatMap((reading) => resolvedOrDropped(reading, wanted)),
    wanted,
  );
  if (second.length === 1) return second[0].resolve(wanted);
  if (second.length === 0 && first.length > 0) return first[0].resolve(wanted);
  const arities = new Set(second.map(({ type }) => (type && isEmpty(type) ? arityOf(type) : 0)));
  if (arities.size === 1 && !arities.has(0)) return emptyRelation([...arities][0], span);
  const listed = (all: readonly Reading[]): string =>
    all.map(({ origin, type }) => origin ?? showType(type)).join(', ');
  if (second.length === 0)
    refuse('A020', `${showType(wanted)} is needed here, and none of these fits: ${listed(readings)}`, span);
  const help = 'write a field as `Sig <: field`, and a function with the alias of its module';
  throw new Refusal([error('A011', `this is ambiguous: it may be ${listed(second)}`, span, help)]);
}

/** The options as one reading. A formula among relations counts only if `prefersFormula`. */
export function merge(options: readonly Option[], span: Span, prefersFormula: boolean): Reading {
  const all = options.filter(isReading);
  if (all.length === 0) {
    const failures = options as readonly { fail: () => never }[];
    return (failures.find((option) => 'routine' in option) ?? failures[0]).fail();
  }
  const preferred = all.filter(({ type }) => !type === prefersFormula);
  const readings = preferred.length > 0 ? preferred : all;
  if (readings.length === 1) return readings[0];
  return {
    type: readings[0].type && normal(readings.flatMap(({ type }) => type!)),
    weight: Math.min(...readings.map(({ weight }) => weight)),
    resolve: (wanted) => pick(readings, wanted, span),
  };
}
