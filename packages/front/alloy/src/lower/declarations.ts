// Multiplicities, and the variables that are declared with them.
import {
  build,
  isTrue,
  setType,
  type Declaration as Local,
  type Expr,
  type OperatorName,
  type Span,
  type Type,
} from '@viab/ir';
import {
  INT,
  isArrowWithMultiplicity,
  multiplicityOf,
  type Declaration,
  type Term,
  type TermOf,
} from '../resolve/entities.js';
import { descends } from '../types/relational.js';
import { binding, type Context, type Lowered, type Lowering } from './formulas.js';
import { ATOM, nested, tupleType } from './machine.js';
import {
  allDisjoint,
  counts,
  equal,
  not,
  op,
  relation,
  subset,
  tuple,
  union,
  type Relation,
} from './relations.js';
import type { World } from './world.js';

/** The arrows that B has too, by their two multiplicities. */
const ARROWS = new Map<string, OperatorName>([
  ['set,some', 'totalRelations'],
  ['some,set', 'surjectiveRelations'],
  ['some,some', 'totalSurjectiveRelations'],
  ['set,lone', 'partialFunctions'],
  ['set,one', 'totalFunctions'],
  ['lone,lone', 'partialInjections'],
  ['lone,one', 'totalInjections'],
  ['some,lone', 'partialSurjections'],
  ['some,one', 'totalSurjections'],
  ['one,lone', 'partialBijections'],
  ['one,one', 'totalBijections'],
]);

const isPlain = (bound: Term): boolean =>
  !isArrowWithMultiplicity(bound) && (multiplicityOf(bound) ?? 'set') === 'set';

/** Whether the relation lies in the bound, and has its multiplicities. */
export function conforms(lowering: Lowering, value: Relation, bound: Term, context: Context): Expr {
  if (isArrowWithMultiplicity(bound)) return conformsToArrow(lowering, value, bound, context);
  const [multiplicity = 'set', whole] = [multiplicityOf(bound), lowering.relation(bound, context)];
  if (multiplicity === 'exactly') return equal(value, whole);
  return build.and([subset(value, whole), value.tuple ? build.TRUE : counts(multiplicity, value)]);
}

function conformsToArrow(
  lowering: Lowering,
  value: Relation,
  arrow: TermOf<'arrow'>,
  context: Context,
): Expr {
  const { machine, relations, integers } = lowering.world;
  const { args } = arrow;
  const multiplicities = arrow.multiplicities.map((one) => (one === 'seq' ? 'lone' : one));
  const sides = args.map((arg) => lowering.relation(arg, context));
  const known = sides[0].arity === 1 ? ARROWS.get(multiplicities.join()) : undefined;
  const isDirect = known && (sides[1].arity === 1 || isPlain(args[1]) || multiplicities[0] === 'set');

  /** What is joined to each tuple of one side has the multiplicity and the bound of the other. */
  const forEach = (side: 0 | 1): Expr =>
    machine.scoped((declare) => {
      const other = 1 - side;
      const multiplicity = isDirect ? 'set' : multiplicities[other];
      if (multiplicity === 'set' && isPlain(args[other])) return build.TRUE;
      const variables = Array.from({ length: sides[side].arity }, () => declare('x', ATOM));
      const atoms = variables.map((variable) => build.name(variable));
      const rest =
        side === 0
          ? atoms.reduce((row, atom) => relations.join(tuple(atom), row), value)
          : atoms.reduceRight((row, atom) => relations.join(row, tuple(atom)), value);
      // Alloy looks only at the tuples that, taken alone, have the multiplicities of their side.
      const alone =
        atoms.length > 1 && !isPlain(args[side])
          ? conforms(lowering, tuple(...atoms), args[side], context)
          : build.TRUE;
      const inner = isPlain(args[other]) ? build.TRUE : conforms(lowering, rest, args[other], context);
      return build.forall(
        variables,
        build.and([subset(tuple(...atoms), sides[side]), alone]),
        build.and([counts(multiplicity, rest), inner]),
      );
    });

  const whole = isDirect
    ? build.member(value.set, op(known, sides[0].set, sides[1].set))
    : subset(value, relations.product(sides[0], sides[1]));
  const parts = [whole, forEach(0), forEach(1)];
  if (arrow.multiplicities[1] !== 'seq') return build.and(parts);
  const indices = relation(1, op('domain', value.set));
  const allowed = union(
    integers.toRelation(build.integer(0)),
    relations.join(indices, integers.successors()),
  );
  return build.and([...parts, subset(indices, allowed)]);
}

