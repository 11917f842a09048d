// Linear-time formulas in negation normal form, shared and simplified as they are built.
import { NO, YES, type Atom } from './atoms.js';

type Shape =
  | { readonly kind: 'literal'; readonly atom: Atom; readonly positive: boolean }
  /** With no operands they are true and false. */
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Term[] }
  /** The weak ones also hold where there is no next, or no previous, state. */
  | { readonly kind: 'next' | 'weakNext' | 'yesterday' | 'weakYesterday'; readonly operands: readonly [Term] }
  | { readonly kind: 'until' | 'release' | 'since' | 'trigger'; readonly operands: readonly [Term, Term] };

export type Term = Shape & {
  readonly id: number;
  /** It speaks only of one state and the step out of it. */
  readonly isLocal: boolean;
};

export const operandsOf = (term: Shape): readonly Term[] => (term.kind === 'literal' ? [] : term.operands);
const isConstant = (term: Term, kind: 'and' | 'or'): boolean =>
  term.kind === kind && term.operands.length === 0;

/** `p`, of `F p`. */
export const eventualityOf = (term?: Term): Term | undefined =>
  term?.kind === 'until' && isConstant(term.operands[0], 'and') ? term.operands[1] : undefined;

/** `p`, of `G p`. */
export const invariantOf = (term?: Term): Term | undefined =>
  term?.kind === 'release' && isConstant(term.operands[0], 'or') ? term.operands[1] : undefined;

/** `GF p` and `FG p` hold at all positions of a run or at none. */
const isSuffixInvariant = (term: Term): boolean =>
  Boolean(eventualityOf(invariantOf(term)) ?? invariantOf(eventualityOf(term)));

export class Terms {
  private readonly shared = new Map<string, Term>();
  readonly true = this.make({ kind: 'and', operands: [] });
  readonly false = this.make({ kind: 'or', operands: [] });

  literal(atom: Atom, positive: boolean): Term {
    return this.make({ kind: 'literal', atom, positive });
  }

  /** Keeps the order, since an operand may rely on those before it to be well-defined. */
  junction(kind: 'and' | 'or', all: readonly Term[]): Term {
    const decisive = kind === 'and' ? this.false : this.true;
    const operands = [...new Set(all.flatMap((term) => (term.kind === kind ? term.operands : [term])))];
    if (operands.includes(decisive)) return decisive;
    return operands.length === 1 ? operands[0] : this.make({ kind, operands });
  }

  shift(kind: 'next' | 'weakNext' | 'yesterday' | 'weakYesterday', operand: Term): Term {
    return operand === (kind.startsWith('weak') ? this.true : this.false)
      ? operand
      : this.make({ kind, operands: [operand] });
  }

  binary(kind: 'until' | 'release' | 'since' | 'trigger', left: Term, right: Term): Term {
    const isExistential = kind === 'until' || kind === 'since';
    const [trivial, unary] = isExistential ? [this.false, this.true] : [this.true, this.false];
    if (right === this.true || right === this.false || left === right || left === trivial) return right;
    if (right.kind === kind && right.operands[0] === left) return right;
    if (kind === 'until' || kind === 'release') {
      if (isSuffixInvariant(right)) return right;
      // F(a or b) = Fa or Fb and G(a & b) = Ga & Gb bring GF and FG to the top, where they need no automaton.
      const spread = isExistential ? 'or' : 'and';
      if (
        left === unary &&
        right.kind === spread &&
        right.operands.every(isExistential ? invariantOf : eventualityOf)
      ) {
        return this.junction(
          spread,
          right.operands.map((operand) => this.binary(kind, left, operand)),
        );
      }
    }
    return this.make({ kind, operands: [left, right] });
  }

  private make(shape: Shape): Term {
    const operands = operandsOf(shape);
    const key =
      shape.kind === 'literal'
        ? `${shape.positive} ${shape.atom.key}`
        : `${shape.kind} ${operands.map(({ id }) => id)}`;
    if (!this.shared.has(key)) {
      const isLocal =
        ['literal', 'and', 'or'].includes(shape.kind) && operands.every((operand) => operand.isLocal);
      this.shared.set(key, { ...shape, id: this.shared.size, isLocal });
    }
    return this.shared.get(key)!;
  }
}

export type EdgeTest = (state: number, edge: number) => boolean;

/** Whether a local term surely holds. */
export function testOf(term: Term): EdgeTest {
  if (term.kind === 'literal') {
    const { value } = term.atom;
    const wanted = term.positive ? YES : NO;
    return (state, edge) => value(state, edge) === wanted;
  }
  const tests = term.operands.map(testOf);
  const decisive = term.kind === 'or';
  return (state, edge) => {
    for (const test of tests) if (test(state, edge) === decisive) return decisive;
    return !decisive;
  };
}
