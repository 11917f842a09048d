// What the declarations of signatures and fields say.
import { build, pairType, type Expr } from '@viab/ir';
import {
  multiplicityOf,
  subterms,
  type Field,
  type Sig,
  type Term,
  type Type,
  type Variable,
} from '../resolve/entities.js';
import { columns, product, typeOfSig } from '../types/relational.js';
import { conforms } from './declarations.js';
import { binding, type Context, type Lowering } from './formulas.js';
import { ATOM } from './machine.js';
import {
  allDisjoint,
  counts,
  disjoint,
  equal,
  op,
  relation,
  subset,
  tuple,
  union,
  type Relation,
} from './relations.js';
import type { World } from './world.js';

const at = (instant: Expr): Context => ({ instant, bindings: new Map() });

const listed = ({ atoms }: World, indices: readonly number[]): Relation =>
  relation(
    1,
    build.set(
      ATOM,
      indices.toSorted((a, b) => a - b).map((index) => atoms[index]),
    ),
  );

/** That it always lies within a set that does not change. This is what gives the solver its bounds. */
function bounded(world: World, entity: Sig | Field, bound: Relation): Expr {
  const stored = world.stored.get(entity)!;
  return stored.isVariable
    ? op('subset', stored.set, op('product', world.time!.states, bound.set))
    : subset(stored, bound);
}

function subsetSignature(world: World, sig: Sig): Expr[] {
  const whole = (instant?: Expr): Relation => union(...sig.supersets!.map((one) => world.sig(one, instant)));
  const relate = sig.text!.relation === '=' ? equal : subset;
  const always = world.always((t) => relate(world.sig(sig, t), whole(t)));
  return always.kind === 'binder' ? [bounded(world, sig, whole()), always] : [always];
}

function primitiveSignature(world: World, sig: Sig): Expr[] {
  const { extents } = world.scopes;
  const { lower, upper, size } = extents.get(sig)!;
  const { children } = sig;
  const ever = (one: Sig): Relation => world.sig(one);
  const parts: Expr[] = [];
  if (lower.length === upper.length && !sig.qualifiers.has('var')) {
    if (!world.isSingleton(sig)) parts.push(equal(ever(sig), listed(world, upper)));
  } else parts.push(bounded(world, sig, listed(world, upper)));
  if (upper.length > size && !sig.qualifiers.has('one'))
    parts.push(op('lessEqual', op('card', ever(sig).set), build.integer(size)));
  if (children.length === 0) return parts;

  const together = (instant?: Expr): Relation => union(...children.map((child) => world.sig(child, instant)));
  parts.push(
    world.always((t) =>
      sig.qualifiers.has('abstract')
        ? equal(world.sig(sig, t), together(t))
        : subset(together(t), world.sig(sig, t)),
    ),
  );
  // An atom never moves to another signature.
  children.forEach((a, i) => {
    const own = new Set(extents.get(a)!.upper);
    for (const b of children.slice(i + 1))
      if (extents.get(b)!.upper.some((atom) => own.has(atom))) parts.push(disjoint(ever(a), ever(b)));
  });
  if (!sig.qualifiers.has('abstract') && children.some((child) => child.qualifiers.has('var')))
    parts.push(
      world.always((t) =>
        op('subset', op('intersection', world.sig(sig, t).set, together().set), together(t).set),
      ),
    );
  return parts;
}

export function signatureFacts(world: World, sig: Sig): Expr[] {
  const multiplicity = world.isSingleton(sig)
    ? undefined
    : ['one', 'lone', 'some'].find((word) => sig.qualifiers.has(word));
  return [
    ...(sig.supersets ? subsetSignature(world, sig) : primitiveSignature(world, sig)),
    ...(multiplicity ? [world.always((t) => counts(multiplicity, world.sig(sig, t)))] : []),
  ];
}

/** The formula for every atom of the signature, as `this`, and at every instant. */
function forEachAtom(
  { world }: Lowering,
  sig: Sig,
  formula: (context: Context, self: Relation) => Expr,
): Expr {
  return world.always((instant) => {
    const all = world.sig(sig, instant);
    const body = (self: Relation): Expr =>
      formula(
        binding(at(instant), sig.self!, (t) => (sig.qualifiers.has('one') ? world.sig(sig, t) : self)),
        self,
      );
    if (sig.qualifiers.has('one')) return body(all);
    return world.machine.scoped((declare) => {
      const self = declare('this', ATOM, sig.span);
      return build.forall([self], build.member(build.name(self), all.set), body(tuple(build.name(self))));
    });
  });
}

