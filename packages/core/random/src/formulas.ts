import {
  BOOLEAN,
  INTEGER,
  OPERATORS,
  RELATION_SETS,
  SEQUENCE_SETS,
  SUBSET_SETS,
  build,
  children,
  elementType,
  freeType,
  recordType,
  sameType,
  setType,
  someNode,
  type Binder,
  type Declaration,
  type Definition,
  type Expr,
  type OperatorName,
  type Type,
} from '@viab/ir';
import type { Dice, Option } from './dice.js';
import { definedness, operandTypes, operatorsGiving } from './signatures.js';
import type { World } from './world.js';

const op = (name: OperatorName, ...args: Expr[]): Expr => build.op(name, args);
const isConstructor = (name: OperatorName): boolean =>
  Boolean(RELATION_SETS[name] ?? SEQUENCE_SETS[name] ?? SUBSET_SETS[name]);
const isInfinite = (name: OperatorName): boolean =>
  ['naturals', 'positives', 'sequences', 'nonEmptySequences'].includes(name);
/** They give a value of any type, and would crowd out the others. */
const isSelector = (name: OperatorName): boolean => OPERATORS[name].result.kind === 'variable';

/** Makes well-typed formulas over some names. */
export class Formulas {
  readonly dice: Dice;

  /** `risk` is the chance that a partial operator stands with no guard. */
  constructor(
    readonly world: World,
    readonly names: readonly Declaration[],
    readonly callable: readonly Definition[],
    readonly risk: number,
  ) {
    this.dice = world.dice;
  }

  with(variables: readonly Declaration[]): Formulas {
    return new Formulas(
      this.world,
      [...this.without(variables).names, ...variables],
      this.callable,
      this.risk,
    );
  }

  private without(variables: readonly Declaration[]): Formulas {
    const names = this.names.filter(({ name }) => !variables.some((variable) => variable.name === name));
    return new Formulas(this.world, names, this.callable, this.risk);
  }

  predicate(depth: number): Expr {
    return this.of(BOOLEAN, depth);
  }

  /** A formula with a finite value. */
  of(type: Type, depth: number): Expr {
    const { dice, world } = this;
    if (depth <= 0) return this.leaf(type);
    const part = (of: Type): Expr => this.of(of, depth - 1);
    const calls = this.callable.filter(({ body }) => sameType(body.type, type));
    const operators = operatorsGiving(type).filter((name) => !isInfinite(name));
    const [selectors, others] = [operators.filter(isSelector), operators.filter((name) => !isSelector(name))];
    return dice.oneOf(
      [type.kind === 'boolean' ? 0.5 : 4, () => this.leaf(type)],
      [type.kind !== 'boolean' && 2, () => world.compose(type, part, false)],
      [others.length > 0 && 10, () => this.operator(dice.pick(others), type, depth)],
      [1.5, () => this.operator(dice.pick([...selectors, 'apply']), type, depth)],
      [0.7, () => build.conditional(part(BOOLEAN), part(type), part(type))],
      [0.5, () => this.let(depth, (inner) => inner.of(type, depth - 1))],
      [
        0.3,
        () =>
          build.field(
            part(
              recordType([
                { name: 'fa', type },
                { name: 'fb', type: world.type(0) },
              ]),
            ),
            'fa',
          ),
      ],
      [0.2, () => this.applyInfinite(type, depth)],
      [calls.length > 0 && 3, () => this.call(dice.pick(calls), depth)],
      [type.kind === 'boolean' && 2, () => this.compared(this.featured(depth), depth)],
      ...this.variantOptions(type, depth),
      ...this.binderOptions(type, depth),
      ...(type.kind === 'set' ? this.listedOptions(type.element) : []),
    );
  }

