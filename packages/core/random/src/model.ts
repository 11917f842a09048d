import {
  INTEGER,
  AssertionFailed,
  IllDefined,
  NOWHERE,
  Undecided,
  build,
  type Claim,
  type Definition,
  type Expr,
  type Model,
  type Operation,
  type OperatorName,
  type SetValue,
  type Substitution,
  type Type,
} from '@viab/ir';
import { Evaluator, exploreReference, literal } from '@viab/values';
import { Dice } from './dice.js';
import { Formulas } from './formulas.js';
import { assignment, substitution, type Target } from './substitutions.js';
import { Properties } from './temporal.js';
import { World, type RandomOptions } from './world.js';

export type { RandomOptions };

const MOST_STATES = 120;
/** Keeps the reference evaluator from spending long on a draft that is then thrown away. */
const BUDGET = 400_000;

const op = (name: OperatorName, ...args: Expr[]): Expr => build.op(name, args);

function worldOf(dice: Dice, options: RandomOptions): World {
  const { illDefined = true, bigIntegers = true, temporal = true } = options;
  return new World(dice, {
    illDefined: illDefined && dice.chance(0.3),
    bigIntegers: bigIntegers && dice.chance(0.3),
    temporal,
  });
}

/** A well-typed model whose states are few enough for the reference evaluator to find them all. */
export function randomModel(seed: number, options: RandomOptions = {}): Model {
  const dice = new Dice(seed);
  for (;;) {
    try {
      const model = draft(worldOf(dice, options));
      const { states, violations } = exploreReference(model, MOST_STATES, BUDGET);
      const isIllDefined = violations.some(({ verdict }) => verdict === 'well-definedness');
      if (isIllDefined && options.illDefined === false) continue;
      if (states.length > 2 || dice.chance(0.1)) return model;
    } catch (fault) {
      if (!(fault instanceof Undecided)) throw fault;
    }
  }
}

/**
 * A model with one state and one operation, whose result is a random formula over random variables. The reference
 * evaluator finds its value, or that it is ill-defined.
 */
export function randomFormula(seed: number, options: RandomOptions = {}): Model {
  const dice = new Dice(seed);
  for (;;) {
    const world = worldOf(dice, options);
    const variables = dice.several(1, 4, () => world.declare('v', world.type()));
    const risk = world.options.illDefined ? 0.9 : 0;
    dice.several(0, 2, () => define(new Formulas(world, variables, [...world.definitions], risk)));
    const formulas = new Formulas(world, variables, world.definitions, risk);
    const values = variables.map(({ type }) => world.literal(type));
    const formula = dice.chance(0.5)
      ? formulas.featured(dice.between(1, 3))
      : formulas.of(formulas.nearbyType(), dice.between(1, 4));
    const result = world.declare('r', formula.type);
    const evaluator = new Evaluator(world, BUDGET);
    try {
      evaluator.evaluate(
        formula,
        new Map(variables.map(({ name }, i) => [name, evaluator.evaluate(values[i])])),
      );
    } catch (fault) {
      if (fault instanceof Undecided) continue;
      if (!(fault instanceof IllDefined || fault instanceof AssertionFailed)) throw fault;
    }
    return build.model({
      ...signature(world),
      variables,
      initialisation: build.parallel(variables.map((variable, i) => build.assign(variable, values[i]))),
      operations: [
        build.operation({ name: 'evaluate', results: [result], body: build.assign(result, formula) }),
      ],
    });
  }
}

const signature = ({
  sets,
  freeTypes,
  definitions,
}: World): Pick<Model, 'name' | 'sets' | 'freeTypes' | 'definitions'> => ({
  name: 'Random',
  sets,
  freeTypes,
  definitions,
});

/** Adds a definition to the world. A recursive one counts its first parameter down. */
function define(formulas: Formulas): Definition {
  const { dice, world } = formulas;
  const name = world.name('def');
  const type = dice.oneOf<Type>([2, () => formulas.nearbyType()], [1, () => build.TRUE.type]);
  const parameters = dice.several(0, 2, () => world.declare('a', formulas.nearbyType()));
  let body: Expr;
  if (dice.chance(0.3)) {
    const [count, rest] = [world.declare('n', INTEGER), world.declare('t', type)];
    const inner = formulas.with([count, ...parameters]);
    const args = [
      op('subtract', build.name(count), build.integer(1)),
      ...parameters.map((parameter) => inner.of(parameter.type, 1)),
    ];
    const deeper = build.letIn(
      rest,
      { kind: 'call', name, args, type, span: NOWHERE },
      inner.with([rest]).of(type, 1),
    );
    body = build.conditional(
      build.member(build.name(count), op('interval', build.integer(1), build.integer(3))),
      deeper,
      inner.of(type, 1),
    );
    parameters.unshift(count);
  } else body = formulas.with(parameters).of(type, 2);
  world.definitions.push({ name, span: NOWHERE, parameters, body });
  return world.definitions.at(-1)!;
}

