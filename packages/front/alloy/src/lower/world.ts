import { INTEGER, build, relationType, setType, type Expr } from '@viab/ir';
import {
  INT,
  NONE,
  SEQ_INT,
  STRING,
  UNIV,
  type Command,
  type Field,
  type Sig,
  type Specification,
} from '../resolve/entities.js';
import { arityOf } from '../types/relational.js';
import { Integers } from './integers.js';
import { ATOM, Machine, tupleType } from './machine.js';
import { Relations, empty, op, relation, tuple, union, type Relation } from './relations.js';
import { scopesOf, type Scopes } from './scopes.js';
import { Time } from './time.js';

/** How a signature or field is kept. That of a `var` has the state as a further first column. */
export interface Stored extends Relation {
  readonly isVariable: boolean;
}

export const hasVariables = ({ sigs }: Specification): boolean =>
  sigs.some(({ qualifiers, fields }) => qualifiers.has('var') || fields.some(({ text }) => text.isVariable));

/** The atoms, signatures and fields of one command. */
export class World {
  readonly machine = new Machine();
  readonly relations = new Relations(this.machine);
  readonly scopes: Scopes;
  readonly integers: Integers;
  readonly time?: Time;
  readonly atoms: readonly Expr[];
  readonly stored = new Map<Sig | Field, Stored>();
  /** Whether every atom that a formula can meet is in `univ` at all times. */
  readonly isUniverseFixed: boolean;
  private readonly strings = new Map<string, Expr>();

  /** `pastDepth` is -1 for a command with no temporal operator. */
  constructor(
    readonly specification: Specification,
    command: Command,
    pastDepth: number,
  ) {
    const { machine } = this;
    const { sigs } = specification;
    const { span } = command.text;
    this.scopes = scopesOf(specification, command);
    this.integers = new Integers(machine, this.scopes.bitWidth, span);
    this.isUniverseFixed = !sigs.some((sig) => sig.parent === UNIV && sig.qualifiers.has('var'));

    const counts = new Map<Sig, number>();
    this.atoms = this.scopes.atoms.map((sig) => {
      const index = counts.set(sig, (counts.get(sig) ?? -1) + 1).get(sig);
      return machine.element(this.isSingleton(sig) ? ownName(sig, sig.name) : `${sig.name}_${index}`);
    });
    if (hasVariables(specification) || pastDepth >= 0)
      this.time = new Time(machine, this.scopes.steps, Math.max(pastDepth, 0) + 1, span);

    for (const sig of sigs) {
      if (!this.isSingleton(sig))
        this.store(sig, [sig.name, sig.module!.prefix + sig.name], 1, sig.qualifiers.has('var'));
      else
        this.stored.set(sig, {
          ...tuple(this.atoms[this.scopes.extents.get(sig)!.upper[0]]),
          isVariable: false,
        });
    }
    for (const field of sigs.flatMap(({ fields }) => fields)) {
      const { owner, name, type, text } = field;
      const isShared = sigs.some((sig) => sig !== owner && sig.fields.some((other) => other.name === name));
      const qualified = `${ownName(owner, owner.name)}_${name}`;
      const names = owner.module!.library
        ? [ownName(owner, name)]
        : isShared
          ? [qualified]
          : [name, qualified];
      this.store(field, names, arityOf(type) - Number(this.isSingleton(owner)), text.isVariable);
    }
  }

  /** Such a signature is its one atom, and its fields are kept without their first column. */
  isSingleton(sig: Sig): boolean {
    const extent = this.scopes.extents.get(sig);
    return sig.qualifiers.has('one') && !!extent?.isExact && extent.upper.length === 1;
  }

  /** With no instant, all that it ever holds. */
  current(entity: Sig | Field, instant?: Expr): Relation {
    const stored = this.stored.get(entity)!;
    if (!stored.isVariable) return stored;
    return relation(stored.arity, instant ? this.time!.at(stored.set, instant) : op('range', stored.set));
  }

  sig(sig: Sig, instant?: Expr): Relation {
    const { machine, integers } = this;
    if (sig === NONE) return empty(1);
    if (sig === INT) return integers.set();
    if (sig === SEQ_INT) return integers.indices(this.scopes.sequenceLength);
    if (sig === STRING)
      return relation(
        1,
        machine.helper('String', {}, () => empty(1).set),
      );
    if (sig !== UNIV) return this.current(sig, instant);
    const roots = [...this.specification.sigs.filter(({ parent }) => parent === UNIV), INT, STRING];
    const all = (at?: Expr): Expr => union(...roots.map((root) => this.sig(root, at))).set;
    return relation(
      1,
      instant && !this.isUniverseFixed
        ? machine.helper('univ_at', { t: instant }, all)
        : machine.helper('univ', {}, all),
    );
  }

  field(field: Field, instant: Expr): Relation {
    const own = this.current(field, instant);
    return this.isSingleton(field.owner) ? this.relations.product(this.sig(field.owner), own) : own;
  }

  /** The literal is given with its quotes. */
  string(literal: string): Expr {
    if (!this.strings.has(literal))
      this.strings.set(literal, this.machine.element(`string_${literal.slice(1, -1).slice(0, 20)}`, literal));
    return this.strings.get(literal)!;
  }

  /** `String` holds the literals that the command turned out to use, and as many more as its scope asks. */
  closeStrings(): void {
    this.machine.redefine('String', () => {
      for (let i = 0; this.strings.size < this.scopes.strings; i++) this.string(`"String${i}"`);
      return build.set(ATOM, [...this.strings.values()]);
    });
  }

  always(formula: (instant: Expr) => Expr): Expr {
    return this.time ? this.time.always(formula) : formula(START);
  }

  private store(entity: Sig | Field, names: readonly string[], arity: number, isVariable: boolean): void {
    const type = isVariable ? relationType(INTEGER, tupleType(arity)) : setType(tupleType(arity));
    this.stored.set(entity, { arity, set: this.machine.constant(names, type, entity.span), isVariable });
  }
}

export const START = build.integer(0);

/** Names in viab's own modules are told apart by the module's alias. */
const ownName = ({ module }: Sig, name: string): string =>
  module!.library === 'util/ordering' ? module!.prefix + name : name;