  /** A formula around any operator, each as likely as another however rare its type is. */
  featured(depth: number): Expr {
    const { dice, world } = this;
    const name = dice.pick(
      (Object.keys(OPERATORS) as OperatorName[]).filter((other) => OPERATORS[other].parameters.length > 0),
    );
    const types = operandTypes(name, undefined, () => (dice.chance(0.5) ? this.nearbyType() : world.type(0)));
    if (!isConstructor(name) || (!isInfinite(name) && dice.chance(0.5)))
      return this.applied(name, types, depth);
    // Asking for members is other code than listing them; the candidates are made to be near misses.
    const operands = types.map((type) => this.small(elementType(type)));
    const sides = SEQUENCE_SETS[name]
      ? [op('interval', build.integer(1), build.integer(2)), ...operands]
      : operands;
    const near = sides.map((side) => (dice.chance(0.8) ? side : this.small(elementType(side.type))));
    const candidates = op(
      near.length === 1 ? 'subsets' : dice.pick(['relations', 'partialFunctions']),
      ...near,
    );
    const variable = world.declare('x', elementType(candidates.type));
    return build.lambda(
      [variable],
      build.member(build.name(variable), candidates),
      build.member(build.name(variable), op(name, ...operands)),
    );
  }

  /** A set that may be infinite or huge, to be asked only for its members. */
  symbolic(element: Type, depth: number): Expr {
    const { dice } = this;
    const type = setType(element);
    const inner = (of: Type): Expr => this.symbolic(of, depth - 1);
    const builders = operatorsGiving(type).filter(
      (name) => isConstructor(name) || isInfinite(name) || name === 'product',
    );
    const combined = (name: OperatorName): Expr => {
      const traits = RELATION_SETS[name] ?? SEQUENCE_SETS[name] ?? {};
      const isCovered = 'total' in traits || 'surjective' in traits;
      const operand = (of: Type): Expr =>
        isCovered && dice.chance(0.9) ? this.of(of, 1) : inner(elementType(of));
      return op(name, ...operandTypes(name, type, () => element).map(operand));
    };
    const described = (): Expr => {
      const variable = this.bound(element);
      return build.comprehension([variable], this.with([variable]).predicate(depth));
    };
    return dice.oneOf(
      [4, () => this.of(type, depth)],
      [0.7, () => build.carrier(element)],
      [builders.length > 0 && (element.kind === 'set' ? 8 : 2), () => combined(dice.pick(builders))],
      [depth > 0 && 1, () => combined(dice.pick(['union', 'intersection', 'difference']))],
      [depth > 0 && 0.5, described],
      [depth > 0 && 0.3, () => build.conditional(this.predicate(1), inner(element), inner(element))],
      [element.kind === 'record' && 4, () => this.struct(element, inner)],
    );
  }

  /** A predicate with finitely many solutions in the variables. */
  where(variables: readonly Declaration[], depth: number): Expr {
    const { dice } = this;
    const all = this.with(variables);
    const bounds: Expr[] = [];
    let known = this.without(variables);
    if (variables.length === 2 && dice.chance(0.25)) {
      const pair = build.tupleOf(variables);
      bounds.push(build.member(pair, known.of(setType(pair.type), depth)));
    } else {
      for (const variable of dice.shuffled(variables)) {
        bounds.push(known.bounding(variable, depth));
        known = known.with([variable]);
      }
    }
    // A test that comes before the bounds is met by infinitely many values, so it has to be total.
    const early = dice.chance(0.15) ? [new Formulas(this.world, all.names, [], 0).predicate(1)] : [];
    const ordered = this.risk === 0 && dice.chance(0.3) ? dice.shuffled(bounds) : bounds;
    return build.and([...early, ...ordered, ...dice.several(0, 1, () => all.predicate(Math.max(depth, 1)))]);
  }

  /** One or two variables to bind. */
  boundVariables(first = this.nearbyType()): Declaration[] {
    return [
      this.bound(first),
      ...(this.dice.chance(0.25) ? [this.world.declare('y', this.world.type(0))] : []),
    ];
  }

  /** Often the type of a name in scope or of its parts, so that formulas depend on the names. */
  nearbyType(): Type {
    if (this.names.length === 0 || this.dice.chance(0.3)) return this.world.type(1);
    let { type } = this.dice.pick(this.names);
    while (this.dice.chance(0.6)) {
      type =
        type.kind === 'set'
          ? type.element
          : type.kind === 'pair'
            ? this.dice.pick([type.left, type.right])
            : type;
    }
    return type;
  }

  /** A set of a few values. */
  small(element: Type): Expr {
    const { dice } = this;
    return dice.oneOf(
      [
        3,
        () =>
          build.set(
            element,
            dice.several(dice.chance(0.1) ? 0 : 1, 2, () => this.leaf(element)),
          ),
      ],
      [
        element.kind === 'integer' && 2,
        () => op('interval', build.integer(dice.below(2)), build.integer(dice.between(1, 2))),
      ],
      [(element.kind === 'boolean' || element.kind === 'given') && 2, () => build.carrier(element)],
    );
  }

