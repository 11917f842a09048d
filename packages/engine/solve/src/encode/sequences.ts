// Sequences are matrices of index and item, whose length is a case split.
import type { OperatorName } from '@viab/ir';
import { FALSE, TRUE, type Literal } from '../circuit/circuit.js';
import { atMostOne } from '../circuit/counting.js';
import type { Encoder } from './encoder.js';
import { LEFT, cross, image, project, rowsOf, unite } from './relations.js';
import type { Table, Term, Terms } from './terms.js';

export function isSequence(terms: Terms, relation: Table): Literal {
  const { circuit, pool } = terms;
  const indices = project(terms, relation, LEFT);
  const gapless = [...indices].map(([id, present]) => {
    const index = pool.integer(id);
    return index === 1n
      ? TRUE
      : circuit.or(-present, index < 1n ? FALSE : (indices.get(pool.id(index - 1n)) ?? FALSE));
  });
  const functional = [...rowsOf(terms, relation).values()].map((row) => atMostOne(circuit, row.values()));
  return circuit.all([...gapless, ...functional]);
}

class Sequence {
  readonly items: Table;
  /** The cases of its length. */
  readonly size: Table;
  private readonly terms: Terms;

  constructor(
    private readonly encoder: Encoder,
    term: Term,
  ) {
    const { terms, circuit, pool } = encoder;
    this.terms = terms;
    this.items = terms.members(term);
    encoder.failIf(-isSequence(terms, this.items));
    const indices = project(terms, this.items, LEFT);
    const has = (index: bigint): Literal => (index === 0n ? TRUE : (indices.get(pool.id(index)) ?? FALSE));
    this.size = terms.table((add) => {
      for (let n = 0n; has(n) !== FALSE; n++) add(pool.id(n), circuit.and(has(n), -has(n + 1n)));
    });
  }

  nonEmpty(): this {
    this.encoder.failIf(this.size.get(this.terms.pool.id(0n)) ?? FALSE);
    return this;
  }

  /** Moves each item to the index that `to` gives for each case of a number; below 1 it is dropped. */
  move(numbers: Table, to: (index: bigint, number: bigint) => bigint): Table {
    const { pool, circuit } = this.terms;
    return this.terms.table((add) => {
      for (const [number, first] of numbers) {
        for (const [pair, second] of this.items) {
          const index = to(pool.integer(pool.parts[pair][0]), pool.integer(number));
          if (index >= 1n) add(pool.pair(pool.id(index), pool.parts[pair][1]), circuit.and(first, second));
        }
      }
    });
  }

  followedBy(other: Sequence): Table {
    return unite(this.terms, [this.items, other.move(this.size, (index, size) => index + size)]);
  }

  /** The cases of a count, which must lie between 0 and the length. */
  count(term: Term): Table {
    const { terms, encoder } = this;
    const { integers } = encoder;
    encoder.failIf(integers.less(term, terms.integer(0n)));
    encoder.failIf(integers.less(terms.ofCases(this.size), term));
    return terms.cases(term);
  }
}

export function sequenceOf(terms: Terms, items: readonly Term[]): Term {
  const { pool } = terms;
  const rows = items.map((item, i) =>
    cross(terms, terms.cases(terms.integer(BigInt(i + 1))), terms.cases(item), (index, id) =>
      pool.pair(index, id),
    ),
  );
  return terms.ofMembers(unite(terms, rows));
}

/** The rule for an operator on sequences, if it is one. */
export function sequenceRule(
  encoder: Encoder,
  operator: OperatorName,
): ((a: Term, b: Term) => Term) | undefined {
  const { terms } = encoder;
  const of = (term: Term): Sequence => new Sequence(encoder, term);
  const one = (): Table => terms.cases(terms.integer(1n));
  const on = (rule: (sequence: Sequence, b: Term) => Table) => (a: Term, b: Term) =>
    terms.ofMembers(rule(of(a), b));
  const item = (index: (sequence: Sequence) => Table) => (a: Term) => {
    const sequence = of(a).nonEmpty();
    return terms.ofCases(image(terms, sequence.items, index(sequence)));
  };
  // prettier-ignore
  switch (operator) {
    case 'size': return (a) => terms.ofCases(of(a).size);
    case 'first': return item(one);
    case 'last': return item((s) => s.size);
    case 'concatenate': return on((s, b) => s.followedBy(of(b)));
    case 'append': return on((s, b) => s.followedBy(of(sequenceOf(terms, [b]))));
    case 'prepend': return (a, b) => terms.ofMembers(of(sequenceOf(terms, [a])).followedBy(of(b)));
    case 'reverse': return on((s) => s.move(s.size, (index, size) => size + 1n - index));
    case 'front': return on((s) => s.nonEmpty().move(s.size, (index, size) => (index < size ? index : 0n)));
    case 'tail': return on((s) => s.nonEmpty().move(one(), (index) => index - 1n));
    case 'take': return on((s, b) => s.move(s.count(b), (index, count) => (index <= count ? index : 0n)));
    case 'drop': return on((s, b) => s.move(s.count(b), (index, count) => index - count));
    default: return undefined;
  }
}
