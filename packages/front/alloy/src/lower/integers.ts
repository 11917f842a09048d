// Alloy's integers are atoms, and its arithmetic wraps around at the bit width.
import { INTEGER, build, pairType, refuse, type Expr, type Span } from '@viab/ir';
import { ATOM, type Machine } from './machine.js';
import { op, relation, tuple, type Relation } from './relations.js';

/** Wider integers can be computed with, but are too many to be atoms. */
const WIDEST_ATOMS = 12;
const { integer, conditional } = build;

export class Integers {
  readonly min: bigint;
  readonly max: bigint;
  private readonly width: number;
  private all?: readonly Expr[];

  constructor(
    private readonly machine: Machine,
    private readonly bitWidth: number,
    private readonly command: Span,
  ) {
    this.width = Math.max(bitWidth, 1);
    this.min = -(1n << BigInt(this.width - 1));
    this.max = -this.min - 1n;
  }

  /** Whether the bit width bears on the command. */
  get areUsed(): boolean {
    return this.all !== undefined || this.machine.uses('wrap');
  }

  get areIndices(): boolean {
    return this.machine.uses('seq_Int');
  }

  /** The atoms from the least integer on; a machine has them only if it needs them. */
  private get atoms(): readonly Expr[] {
    if (this.bitWidth > WIDEST_ATOMS)
      refuse(
        'A030',
        `integers of more than ${WIDEST_ATOMS} bits are not supported as members of sets`,
        this.command,
        'lower the scope of Int',
      );
    return (this.all ??= Array.from({ length: this.bitWidth === 0 ? 0 : 2 ** this.bitWidth }, (_, i) => {
      const value = this.min + BigInt(i);
      return this.machine.element(value < 0n ? `int_m${-value}` : `int_${value}`, String(value));
    }));
  }

  set(): Relation {
    return relation(
      1,
      this.machine.helper('Int', {}, () => build.set(ATOM, this.atoms)),
    );
  }

  indices(length: number): Relation {
    const zero = Number(-this.min);
    return relation(
      1,
      this.machine.helper('seq_Int', {}, () => build.set(ATOM, this.atoms.slice(zero, zero + length))),
    );
  }

  successors(): Relation {
    const pairs = (): Expr[] => this.atoms.slice(1).map((atom, i) => build.pair(this.atoms[i], atom));
    return relation(
      2,
      this.machine.helper('int_next', {}, () => build.set(pairType(ATOM, ATOM), pairs())),
    );
  }

  literal(value: bigint): Expr {
    return integer(BigInt.asIntN(this.width, value));
  }

  wrap(number: Expr): Expr {
    return this.machine.helper('wrap', { n: number }, (n) =>
      op('subtract', op('bitAnd', op('add', n, integer(-this.min)), this.mask), integer(-this.min)),
    );
  }

  toRelation(number: Expr): Relation {
    if (number.kind === 'integer' && this.bitWidth > 0)
      return tuple(this.atoms[Number(number.value - this.min)]);
    return relation(
      1,
      this.machine.helper('int_atom', { n: number }, (n) =>
        op('image', op('inverse', this.values()), build.set(INTEGER, [n])),
      ),
    );
  }

  /** The sum of the integers in a set. */
  toNumber({ set, tuple: atoms, isInt }: Relation): Expr {
    if (atoms && isInt) return build.apply(this.values(), atoms[0]);
    return this.machine.helper('int_sum', { s: set }, (s) =>
      this.machine.scoped((declare) => {
        const atom = declare('i', ATOM);
        const where = build.member(build.name(atom), op('intersection', s, this.set().set));
        return this.wrap(build.binder('sum', [atom], where, build.apply(this.values(), build.name(atom))));
      }),
    );
  }

  /** Alloy's division and shifts are total; these are the values that its circuits give. */
  arithmetic(operator: string, left: Expr, right: Expr): Expr {
    const define = (name: string, body: (m: Expr, n: Expr) => Expr): Expr =>
      this.machine.helper(name, { m: left, n: right }, (m, n) => this.wrap(body(m, n)));
    const is = (operator: 'equal' | 'less', e: Expr): Expr => op(operator, e, integer(0));
    const scale = (n: Expr): Expr =>
      op('power', integer(2), op('bitAnd', n, integer(2 ** Math.ceil(Math.log2(this.width)) - 1)));
    // prettier-ignore
    switch (operator) {
      case 'fun/add': return this.wrap(op('add', left, right));
      case 'fun/sub': return this.wrap(op('subtract', left, right));
      case 'fun/mul': return this.wrap(op('multiply', left, right));
      case 'fun/div':
        return define('int_div', (m, n) =>
          conditional(is('equal', n), conditional(is('equal', m), m, conditional(is('less', m), integer(1), integer(-1))), op('divide', m, n)));
      case 'fun/rem':
        return define('int_rem', (m, n) => conditional(is('equal', n), m, op('subtract', m, op('multiply', n, op('divide', m, n)))));
      case '<<': return define('int_shl', (m, n) => op('multiply', m, scale(n)));
      case '>>>': return define('int_shr', (m, n) => op('divide', op('bitAnd', m, this.mask), scale(n)));
      default: return define('int_sha', (m, n) => op('divide', op('bitAnd', m, op('negate', scale(n))), scale(n)));
    }
  }

  private get mask(): Expr {
    return integer(this.max - this.min);
  }

  private values(): Expr {
    const pairs = (): Expr[] => this.atoms.map((atom, i) => build.pair(atom, integer(this.min + BigInt(i))));
    return this.machine.helper('int_value', {}, () => build.set(pairType(ATOM, INTEGER), pairs()));
  }
}
