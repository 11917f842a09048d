// The operators whose result is not a truth value.
import {
  AssertionFailed,
  IllDefined,
  build,
  children,
  compareValues,
  isOperator,
  mapChildren,
  type Expr,
  type ExprOf,
} from '@viab/ir';
import { FALSE } from '../circuit/circuit.js';
import { exactlyOne } from '../circuit/counting.js';
import type { Encoder } from './encoder.js';
import { isArithmetic } from './integers.js';
import { applyLambda, membership } from './membership.js';
import type { Id } from './pool.js';
import { LEFT, MATRIX_RULES, RIGHT, filter, image, rowOf, rowsOf } from './relations.js';
import type { Scope } from './scope.js';
import { sequenceRule } from './sequences.js';
import { MOST_CASES, combinations, type Table, type Term } from './terms.js';

/** The way for any strict node: the reference evaluator gives its value in each case of its operands. */
export function splitCases(encoder: Encoder, e: Expr, scope: Scope): Term {
  const { terms, circuit, pool } = encoder;
  const shape = mapChildren(e, (child, i) => build.name(build.declare(String(i), child.type)));
  const options = children(e).map((child) => [...terms.cases(encoder.term(child, scope))]);
  return terms.ofCases(
    terms.table((add) => {
      for (const row of combinations(options, MOST_CASES)) {
        const condition = circuit.all(row.map(([, literal]) => literal));
        const operands = new Map(row.map(([id], i) => [String(i), pool.values[id]]));
        try {
          add(pool.id(encoder.evaluator.evaluate(shape, operands)), condition);
        } catch (cause) {
          if (!(cause instanceof IllDefined || cause instanceof AssertionFailed)) throw cause;
          encoder.failIf(condition);
        }
      }
    }),
  );
}

function apply(encoder: Encoder, [fn, argument]: readonly Expr[], scope: Scope): Term {
  const { terms, circuit } = encoder;
  const lazily = applyLambda(encoder, fn, argument, scope);
  if (lazily) return lazily;
  const relation = encoder.members(fn, scope);
  const key = encoder.term(argument, scope);
  const keys =
    key.form === 'cases'
      ? key.cases!
      : terms.table((add) =>
          rowsOf(terms, relation).forEach((_, id) => add(id, terms.equal(key, terms.constant(id)))),
        );
  const isSingle = (id: Id): number => exactlyOne(circuit, rowOf(terms, relation, id).values());
  encoder.failIf(
    -(key.form === 'cases'
      ? terms.within(keys, isSingle)
      : circuit.any(filter(terms, keys, isSingle).values())),
  );
  return terms.ofCases(image(terms, relation, keys));
}

/** The least member of a set, or with the direction -1 the greatest. */
function extreme(encoder: Encoder, set: Table, direction: number): Term {
  const { terms, circuit, pool } = encoder;
  const sorted = [...set].sort(([a], [b]) => direction * compareValues(pool.values[a], pool.values[b]));
  let earlier = FALSE;
  const cases = terms.table((add) => {
    for (const [id, condition] of sorted) {
      add(id, circuit.and(condition, -earlier));
      earlier = circuit.or(earlier, condition);
    }
  });
  encoder.failIf(-earlier);
  return terms.ofCases(cases);
}

/** Those members of one operand that pass a test by the other, which is thus never listed. */
function restriction(encoder: Encoder, e: ExprOf<'operator'>, scope: Scope): Table | undefined {
  const { terms, pool, analysis } = encoder;
  const [a, b] = e.args;
  const keep = (listed: Expr, tested: Expr, sign: number, side?: number): Table => {
    const test = membership(encoder, tested, scope);
    return filter(
      terms,
      encoder.members(listed, scope),
      (id) => sign * test(terms.constant(side === undefined ? id : pool.parts[id][side])),
    );
  };
  // prettier-ignore
  switch (e.operator) {
    case 'intersection':
      return analysis.isHuge(a) || (isOperator(a, 'product') && !analysis.isHuge(b)) ? keep(b, a, 1) : keep(a, b, 1);
    case 'difference': return keep(a, b, -1);
    case 'restrictDomain': return keep(b, a, 1, LEFT);
    case 'subtractDomain': return keep(b, a, -1, LEFT);
    case 'restrictRange': return keep(a, b, 1, RIGHT);
    case 'subtractRange': return keep(a, b, -1, RIGHT);
    case 'image': return analysis.isHuge(b) ? terms.mapKeys(keep(a, b, 1, LEFT), (id) => pool.parts[id][RIGHT]) : undefined;
    default: return undefined;
  }
}

export function operatorTerm(encoder: Encoder, e: ExprOf<'operator'>, scope: Scope): Term {
  const { terms, integers } = encoder;
  const { operator, args } = e;
  const term = (i: number): Term => encoder.term(args[i], scope);
  const members = (i: number): Table => encoder.members(args[i], scope);

  const restricted = restriction(encoder, e, scope);
  if (restricted) return terms.ofMembers(restricted);
  const onMatrices = MATRIX_RULES[operator];
  if (onMatrices) {
    const [a, b] = args.map((_, i) => members(i));
    return terms.ofMembers(onMatrices(terms, a, b));
  }
  if (isArithmetic(operator)) {
    const [a, b, zero] = [term(0), term(1), terms.integer(0n)];
    if (operator === 'divide') encoder.failIf(terms.equal(b, zero));
    if (operator === 'modulo')
      encoder.failIf(encoder.circuit.or(integers.less(a, zero), -integers.less(zero, b)));
    return integers.apply(operator, a, b);
  }
  // prettier-ignore
  switch (operator) {
    case 'negate': return integers.apply('subtract', terms.integer(0n), term(0));
    case 'card': return integers.count([...members(0).values()]);
    case 'interval': return terms.ofMembers(integers.interval(term(0), term(1)));
    case 'min': case 'choose': return extreme(encoder, members(0), 1);
    case 'max': return extreme(encoder, members(0), -1);
    case 'pair': return terms.ofParts([term(0), term(1)]);
    case 'left': return terms.parts(term(0), 2)[LEFT];
    case 'right': return terms.parts(term(0), 2)[RIGHT];
    case 'apply': return apply(encoder, args, scope);
    case 'naturals': case 'positives': return encoder.cannot(e, 'is infinite');
  }
  const onSequences = sequenceRule(encoder, operator);
  if (!onSequences) return splitCases(encoder, e, scope);
  const [a, b] = args.map((_, i) => term(i));
  return onSequences(a, b);
}
