import {
  INTEGER,
  NOWHERE,
  RELATION_SETS,
  build,
  isOperator,
  sidesOf,
  isRelationType,
  type Declaration,
  type Expr,
  type Substitution,
} from '@viab/ir';
import type { Formulas } from './formulas.js';

/** A name that may be assigned. One with a `range` is mostly kept in it, so that the model has few states. */
export interface Target {
  readonly variable: Declaration;
  readonly range?: Expr;
}

export function assignment(formulas: Formulas, { variable, range }: Target): Substitution {
  const { dice, world } = formulas;
  const { type } = variable;
  if (!range) return build.assign(variable, formulas.of(type, 2));
  const own = build.name(variable);
  const chosen = world.declare('c', type);
  const checked = (value: Expr): Substitution =>
    dice.oneOf(
      [2, () => build.select(build.member(value, range), build.assign(variable, value))],
      [2, () => build.ifThen(build.member(value, range), build.assign(variable, value))],
      [
        1,
        () =>
          build.any(
            [chosen],
            build.and([build.equal(build.name(chosen), value), build.member(build.name(chosen), range)]),
            build.assign(variable, build.name(chosen)),
          ),
      ],
      [world.isSmall(type) ? 10 : 0.7, () => build.assign(variable, value)],
    );
  const counted = (): Substitution => {
    const following = build.op('add', [own, build.integer(1)]);
    return build.assign(
      variable,
      build.conditional(build.member(following, range), following, build.op('min', [range])),
    );
  };
  const updated = (): Expr => {
    const { left, right } = sidesOf(type);
    return build.update(own, formulas.of(left, 0), formulas.of(right, 1));
  };
  const isFunction = isOperator(range, ...(Object.keys(RELATION_SETS) as (keyof typeof RELATION_SETS)[]));
  return dice.oneOf(
    [4, () => checked(formulas.of(type, dice.between(0, 2)))],
    [type.kind === 'integer' && 3, counted],
    [
      type.kind === 'set' && 3,
      () => checked(build.op(dice.pick(['union', 'union', 'difference']), [own, formulas.of(type, 0)])),
    ],
    [isRelationType(type) && (isFunction ? 5 : 1), () => checked(updated())],
    [
      1.5,
      () =>
        build.any(
          [chosen],
          build.and([
            build.member(build.name(chosen), range),
            ...dice.several(0, 1, () => formulas.with([chosen]).predicate(1)),
          ]),
          build.assign(variable, build.name(chosen)),
        ),
    ],
  );
}

/** It writes only the targets, and reads only the names of `formulas`. */
export function substitution(formulas: Formulas, targets: readonly Target[], depth: number): Substitution {
  const { dice, world } = formulas;
  if (targets.length === 0) return build.skip();
  if (depth <= 0) return assignment(formulas, dice.pick(targets));
  const part = (): Substitution => substitution(formulas, targets, depth - 1);

  function parallel(): Substitution {
    const shuffled = dice.shuffled(targets);
    const cut = dice.between(1, shuffled.length - 1);
    return build.parallel(
      [shuffled.slice(0, cut), shuffled.slice(cut)].map((share) => substitution(formulas, share, depth - 1)),
    );
  }

  function any(): Substitution {
    const variables = formulas.boundVariables();
    return build.any(
      variables,
      formulas.where(variables, 1),
      substitution(formulas.with(variables), targets, depth - 1),
    );
  }

  function local(): Substitution {
    const variable = world.declare('l', formulas.nearbyType());
    const rest = substitution(
      formulas.with([variable]),
      dice.chance(0.5) ? targets : [...targets, { variable }],
      depth - 1,
    );
    return build.locals([variable], build.sequential([assignment(formulas, { variable }), rest]));
  }

  function loop(): Substitution {
    const counter = world.declare('i', INTEGER);
    const [i, limit] = [build.name(counter), build.integer(dice.between(1, 3))];
    const advance = build.assign(counter, build.op('add', [i, build.integer(1)]));
    const inner = formulas.with([counter]);
    const variant = dice.oneOf(
      [6, () => build.op('subtract', [limit, i])],
      [3, () => undefined],
      [0.5, () => inner.of(INTEGER, 1)],
    );
    const body = build.sequential([
      substitution(inner, targets, depth - 1),
      !variant && dice.chance(0.3) ? build.choice([advance, build.skip()]) : advance,
    ]);
    const invariant = dice.oneOf(
      [6, () => build.op('lessEqual', [i, limit])],
      [3, () => build.TRUE],
      [0.5, () => inner.predicate(1)],
    );
    const repeated: Substitution = {
      kind: 'while',
      span: NOWHERE,
      condition: build.op('less', [i, limit]),
      body,
      invariant,
      variant,
    };
    return build.locals([counter], build.sequential([build.assign(counter, build.integer(0)), repeated]));
  }

  function assertion(): Substitution {
    const condition = build.or([formulas.predicate(1), formulas.predicate(1)]);
    return {
      kind: 'assert',
      span: NOWHERE,
      role: dice.pick(['assertion', 'precondition']),
      condition,
      body: part(),
    };
  }

  return dice.oneOf(
    [5, () => assignment(formulas, dice.pick(targets))],
    [0.3, () => build.skip()],
    [targets.length > 1 && 4, parallel],
    [2, () => build.sequential([part(), part()])],
    [1.5, () => build.choice(dice.several(dice.chance(0.05) ? 0 : 2, 2, part))],
    [2, () => build.ifThen(formulas.predicate(2), part(), dice.chance(0.7) ? part() : build.skip())],
    [1, () => build.select(formulas.predicate(2), part())],
    [2, any],
    [1, local],
    [0.5, loop],
    [0.3, assertion],
  );
}