const mentions = (term: Term, variable: Variable): boolean =>
  term.kind === 'variable'
    ? term.variable === variable
    : subterms(term).some((inner) => mentions(inner, variable));

function everOfType(world: World, type: Type): Relation {
  return union(
    ...type.map((row) =>
      row.map((sig) => world.sig(sig)).reduceRight((rest, first) => world.relations.product(first, rest)),
    ),
  );
}

export function fieldFacts(lowering: Lowering, field: Field): Expr[] {
  const { world } = lowering;
  const { relations } = world;
  const { owner, bound, text, span } = field;
  const isSingleton = world.isSingleton(owner);
  const valueOf = (self: Relation, instant: Expr): Relation =>
    relations.join(self, world.field(field, instant));
  const typed = (): Expr =>
    bounded(world, field, everOfType(world, isSingleton ? columns(field.type, 1) : field.type));
  const parts: Expr[] = [];

  const multiplicity = multiplicityOf(bound);
  if (isSingleton || multiplicity === 'exactly' || mentions(bound, owner.self!)) {
    if (!isSingleton)
      parts.push(
        typed(),
        world.always((t) => op('subset', op('domain', world.field(field, t).set), world.sig(owner, t).set)),
      );
    const each = forEachAtom(lowering, owner, (context, self) =>
      conforms(lowering, valueOf(self, context.instant), bound, context),
    );
    parts.push(...(isSingleton && each.kind === 'binder' ? [typed(), each] : [each]));
  } else {
    const type = typeOfSig(owner);
    const arrow: Term = {
      kind: 'arrow',
      args: [{ kind: 'sig', sig: owner, type, span }, multiplicity ? subterms(bound)[0] : bound],
      multiplicities: ['set', multiplicity ?? 'set'],
      type: product(type, bound.type!),
      span,
    };
    const whole = world.always((t) => conforms(lowering, world.field(field, t), arrow, at(t)));
    parts.push(...(whole.kind === 'binder' ? [typed(), whole] : [whole]));
  }

  if (text.hasDisjointValues && !owner.qualifiers.has('one')) {
    const others = (self: Relation, t: Expr): Relation =>
      relation(1, op('difference', world.sig(owner, t).set, self.set));
    parts.push(
      forEachAtom(lowering, owner, ({ instant }, self) =>
        disjoint(valueOf(self, instant), valueOf(others(self, instant), instant)),
      ),
    );
  }
  const siblings = owner.fields.filter((other) => other.text === text);
  if (text.areDisjoint && siblings.at(-1) === field)
    parts.push(world.always((t) => allDisjoint(siblings.map((one) => world.field(one, t)))));
  return parts;
}

/** The atoms of an ordered signature, if they can be taken in their own order: nothing tells them apart, or `enum` does. */
function fixedOrder(world: World, { module }: Sig): Expr[] | undefined {
  let sig = module!.library === 'util/ordering' ? module!.parameters.get('elem') : undefined;
  // In Alloy, an ordered subset signature takes all the atoms that it could hold.
  while (sig?.supersets?.length === 1) [sig] = sig.supersets;
  const extent = sig && world.scopes.extents.get(sig);
  if (!sig || !extent || extent.upper.length === 0) return undefined;
  const areAlike = sig.children.every((child) => world.scopes.extents.get(child)!.lower.length === 0);
  return areAlike || (sig.qualifiers.has('enum') && sig === module!.parameters.get('elem'))
    ? extent.upper.map((index) => world.atoms[index])
    : undefined;
}

export function appendedFact(lowering: Lowering, sig: Sig): Expr {
  const { world } = lowering;
  const order = fixedOrder(world, sig);
  if (!order)
    return sig.fact
      ? forEachAtom(lowering, sig, (context) => lowering.formula(sig.fact!, context))
      : build.TRUE;
  const [least, successor] = sig.fields.map((field) => world.current(field));
  const steps = order.slice(1).map((atom, i) => build.pair(order[i], atom));
  const ordered = sig.module!.parameters.get('elem')!;
  const isFull = ordered.supersets
    ? equal(world.sig(ordered), relation(1, build.set(ATOM, order)))
    : build.TRUE;
  return build.and([
    isFull,
    equal(least, tuple(order[0])),
    build.equal(successor.set, build.set(pairType(ATOM, ATOM), steps)),
  ]);
}
