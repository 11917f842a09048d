// Alloy's relational operators in B.
import { build, sameExpr, type Expr, type OperatorName } from '@viab/ir';
import { ATOM, nested, tupleType, type Machine } from './machine.js';

export interface Relation {
  readonly arity: number;
  readonly set: Expr;
  /** Its atoms, where it is surely one tuple. */
  readonly tuple?: readonly Expr[];
  /** Whether that tuple is surely an integer. */
  readonly isInt?: boolean;
  /** Where it is one atom times a relation, those two. */
  readonly factors?: readonly [Expr, Relation];
}

export const op = (operator: OperatorName, ...args: Expr[]): Expr => build.op(operator, args);
export const relation = (arity: number, set: Expr): Relation => ({ arity, set });
export const empty = (arity: number): Relation => relation(arity, build.set(tupleType(arity), []));
export const tuple = (...atoms: Expr[]): Relation => ({
  arity: atoms.length,
  set: build.set(tupleType(atoms.length), [nested(atoms)]),
  tuple: atoms,
});

const isNone = ({ set }: Relation): boolean => set.kind === 'set' && set.args.length === 0;

export function union(...all: readonly Relation[]): Relation {
  return all.reduce((a, b) => {
    if (isNone(a) || isNone(b)) return isNone(a) ? b : a;
    const areListed = a.set.kind === 'set' && b.set.kind === 'set';
    return relation(
      a.arity,
      areListed ? build.set(tupleType(a.arity), [...a.set.args, ...b.set.args]) : op('union', a.set, b.set),
    );
  });
}

export const subset = (a: Relation, b: Relation): Expr =>
  a.tuple && b.tuple
    ? equal(a, b)
    : a.tuple
      ? build.member(nested(a.tuple), b.set)
      : op('subset', a.set, b.set);

export const equal = (a: Relation, b: Relation): Expr =>
  a.tuple && b.tuple ? build.equal(nested(a.tuple), nested(b.tuple)) : build.equal(a.set, b.set);

const NEGATIONS = new Map<OperatorName, OperatorName>([
  ['equal', 'notEqual'],
  ['notEqual', 'equal'],
  ['member', 'notMember'],
  ['subset', 'notSubset'],
]);

export function not(e: Expr): Expr {
  if (e.kind === 'boolean') return build.boolean(!e.value);
  const negation = e.kind === 'operator' && NEGATIONS.get(e.operator);
  return negation ? op(negation, ...e.args) : build.not(e);
}

export const disjoint = (a: Relation, b: Relation): Expr =>
  a.tuple ? not(subset(a, b)) : counts('no', relation(a.arity, op('intersection', a.set, b.set)));

export const allDisjoint = (all: readonly Relation[]): Expr =>
  build.and(all.flatMap((a, i) => all.slice(i + 1).map((b) => disjoint(a, b))));

/** Whether it has `no`, `some`, `one` or `lone` tuples; any other word allows any number. */
export function counts(word: string, { arity, set }: Relation): Expr {
  // prettier-ignore
  switch (word) {
    case 'no': return build.equal(set, empty(arity).set);
    case 'some': return op('notEqual', set, empty(arity).set);
    case 'one': return build.equal(op('card', set), build.integer(1));
    case 'lone': return op('lessEqual', op('card', set), build.integer(1));
    default: return build.TRUE;
  }
}

/** The operators that B lacks for some arities, and that then need a definition. */
export class Relations {
  constructor(private readonly machine: Machine) {}

  join(a: Relation, b: Relation): Relation {
    const arity = a.arity + b.arity - 2;
    if (a.tuple?.length === 1 && b.factors && sameExpr(a.tuple[0], b.factors[0])) return b.factors[1];
    if (a.arity === 1) return relation(arity, op('image', b.set, a.set));
    if (a.arity === 2)
      return relation(
        arity,
        b.arity === 1 ? op('image', op('inverse', a.set), b.set) : op('compose', a.set, b.set),
      );
    return this.rearranged('join', a, b, a.arity + b.arity - 1, a.arity - 1, (atoms) =>
      atoms.toSpliced(a.arity - 1, 1),
    );
  }

  product(a: Relation, b: Relation): Relation {
    if (a.tuple && b.tuple) return tuple(...a.tuple, ...b.tuple);
    if (a.arity > 1) return this.rearranged('product', a, b, a.arity + b.arity, a.arity, (atoms) => atoms);
    return { arity: 1 + b.arity, set: op('product', a.set, b.set), factors: a.tuple && [a.tuple[0], b] };
  }

  restrictRange(a: Relation, b: Relation): Relation {
    if (a.arity > 2) return this.rearranged('restrict', a, b, a.arity, a.arity - 1, (atoms) => atoms);
    return relation(a.arity, op(a.arity === 1 ? 'intersection' : 'restrictRange', a.set, b.set));
  }

  /** Of a row of atoms that starts with a tuple of `a` and ends, from `start` on, with one of `b`. */
  private rearranged(
    name: string,
    a: Relation,
    b: Relation,
    length: number,
    start: number,
    pick: (atoms: Expr[]) => Expr[],
  ): Relation {
    const { machine } = this;
    const set = machine.helper(`${name}_${a.arity}_${b.arity}`, { p: a.set, q: b.set }, (p, q) =>
      machine.scoped((declare) => {
        const variables = Array.from({ length }, (_, i) => declare(`x${i + 1}`, ATOM));
        const atoms = variables.map((variable) => build.name(variable));
        const where = build.and([
          build.member(nested(atoms.slice(0, a.arity)), p),
          build.member(nested(atoms.slice(start)), q),
        ]);
        return build.binder('collect', variables, where, nested(pick(atoms)));
      }),
    );
    return relation(pick(Array.from({ length }, () => set)).length, set);
  }
}