  private leaf(type: Type): Expr {
    const names = this.names.filter((name) => sameType(name.type, type));
    if (names.length > 0 && this.dice.chance(0.7)) return build.name(this.dice.pick(names));
    return this.world.compose(type, (part) => this.leaf(part), true);
  }

  /** Now and then it hides a variable that is bound further out. */
  private bound(type: Type): Declaration {
    const hidden = this.names.filter(({ name }) => /^x\d/.test(name));
    return hidden.length > 0 && this.dice.chance(0.2)
      ? build.declare(this.dice.pick(hidden).name, type)
      : this.world.declare('x', type);
  }

  private bounding(variable: Declaration, depth: number): Expr {
    const { dice } = this;
    const { type } = variable;
    const x = build.name(variable);
    const again = (): Expr => this.bounding(variable, depth - 1);
    const between = (): Expr => {
      const low = this.leaf(INTEGER);
      const high = op('add', low, build.integer(dice.between(0, 4)));
      const lower = dice.pick([op('lessEqual', low, x), op('greater', x, low), op('greaterEqual', x, low)]);
      return build.and(dice.shuffled([lower, dice.pick([op('less', x, high), op('greaterEqual', high, x)])]));
    };
    const through = (): Expr => {
      const other = this.world.declare('w', this.world.type(0));
      return build.exists(
        [other],
        build.and([this.bounding(other, 0), this.with([other]).bounding(variable, depth - 1)]),
      );
    };
    return dice.oneOf(
      [6, () => build.member(x, this.of(setType(type), depth))],
      [3, () => build.member(x, this.small(type))],
      [2, () => op('equal', ...dice.shuffled([x, this.of(type, depth)]))],
      [
        type.kind === 'set' && 4,
        () => op(dice.pick(['subset', 'subset', 'properSubset']), x, this.small(elementType(type))),
      ],
      [type.kind === 'integer' && 2, between],
      [this.world.isSmall(type) && 1, () => build.TRUE],
      [depth > 0 && 1, () => op('or', again(), again())],
      [depth > 0 && 0.5, () => build.conditional(this.predicate(1), again(), again())],
      [depth > 0 && 0.5, through],
    );
  }

  private operator(name: OperatorName, type: Type, depth: number): Expr {
    return this.applied(
      name,
      operandTypes(name, type, () => this.nearbyType()),
      depth,
    );
  }

  private applied(name: OperatorName, types: Type[], depth: number): Expr {
    const { dice } = this;
    if ((name === 'and' || name === 'or') && dice.chance(0.3)) types.push(BOOLEAN);
    const asksMembers = {
      member: 1,
      notMember: 1,
      subset: 1,
      notSubset: 1,
      restrictDomain: 0,
      subtractRange: 1,
      difference: 1,
    }[name as string];
    const args = types.map((of, i) => {
      if (i === asksMembers) return this.symbolic(elementType(of), depth - 1);
      if (isConstructor(name)) return this.small(elementType(of));
      const isCount = i === 1 && ['power', 'iterate', 'interval'].includes(name) && dice.chance(0.7);
      return isCount ? build.integer(dice.between(0, 3)) : this.of(of, depth - 1);
    });
    const applied = build.op(name, args);
    // The guard repeats the operands, so those that are not short get names.
    if (!definedness(name, args, (of) => build.declare('', of)) || dice.chance(this.risk)) return applied;
    const lets: [Declaration, Expr][] = [];
    const short = args.map((arg) => {
      if (!someNode(arg, (node) => node !== arg && children(node).length > 0)) return arg;
      lets.push([this.world.declare('t', arg.type), arg]);
      return build.name(lets.at(-1)![0]);
    });
    const guarded = this.guard(
      definedness(name, short, (of) => this.world.declare('t', of))!,
      build.op(name, short),
    );
    return lets.reduceRight((body, [variable, value]) => build.letIn(variable, value, body), guarded);
  }

  private guard(condition: Expr, partial: Expr): Expr {
    return this.dice.oneOf(
      [1, () => build.conditional(condition, partial, this.leaf(partial.type))],
      [
        partial.type.kind === 'boolean' && 3,
        () => op(this.dice.pick(['and', 'implies']), condition, partial),
      ],
    );
  }

