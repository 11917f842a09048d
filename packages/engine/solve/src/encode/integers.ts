// An integer with few values is a case split, which propagates well; one with many is a word.
import type { OperatorName } from '@viab/ir';
import { FALSE, TRUE, type Literal } from '../circuit/circuit.js';
import { atMostOne, tally } from '../circuit/counting.js';
import { constantWord, type Word } from '../circuit/words.js';
import { cross } from './relations.js';
import { limit, type Table, type Term, type Terms } from './terms.js';

/** Past this many pairs of cases, arithmetic is done on words. */
const MOST_PAIRS = 400;
/** Past this many possible members, a set is counted by adders. */
const MOST_TALLIED = 32;

const ON_VALUES = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (b === 0n ? 0n : a / b),
  modulo: (a, b) => (b === 0n ? 0n : a % b),
  bitAnd: (a, b) => a & b,
  bitOr: (a, b) => a | b,
  bitXor: (a, b) => a ^ b,
} satisfies Partial<Record<OperatorName, (a: bigint, b: bigint) => bigint>>;

export type BinaryOperator = keyof typeof ON_VALUES;

export const isArithmetic = (operator: OperatorName): operator is BinaryOperator => operator in ON_VALUES;

const isSmall = (a: Term, b: Term): boolean =>
  a.form === 'cases' &&
  b.form === 'cases' &&
  (a.constant !== undefined || b.constant !== undefined || a.cases!.size * b.cases!.size <= MOST_PAIRS);

export class Integers {
  constructor(private readonly terms: Terms) {}

  /** Where the operator is ill-defined, the result is any integer. */
  apply(operator: BinaryOperator, a: Term, b: Term): Term {
    const { terms } = this;
    const { pool } = terms;
    if (!isSmall(a, b)) return terms.ofWord(this.onWords(operator, terms.word(a), terms.word(b)));
    const compute = ON_VALUES[operator];
    return terms.ofCases(
      cross(terms, a.cases!, b.cases!, (x, y) => pool.id(compute(pool.integer(x), pool.integer(y)))),
    );
  }

  less(a: Term, b: Term): Literal {
    const { terms } = this;
    if (!isSmall(a, b)) return terms.arithmetic.less(terms.word(a), terms.word(b));
    return terms.within(a.cases!, (x) =>
      terms.within(b.cases!, (y) => (terms.pool.integer(x) < terms.pool.integer(y) ? TRUE : FALSE)),
    );
  }

  /** Of the terms whose condition holds. */
  sum(addends: readonly (readonly [Literal, Term])[]): Term {
    const { terms } = this;
    const zero = terms.integer(0n);
    if (addends.every(([, term]) => term === terms.integer(1n)))
      return this.count(addends.map(([condition]) => condition));
    if (
      addends.length <= 2 ||
      addends.every(([condition, term]) => condition === TRUE && term.constant !== undefined)
    ) {
      return addends.reduce(
        (total, [condition, term]) => this.apply('add', total, terms.choose(condition, term, zero)),
        zero,
      );
    }
    const { circuit, pool } = terms;
    const conditions = addends.map(([condition]) => condition);
    if (addends.every(([, term]) => term.constant !== undefined) && atMostOne(circuit, conditions) === TRUE) {
      const cases = terms.table((add) => {
        for (const [condition, term] of addends) add(term.constant!, condition);
        add(pool.id(0n), -circuit.any(conditions));
      });
      return terms.ofCases(cases);
    }
    const words = addends.map(([condition, term]) =>
      terms.arithmetic.choose(condition, terms.word(term), terms.word(zero)),
    );
    return terms.ofWord(terms.arithmetic.sum(words));
  }

  count(literals: readonly Literal[]): Term {
    const { terms } = this;
    const { circuit, arithmetic, pool } = terms;
    const known = literals.map((literal) => circuit.simplify(literal));
    const open = known.filter((literal) => Math.abs(literal) !== TRUE);
    const least = BigInt(known.filter((literal) => literal === TRUE).length);
    if (open.length > MOST_TALLIED) {
      const ones = open.map((literal): Word => ({ low: 0n, high: 1n, bits: [literal, FALSE] }));
      return terms.ofWord(arithmetic.add(arithmetic.sum(ones), constantWord(least)));
    }
    const atLeast = tally(circuit, open, open.length);
    return terms.ofCases(
      terms.table((add) =>
        atLeast.forEach((literal, k) =>
          add(pool.id(least + BigInt(k)), circuit.and(literal, -(atLeast[k + 1] ?? FALSE))),
        ),
      ),
    );
  }

  interval(from: Term, to: Term): Table {
    const { terms } = this;
    const [low, high] = [terms.range(from).low, terms.range(to).high];
    limit(Number(high - low));
    const isFixed = from.constant !== undefined && to.constant !== undefined;
    return terms.table((add) => {
      for (let n = low; n <= high; n++)
        add(terms.pool.id(n), isFixed ? TRUE : this.between(from, terms.integer(n), to));
    });
  }

  between(low: Term, value: Term, high: Term): Literal {
    return -this.terms.circuit.or(this.less(value, low), this.less(high, value));
  }

  private onWords(operator: BinaryOperator, a: Word, b: Word): Word {
    const { arithmetic, circuit } = this.terms;
    // prettier-ignore
    switch (operator) {
      case 'divide': return arithmetic.divide(a, b).quotient;
      case 'modulo': return arithmetic.divide(a, b).remainder;
      case 'bitAnd': return arithmetic.bitwise(a, b, (x, y) => circuit.and(x, y));
      case 'bitOr': return arithmetic.bitwise(a, b, (x, y) => circuit.or(x, y));
      case 'bitXor': return arithmetic.bitwise(a, b, (x, y) => -circuit.same(x, y));
      default: return arithmetic[operator](a, b);
    }
  }
}
