// Membership follows the shape of the set, so infinite and huge sets are never listed.
import { isComprehension, isSurelyInfinite } from '@viab/analysis';
import {
  RELATION_SETS,
  SEQUENCE_SETS,
  SUBSET_SETS,
  type Declaration,
  type Expr,
  type ExprOf,
  type RelationTraits,
} from '@viab/ir';
import { FALSE, TRUE, type Literal } from '../circuit/circuit.js';
import { atMostOne } from '../circuit/counting.js';
import type { Encoder } from './encoder.js';
import { LEFT, RIGHT, project, rowsOf } from './relations.js';
import { bind, type Scope } from './scope.js';
import { isSequence } from './sequences.js';
import type { Table, Term, Terms } from './terms.js';

export type Test = (item: Term) => Literal;

export const includes = (terms: Terms, test: Test, items: Table): Literal =>
  terms.circuit.all([...items].map(([id, present]) => terms.circuit.or(-present, test(terms.constant(id)))));

/** Whether the items are all of the set, or more. */
export function covers(encoder: Encoder, items: Table, set: Expr, scope: Scope): Literal {
  const { terms } = encoder;
  if (isSurelyInfinite(encoder.analysis, set)) return FALSE;
  return includes(terms, (item) => terms.contains(items, item), encoder.members(set, scope));
}

function hasTraits(
  encoder: Encoder,
  relation: Table,
  { functional, total, injective, surjective }: RelationTraits,
  [from, to]: readonly Expr[],
  scope: Scope,
): Literal {
  const { terms, circuit } = encoder;
  const unique = (side: typeof LEFT | typeof RIGHT): Literal =>
    circuit.all([...rowsOf(terms, relation, side).values()].map((row) => atMostOne(circuit, row.values())));
  return circuit.all([
    functional ? unique(LEFT) : TRUE,
    injective ? unique(RIGHT) : TRUE,
    total ? covers(encoder, project(terms, relation, LEFT), from, scope) : TRUE,
    surjective ? covers(encoder, project(terms, relation, RIGHT), to, scope) : TRUE,
  ]);
}

function componentwise(terms: Terms, tests: readonly Test[]): Test {
  const test: Test = (item) =>
    terms.circuit.all(terms.parts(item, tests.length).map((part, i) => tests[i](part)));
  return (item) =>
    item.form === 'cases' && item.constant === undefined
      ? terms.within(item.cases!, (id) => test(terms.constant(id)))
      : test(item);
}

function byOperator(
  encoder: Encoder,
  { operator, args }: ExprOf<'operator'>,
  scope: Scope,
): Test | undefined {
  const { terms, circuit, integers } = encoder;
  const tests = (): Test[] => args.map((arg) => membership(encoder, arg, scope));
  const both = (combine: (a: Literal, b: Literal) => Literal): Test => {
    const [a, b] = tests();
    return (item) => combine(a(item), b(item));
  };
  const ofSets =
    (test: Test, nonEmpty: boolean | undefined, more: (items: Table) => Literal): Test =>
    (item) => {
      const items = terms.members(item);
      return circuit.all([
        includes(terms, test, items),
        nonEmpty ? circuit.any(items.values()) : TRUE,
        more(items),
      ]);
    };

  const [relation, sequence, subset] = [
    RELATION_SETS[operator],
    SEQUENCE_SETS[operator],
    SUBSET_SETS[operator],
  ];
  if (subset) return ofSets(tests()[0], subset.nonEmpty, () => TRUE);
  if (relation)
    return ofSets(componentwise(terms, tests()), false, (pairs) =>
      hasTraits(encoder, pairs, relation, args, scope),
    );
  if (sequence) {
    return ofSets(componentwise(terms, [() => TRUE, ...tests()]), sequence.nonEmpty, (pairs) =>
      circuit.and(isSequence(terms, pairs), hasTraits(encoder, pairs, sequence, [args[0], args[0]], scope)),
    );
  }
  // prettier-ignore
  switch (operator) {
    case 'naturals': return (item) => integers.less(terms.integer(-1n), item);
    case 'positives': return (item) => integers.less(terms.integer(0n), item);
    case 'interval': {
      const [low, high] = args.map((arg) => encoder.term(arg, scope));
      return (item) => integers.between(low, item, high);
    }
    case 'product': return componentwise(terms, tests());
    case 'union': return both((a, b) => circuit.or(a, b));
    case 'intersection': return both((a, b) => circuit.and(a, b));
    case 'difference': return both((a, b) => circuit.and(a, -b));
    default: return undefined;
  }
}

function bindTuple(terms: Terms, variables: readonly Declaration[], tuple: Term, scope: Scope): Scope {
  if (variables.length === 1) return bind(scope, variables[0].name, tuple);
  const [left, right] = terms.parts(tuple, 2);
  return bind(bindTuple(terms, variables.slice(0, -1), left, scope), variables.at(-1)!.name, right);
}

function byShape(encoder: Encoder, set: Expr, scope: Scope): Test | undefined {
  const { terms, circuit, analysis } = encoder;
  if (set.kind === 'carrier') return () => TRUE;
  if (set.kind === 'operator') return byOperator(encoder, set, scope);
  if (set.kind === 'struct')
    return componentwise(
      terms,
      set.args.map((arg) => membership(encoder, arg, scope)),
    );
  if (!analysis.isHuge(set)) return undefined;
  if (encoder.inline(set) !== set) return membership(encoder, encoder.inline(set), scope);
  if (set.kind === 'if') {
    const condition = encoder.holds(set.condition, scope);
    const [then, otherwise] = [set.then, set.else].map((branch, i): Test => {
      const guard = [i === 0 ? condition : -condition];
      const test = encoder.under(guard, () => membership(encoder, branch, scope));
      return (item) => encoder.under(guard, () => test(item));
    });
    return (item) => circuit.choose(condition, then(item), otherwise(item));
  }
  if (set.kind !== 'binder') return undefined;
  if (isComprehension(set))
    return (item) => encoder.holds(set.where, bindTuple(terms, set.variables, item, scope));
  if (set.binder !== 'lambda') return undefined;
  return (item) => {
    const [argument, result] = terms.parts(item, 2);
    const inner = bindTuple(terms, set.variables, argument, scope);
    const inDomain = encoder.holds(set.where, inner);
    if (inDomain === FALSE) return FALSE;
    return circuit.and(
      inDomain,
      terms.equal(
        result,
        encoder.under([inDomain], () => encoder.term(set.body, inner)),
      ),
    );
  };
}

export function membership(encoder: Encoder, set: Expr, scope: Scope): Test {
  const test = byShape(encoder, set, scope);
  if (test) return test;
  const members = encoder.members(set, scope);
  return (item) => encoder.terms.contains(members, item);
}

/** The value of a lambda that is too large to list; nothing for any other function. */
export function applyLambda(encoder: Encoder, given: Expr, argument: Expr, scope: Scope): Term | undefined {
  if (!encoder.analysis.isHuge(given)) return undefined;
  const fn = encoder.inline(given);
  if (fn.kind !== 'binder' || fn.binder !== 'lambda') return undefined;
  const inner = bindTuple(encoder.terms, fn.variables, encoder.term(argument, scope), scope);
  const inDomain = encoder.holds(fn.where, inner);
  encoder.failIf(-inDomain);
  if (inDomain === FALSE) return encoder.terms.ofCases(new Map());
  return encoder.deeper(given, () => encoder.term(fn.body, inner));
}