export function totalOrder({ machine }: World, [elements, first, next]: readonly Relation[]): Expr {
  return machine.helper(
    'total_order',
    { s: elements.set, least: first.set, step: next.set },
    (s, least, step) =>
      build.and([
        counts('one', relation(1, least)),
        build.member(step, op('partialInjections', s, op('difference', s, least))),
        build.equal(s, op('union', least, op('image', op('transitiveClosure', step), least))),
      ]),
  );
}

export interface Declared {
  readonly names: readonly Expr[];
  readonly values: readonly Relation[];
  readonly conditions: readonly Expr[];
  readonly context: Context;
}

/** Gives each variable a name from `declare`, as an atom if it is one and otherwise as a set. */
export function declareAll(
  lowering: Lowering,
  declarations: readonly Declaration[],
  outer: Context,
  declare: (name: string, type: Type, span: Span) => Expr,
): Declared {
  const [names, values, conditions]: [Expr[], Relation[], Expr[]] = [[], [], []];
  let context = outer;
  for (const { variables, bound, areDisjoint } of declarations) {
    const arity = bound.type![0].length;
    const isAtom = multiplicityOf(bound) === 'one';
    const own = variables.map((variable): Relation => {
      const name = declare(variable.name, isAtom ? ATOM : setType(tupleType(arity)), variable.span);
      const value = isAtom ? { ...tuple(name), isInt: holdsOnlyIntegers(bound) } : relation(arity, name);
      names.push(name);
      conditions.push(conforms(lowering, value, bound, context));
      context = binding(context, variable, () => value);
      return value;
    });
    values.push(...own);
    if (areDisjoint) conditions.push(allDisjoint(own));
  }
  return { names, values, conditions: conditions.filter((condition) => !isTrue(condition)), context };
}

/** The declared type of a parameter or result binds nothing, so only signatures and fields are trusted. */
function holdsOnlyIntegers(term: Term): boolean {
  if (term.kind === 'sig') return term.type!.every(([sig]) => descends(sig, INT));
  if (term.kind !== 'operator') return false;
  if (term.operator === '&') return term.args.some(holdsOnlyIntegers);
  return (term.operator === '-' || term.operator === 'one of') && holdsOnlyIntegers(term.args[0]);
}

export function quantified(
  lowering: Lowering,
  { quantifier, declarations, body }: TermOf<'quantified'>,
  outer: Context,
): Lowered {
  const { machine, integers } = lowering.world;
  return machine.scoped((declare) => {
    const variables: Local[] = [];
    const { names, conditions, context } = declareAll(lowering, declarations, outer, (name, type, span) => {
      variables.push(declare(name, type, span));
      return build.name(variables.at(-1)!);
    });
    const where = build.and(conditions);
    if (quantifier === 'sum')
      return integers.wrap(build.binder('sum', variables, where, lowering.number(body, context)));
    const holds = lowering.formula(body, context);
    if (quantifier === 'all') return build.forall(variables, where, holds);
    const both = build.and([where, holds]);
    if (quantifier === 'some') return build.exists(variables, both);
    if (quantifier === 'no') return not(build.exists(variables, both));
    const solutions = relation(names.length, build.binder('collect', variables, both, nested(names)));
    return quantifier === 'comprehension' ? solutions : counts(quantifier, solutions);
  });
}
