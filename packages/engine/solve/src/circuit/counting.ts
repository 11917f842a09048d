import { FALSE, TRUE, type Circuit, type Literal } from './circuit.js';

/** Up to this many, forbidding each pair takes no more clauses than a ladder. */
const MOST_PAIRWISE = 6;

export function atMostOne(circuit: Circuit, given: Iterable<Literal>): Literal {
  const literals = [...given].sort((a, b) => a - b);
  const clashes: Literal[] = [];
  if (literals.length <= MOST_PAIRWISE) {
    literals.forEach((a, i) => literals.slice(0, i).forEach((b) => clashes.push(circuit.and(a, b))));
  } else {
    literals.reduce((earlier, literal) => {
      clashes.push(circuit.and(earlier, literal));
      return circuit.or(earlier, literal);
    });
  }
  return -circuit.any(clashes);
}

export function exactlyOne(circuit: Circuit, given: Iterable<Literal>): Literal {
  const literals = [...given];
  return circuit.and(circuit.any(literals), atMostOne(circuit, literals));
}

/** A totaliser: entry `k` says that at least `k` hold, for `k` up to `most` or the number of literals. */
export function tally(circuit: Circuit, literals: readonly Literal[], most: number): Literal[] {
  if (literals.length <= 1) return [TRUE, ...literals];
  const half = literals.length >> 1;
  const [left, right] = [literals.slice(0, half), literals.slice(half)].map((part) =>
    tally(circuit, part, most),
  );
  return Array.from({ length: Math.min(most, literals.length) + 1 }, (_, k) => {
    const splits = left.slice(0, k + 1).map((some, i) => circuit.and(some, right[k - i] ?? FALSE));
    const gaps = left.slice(0, k).map((_, i) => circuit.or(left[i + 1] ?? FALSE, right[k - i] ?? FALSE));
    return circuit.twin(circuit.all(gaps), circuit.any(splits));
  });
}

export function atLeast(circuit: Circuit, given: readonly Literal[], count: number): Literal {
  const known = given.map((literal) => circuit.simplify(literal));
  const open = known.filter((literal) => Math.abs(literal) !== TRUE);
  const needed = count - known.filter((literal) => literal === TRUE).length;
  if (needed <= 0) return TRUE;
  if (needed > open.length) return FALSE;
  if (needed === 1) return circuit.any(open);
  if (needed === 2) return -atMostOne(circuit, open);
  if (2 * needed <= open.length + 1) return tally(circuit, open, needed)[needed];
  const negations = open.map((literal) => -literal);
  return -atLeast(circuit, negations, open.length - needed + 1);
}