  private guardUnlessRisky(condition: Expr, partial: Expr): Expr {
    return this.dice.chance(this.risk) ? partial : this.guard(condition, partial);
  }

  private compared(e: Expr, depth: number): Expr {
    return e.type.kind === 'set' && this.dice.chance(0.7)
      ? op('less', op('card', e), this.leaf(INTEGER))
      : op(this.dice.pick(['equal', 'notEqual']), e, this.of(e.type, depth - 1));
  }

  private let(depth: number, body: (inner: Formulas) => Expr): Expr {
    const variable = this.bound(this.nearbyType());
    return build.letIn(variable, this.of(variable.type, depth - 1), body(this.with([variable])));
  }

  private call(definition: Definition, depth: number): Expr {
    return build.call(
      definition,
      definition.parameters.map(({ type }) => this.of(type, depth - 1)),
    );
  }

  private applyInfinite(type: Type, depth: number): Expr {
    const variable = this.bound(INTEGER);
    const argument = this.leaf(INTEGER);
    const lambda = build.lambda(
      [variable],
      build.member(build.name(variable), op('naturals')),
      this.with([variable]).of(type, depth - 1),
    );
    return this.guardUnlessRisky(
      op('greaterEqual', argument, build.integer(0)),
      build.apply(lambda, argument),
    );
  }

  private struct(record: Type, of: (type: Type) => Expr): Expr {
    return build.struct(
      record.kind === 'record' ? record.fields.map(({ name, type }) => ({ name, value: of(type) })) : [],
    );
  }

  private listedOptions(element: Type): Option<Expr>[] {
    return [
      [this.world.isSmall(element) && 1.5, () => build.carrier(element)],
      [element.kind === 'record' && 3, () => this.struct(element, (type) => this.small(type))],
    ];
  }

  private variantOptions(type: Type, depth: number): Option<Expr>[] {
    return this.world.freeTypes.flatMap((free) =>
      free.variants.flatMap(({ name, payload }): Option<Expr>[] => {
        const unwrap = (): Expr => {
          const value = this.leaf(freeType(free.name));
          return this.guardUnlessRisky(build.isVariant(value, name), build.payload(free, value, name));
        };
        return [
          [
            type.kind === 'boolean' && 0.4,
            () => build.isVariant(this.of(freeType(free.name), depth - 1), name),
          ],
          [payload !== undefined && sameType(payload, type) && 1.5, unwrap],
        ];
      }),
    );
  }

  private binderOptions(type: Type, depth: number): Option<Expr>[] {
    const { dice } = this;
    const binder = (kind: Binder, bodyType: Type, variables = this.boundVariables()): Expr =>
      build.binder(
        kind,
        variables,
        this.where(variables, depth - 1),
        this.with(variables).of(bodyType, depth - 1),
      );
    if (type.kind === 'integer') return [[1.5, () => binder(dice.pick(['sum', 'sum', 'product']), type)]];
    if (type.kind === 'boolean') {
      const exists = (variables: Declaration[]): Expr =>
        build.exists(variables, this.where(variables, depth - 1));
      return [
        [2, () => binder(dice.pick(['forall', 'forall', 'exists']), type)],
        [1, () => exists(this.boundVariables())],
      ];
    }
    if (type.kind !== 'set') return [];
    const { element } = type;
    const tuple = (of: Type): Declaration[] =>
      of.kind === 'pair' && dice.chance(0.7)
        ? [this.bound(of.left), this.world.declare('y', of.right)]
        : [this.bound(of)];
    const comprehension = (variables: Declaration[]): Expr =>
      build.comprehension(variables, this.where(variables, depth - 1));
    const intersection = (variables: Declaration[]): Expr => {
      const where = this.where(variables, depth - 1);
      const partial = build.binder(
        'intersection',
        variables,
        where,
        this.with(variables).of(type, depth - 1),
      );
      return this.guardUnlessRisky(build.exists(variables, where), partial);
    };
    return [
      [1.5, () => comprehension(tuple(element))],
      [0.7, () => binder('collect', element)],
      [0.5, () => binder('union', type)],
      [0.3, () => intersection(this.boundVariables())],
      ...(element.kind === 'pair'
        ? [[2, () => binder('lambda', element.right, tuple(element.left))] as const]
        : []),
    ];
  }
}