/** A set of a few values of the type, written as a typing invariant would write it. */
function rangeOf(world: World, type: Type, isOuter = true): Expr {
  const { dice } = world;
  const inner = (of: Type): Expr => rangeOf(world, of, false);
  const listed = (): Expr =>
    build.set(
      type,
      dice.several(2, isOuter ? 4 : 2, () => world.literal(type)),
    );
  if (!isOuter && ['set', 'pair', 'record'].includes(type.kind)) return listed();
  switch (type.kind) {
    case 'integer': {
      const low = dice.pick([0, 0, 1, -1]);
      return dice.chance(0.85)
        ? op('interval', build.integer(low), build.integer(low + (isOuter ? dice.between(2, 4) : 1)))
        : listed();
    }
    case 'boolean':
    case 'given':
      return build.carrier(type);
    case 'pair':
      return op('product', inner(type.left), inner(type.right));
    case 'record':
      return build.struct(type.fields.map(({ name, type: of }) => ({ name, value: inner(of) })));
    case 'set': {
      const { element } = type;
      if (element.kind !== 'pair') return op('subsets', inner(element));
      if (element.left.kind === 'integer' && dice.chance(0.5))
        return op('injectiveSequences', inner(element.right));
      const arrow = dice.pick<OperatorName>([
        'totalFunctions',
        'totalFunctions',
        'partialFunctions',
        'partialFunctions',
        'partialInjections',
        'relations',
      ]);
      const isLarge = element.left.kind === 'given' && element.right.kind === 'given';
      return op(
        arrow === 'relations' && isLarge ? 'totalFunctions' : arrow,
        inner(element.left),
        inner(element.right),
      );
    }
    default:
      return listed();
  }
}

function operation(formulas: Formulas, targets: readonly Target[]): Operation {
  const { dice, world } = formulas;
  const parameters = dice.chance(0.5)
    ? dice.several(1, 2, () => world.declare('p', formulas.nearbyType()))
    : [];
  const results = dice.chance(0.15) ? [world.declare('r', formulas.nearbyType())] : [];
  const guard =
    parameters.length > 0
      ? formulas.where(parameters, 1)
      : dice.chance(0.5)
        ? formulas.predicate(2)
        : build.TRUE;
  const inner = formulas.with(parameters);
  const parts = [
    substitution(inner, targets, dice.between(0, 3)),
    ...results.map((variable) => assignment(inner, { variable })),
  ];
  const body = dice.chance(0.5) ? build.parallel(parts) : build.sequential(parts);
  return build.operation({ name: world.name('op'), parameters, results, guard, body });
}

function draft(world: World): Model {
  const { dice } = world;
  const risk = world.options.illDefined ? 0.25 : 0;
  const constants = dice.chance(0.4) ? dice.several(1, 2, () => world.declare('k', world.type(1))) : [];
  const assumptions =
    constants.length > 0 ? [{ predicate: new Formulas(world, [], [], risk).where(constants, 1) }] : [];
  dice.several(0, 1, () => define(new Formulas(world, constants, [], risk)));
  const fixed = new Formulas(world, constants, [...world.definitions], risk);

  const variables = dice.several(1, 3, () => world.declare('v', world.type()));
  const targets = variables.map((variable) => ({ variable, range: rangeOf(world, variable.type) }));
  dice.several(0, 1, () => define(fixed.with(variables)));
  const formulas = new Formulas(world, [...constants, ...variables], world.definitions, risk);

  const initial = ({ variable, range }: Required<Target>): Substitution => {
    const chosen = world.declare('c', variable.type);
    const members = (new Evaluator(world).evaluate(range) as SetValue).items;
    return dice.oneOf(
      [6, () => build.assign(variable, literal(dice.pick(members), variable.type, world.freeTypes))],
      [1, () => build.assign(variable, fixed.of(variable.type, 1))],
      [
        members.length < 10 && 1.5,
        () =>
          build.any(
            [chosen],
            build.member(build.name(chosen), range),
            build.assign(variable, build.name(chosen)),
          ),
      ],
    );
  };
  const likely = (): Claim => ({
    ...(dice.chance(0.5) && { name: world.name('claim') }),
    predicate: build.or([formulas.predicate(2), formulas.predicate(1)]),
  });
  const typing = targets.map(({ variable, range }) => ({
    predicate: build.member(build.name(variable), range),
  }));
  const operations = dice.several(1, 4, () => operation(formulas, targets));
  const properties = new Properties(formulas, variables, operations);
  const isTemporal = world.options.temporal && dice.chance(0.3);
  return build.model({
    ...signature(world),
    constants,
    assumptions,
    variables,
    initialisation: (dice.chance(0.8) ? build.parallel : build.sequential)(targets.map(initial)),
    operations,
    invariants: [...typing.filter(() => dice.chance(0.8)), ...(dice.chance(0.25) ? [likely()] : [])],
    assertions: dice.chance(0.1) ? [likely()] : [],
    ...(dice.chance(0.08) && { goal: build.and([formulas.predicate(1), formulas.predicate(1)]) }),
    ...(dice.chance(isTemporal ? 0.8 : 0.3) && {
      mayStop: dice.chance(0.7) ? build.TRUE : formulas.predicate(1),
    }),
    ...(!isTemporal && dice.chance(0.08) && { stateConstraint: likely().predicate }),
    ...(!isTemporal &&
      dice.chance(0.04) && { stepConstraint: build.or([properties.change(), formulas.predicate(1)]) }),
    ...(isTemporal && {
      temporal: dice.several(1, 2, () => properties.property(world.name('Property'))),
      fairness: dice.chance(0.3) ? dice.several(1, 2, () => properties.fairness()) : [],
      paths: dice.pick(['finite', 'finite', 'finite', 'extended', 'stuttering'] as const),
    }),
  });
}
